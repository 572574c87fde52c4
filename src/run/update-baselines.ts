import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { baselineText } from "../config/baseline-file.js";
import type { FileConfig } from "../config/planner.js";
import type { Ancestry } from "../files/ancestry.js";
import { textIfReadable } from "../files/disk.js";
import { pathsLeftOut } from "../files/git.js";
import { isWithin } from "../files/paths.js";
import { safeWrite, WriteError, writeUninterrupted } from "../files/safe-write.js";
import type { Baseline } from "../findings/baseline.js";
import { FORMATTING } from "../findings/categories.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { type Catalogue, selectChecks } from "../lint/check-list.js";
import type { PlannedTask } from "./select-tasks.js";

/**
 * Records the findings of a run that covered the given paths. Returns the baselines that were written, and a finding
 * for each that could not be.
 */
export async function updateBaselines(
  results: readonly { readonly task: PlannedTask; readonly findings: readonly Finding[] }[],
  paths: readonly string[],
  catalogue: Catalogue,
  ancestry: Ancestry,
): Promise<{ written: string[]; findings: Finding[] }> {
  const categoriesOf = memoize(({ checks }: FileConfig) => {
    const { active, formatting } = selectChecks(catalogue, checks);
    const names = active.flatMap(({ check, actionable }) => (actionable ? [check.name] : []));
    return new Set(formatting ? [FORMATTING, ...names] : names);
  });
  for (const { task, findings } of results) task.baseline?.record(task.file, findings, categoriesOf(task.config));

  const leftOutOf = memoize((repository: string | undefined) => new Set(repository ? pathsLeftOut(repository) : []));
  const isDeleted = (file: string): boolean => {
    if (ancestry.files.kind(file) !== "missing" || !paths.some((named) => isWithin(named, file))) return false;
    const leftOut = leftOutOf(ancestry.repositoryRoot(path.dirname(file)));
    return !ancestry.of(file).some((each) => leftOut.has(each));
  };
  const outcome = { written: new Array<string>(), findings: new Array<Finding>() };
  const write = (baseline: Baseline): void => {
    baseline.forgetFiles(isDeleted);
    const text = baselineText(baseline.entries);
    // A checkout may have changed the line ends, which is no reason to write.
    if (textIfReadable(baseline.file)?.replaceAll("\r\n", "\n") === text) return;
    const failure = catching(WriteError, () => safeWrite(baseline.file, text, undefined));
    if (!failure) outcome.written.push(baseline.file);
    else
      outcome.findings.push(wholeFileFinding(baseline.file, "io", `Cannot write this baseline: ${failure.message}.`));
  };
  await writeUninterrupted([...new Set(results.flatMap(({ task }) => task.baseline ?? []))], write);
  return outcome;
}
