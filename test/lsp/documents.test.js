import {} from "vitest";
import { ENTRY, inShell, LOADER, opened, runCases, TIDY } from "../support/cases.js";
import { DOC } from "../support/project.js";

runCases([
  // The old side of a diff view.
  inShell(
    "old revision has no false findings",
    { "main.star": ENTRY + DOC.trimEnd() + "\n", "ci/jobs.star": LOADER, "ci/lib.star": TIDY },
    `
    ${opened("git:$PWD/ci/jobs.star?ref=HEAD", LOADER)}
    if grep -o '"missing-module[^}]*' ../said; then false; fi`,
  ),
  inShell(
    "JSON is left alone",
    {},
    `${opened("file://$PWD/a.json", "{1:2}")}\n if grep -o formatting.,.source ../said; then false; fi`,
  ),
]);
