import { catching } from "../base/catching.js";
import type { Snapshot } from "../engine/snapshot.js";
import { type Content } from "../files/file-system.js";
import { safeWrite, WriteError, writeUninterrupted } from "../files/safe-write.js";
import { wholeFileFinding } from "../findings/finding.js";
import { regenerate, type Regeneration } from "./outputs/regenerate.js";
import { fixSafely, rewrittenTexts, withEvaluation, type Machinery, type TaskResult } from "./process-files.js";
import type { RunOptions } from "./run.js";
import { type Selection } from "./select-tasks.js";
import { type Workbench } from "./workbench.js";

// The steps of each mode, in their order: fix, write, regenerate, evaluate.

export interface Done {
  /** The project as the run leaves it. */
  readonly snapshot: Snapshot;
  readonly processed: readonly TaskResult[];
  readonly regenerated: Regeneration;
}

export async function checkOrFix(
  first: Snapshot,
  { full, partial }: Pick<Selection, "full" | "partial">,
  machinery: Machinery & RunOptions,
  workbench: Workbench,
): Promise<Done> {
  const { mode, unsafeFixes, stdin, results } = machinery;
  const nothing = { files: [], findings: [] };
  const fixes = await fixSafely(first, full, { mode, unsafeFixes }, machinery);
  if (mode === "check" || (stdin && mode === "diff"))
    return { snapshot: first, processed: fixes, regenerated: nothing };
  const processed = mode === "fix" && !stdin ? await writeFixes(fixes) : fixes;
  const texts = rewrittenTexts(processed);
  const afterWriting = (before: Snapshot, files: readonly (readonly [string, Content | undefined])[]): Snapshot => {
    for (const [file, content] of files) workbench.onWritten?.(file, content);
    return files.length > 0 ? before.over(workbench.disk(), results) : before;
  };
  // Evaluation needs the final text of all files, so it comes after fixing.
  const fixed = mode === "fix" && !stdin ? afterWriting(first, [...texts]) : first.with(texts);
  const regenerated = stdin ? nothing : await regenerate(fixed, [...full, ...partial], machinery);
  if (mode === "diff") return { snapshot: first, processed, regenerated };
  const snapshot = afterWriting(
    fixed,
    regenerated.files.map(({ file, content }) => [file, content]),
  );
  // Other threads would run the scripts again.
  const staysHere = machinery.staysHere || fixed.hasEvaluated;
  return { snapshot, processed: await withEvaluation(snapshot, processed, { ...machinery, staysHere }), regenerated };
}

/** Files are written only when all have been read, so no result depends on which thread came first. */
async function writeFixes(results: readonly TaskResult[]): Promise<TaskResult[]> {
  const failures = new Map<string, WriteError | void>();
  const rewrites = results.flatMap(({ task: { file }, rewrite }) => (rewrite ? [{ file, ...rewrite }] : []));
  await writeUninterrupted(rewrites, ({ file, text, replaces }) =>
    failures.set(
      file,
      catching(WriteError, () => safeWrite(file, text, replaces)),
    ),
  );
  return results.map((result) => {
    const { task } = result;
    const failure = failures.get(task.file);
    if (!failure) return result;
    const message = `Cannot write this file: ${failure.message}. It is left as it was.`;
    return { task, findings: [wholeFileFinding(task.file, "io", message)] };
  });
}
