import { memoize } from "../analysis/memo.js";
import { type Catalogue, FORMATTING, selectChecks } from "../lint/check-list.js";
import { diskFiles } from "./disk.js";
import { type FileFinding, isFailure } from "./finding.js";
import type { DirectoryPlan } from "./plan.js";
import type { FileConfig, Task } from "./processor.js";
import { safeWrite, writeUninterrupted } from "./safe-write.js";

interface TaskResult {
  readonly task: Task & DirectoryPlan;
  readonly findings: readonly FileFinding[];
}

/** Records the findings of a run. Returns, for each baseline file, why it could not be written. */
export async function updateBaselines(
  results: readonly TaskResult[],
  catalogue: Catalogue,
): Promise<Map<string, string | undefined>> {
  const categoriesOf = memoize(({ checks }: FileConfig) => {
    const { active, formatting } = selectChecks(catalogue, checks);
    return new Set([
      "syntax",
      ...(formatting ? [FORMATTING] : []),
      ...active.flatMap(({ check, actionable }) => (actionable ? [check.name] : [])),
    ]);
  });
  for (const { task, findings } of results) {
    const isBroken = findings.some(({ category }) => category === "syntax");
    const wasChecked = (category: string): boolean =>
      isBroken ? category === "syntax" : categoriesOf(task.config).has(category);
    if (!findings.some(isFailure)) task.baseline?.record(task.file, findings, wasChecked);
  }
  const causes = new Map<string, string | undefined>();
  const baselines = [...new Set(results.flatMap(({ task }) => task.baseline ?? []))];
  await writeUninterrupted(
    baselines.map(
      (baseline) => () => causes.set(baseline.file, safeWrite(baseline.file, baseline.text(diskFiles()), undefined)),
    ),
  );
  return causes;
}
