import { reportedFindings } from "../../engine/report-findings.js";
import type { Snapshot } from "../../engine/snapshot.js";
import type { Finding } from "../../findings/finding.js";
import { findingsOf } from "../../lucicfg/findings.js";
import type { Script } from "../../lucicfg/script.js";
import type { PlannedTask } from "../../run/select-tasks.js";

/** Tells of the mistakes of a script and its graph while its generators, which take as long again, are still to run. */
export class EarlyFindings {
  /** For each entry script, the mistakes that its last run had at that point. */
  private readonly last = new Map<string, readonly Finding[]>();

  /** All findings in the files that have or had such a mistake. It is empty if the mistakes are the same as before. */
  changedBy({ entry, mistakes }: Script, snapshot: Snapshot, tasks: readonly PlannedTask[]): Map<string, Finding[]> {
    const before = this.last.get(entry.file) ?? [];
    const now = findingsOf(mistakes.all);
    this.last.set(entry.file, now);
    const textOf = (findings: readonly Finding[]): string =>
      JSON.stringify(findings.map(({ file, message }) => [file, message]));
    if (textOf(before) === textOf(now)) return new Map();

    const files = new Set([...before, ...now].map(({ file }) => file));
    const checked = tasks
      .filter(({ file }) => files.has(file))
      .map((task) => {
        const { findings } = snapshot.check(
          task,
          now.filter(({ file }) => file === task.file),
        );
        return { task, findings: task.baseline?.apply(task.file, findings) ?? findings };
      });
    const reported = reportedFindings(snapshot, checked);
    return new Map(checked.map(({ task }) => [task.file, reported.filter(({ file }) => file === task.file)]));
  }
}
