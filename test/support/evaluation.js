// Checks whole projects in memory.
import { reportedFindings } from "../../src/engine/report-findings.js";
import { Snapshot } from "../../src/engine/snapshot.js";
import { relativePath } from "../../src/files/paths.js";
import { fileSystemOf, LOADER_ROOT, memoryLoader } from "../../src/library/loaders.js";
import { taskFor } from "../../src/library/snapshot.js";

export const SCRIPT = "#!/usr/bin/env lucicfg\n";

export function snapshotOf(files, maxSteps) {
  const options = { withAdvice: true, evaluation: { otherPackages: [], maxSteps, withUsage: true }, detail: {} };
  return new Snapshot(fileSystemOf(memoryLoader(files)), options);
}

/** The findings in some of the files, each with its `place` as "path:line", and the outcomes of their entry scripts. */
export function reportOf(
  files,
  { maxSteps, checks = ["none", "+semantic", "-api-deprecated"], names = Object.keys(files) } = {},
) {
  const snapshot = snapshotOf(files, maxSteps);
  const checked = names
    .filter((name) => name.endsWith(".star"))
    .map((name) => taskFor(name, checks))
    .map((task) => ({ task, findings: snapshot.check(task).findings, outcomes: snapshot.outcomesFor(task) }));
  const placed = (finding) => ({
    ...finding,
    place: `${relativePath(LOADER_ROOT, finding.file)}:${finding.start.line}`,
  });
  return {
    findings: reportedFindings(snapshot, checked).map(placed),
    outcomes: [...new Set(checked.flatMap(({ outcomes = [] }) => outcomes))],
  };
}

export function findingsOf(files, maxSteps) {
  return reportOf(files, { maxSteps }).findings;
}

/** The same without those that only say what was not checked. */
export function mistakesOf(files) {
  return findingsOf(files).filter(({ isGap }) => !isGap);
}
