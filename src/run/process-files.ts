// Takes lists of files through the store of results and the threads.
import path from "node:path";
import type { Evaluation } from "../engine/evaluation.js";
import { withFixDropped } from "../engine/guarded-fixes.js";
import type { Results } from "../engine/results.js";
import type { Snapshot, Task } from "../engine/snapshot.js";
import { EVALUATED_CHECKS } from "../findings/categories.js";
import { compareFindings, type Finding } from "../findings/finding.js";
import { recallFile, type Job, type Processed } from "./process-file.js";
import type { RunOptions } from "./run.js";
import type { PlannedTask } from "./select-tasks.js";
import { runTasks } from "./threads/pool.js";
import { measureWorkload } from "./threads/workload.js";
import { tuneV8 } from "./tuning.js";

/** In bytes of source. */
const LONG_RUN = 3_000_000;

export type TaskResult = Processed & { readonly task: PlannedTask };

export interface Machinery extends Pick<RunOptions, "jobs" | "plugins" | "onProgress"> {
  /** Where the results of other threads go. It is the snapshot's own store. */
  readonly results: Results | undefined;
  /** Whether the files are other than those on the disk, which is all that a worker can read. */
  readonly staysHere: boolean;
}

export async function processFiles(
  snapshot: Snapshot,
  tasks: readonly PlannedTask[],
  job: Job,
  { jobs, plugins = [], results, staysHere, onProgress }: Machinery,
): Promise<TaskResult[]> {
  const recalled = tasks.map((task) => recallFile(snapshot, task, job));
  const fresh = tasks.filter((_, index) => !recalled[index]).map(({ file, config }) => ({ file, config }));
  const workload = measureWorkload(staysHere ? [] : fresh, jobs, (task) =>
    job.mode === "check" || job.unsafeFixes ? snapshot.projectOf(task) : undefined,
  );
  if (workload.bytes > 0) tuneV8(workload.bytes > LONG_RUN || workload.threads > 1);
  const done = new Map<string, Processed>();
  const order = { job, tasks: fresh, plugins, options: snapshot.options, keepsResults: !!results };
  await runTasks(order, workload, snapshot, (task, { processed, learned }) => {
    done.set(task.file, processed);
    for (const [file, stored] of learned?.files ?? []) results?.files.set(file, stored);
    for (const [file, stored] of learned?.scripts ?? []) results?.scripts.set(file, stored);
    onProgress?.(done.size, fresh.length);
  });
  return tasks.map((task, index) => ({ task, ...(recalled[index] ?? done.get(task.file) ?? { findings: [] }) }));
}

/** Like `processFiles`, but a project that has no mistake before the unsafe fixes, and has one after, does not get them. */
export async function fixSafely(
  snapshot: Snapshot,
  tasks: readonly PlannedTask[],
  job: Job,
  machinery: Machinery,
): Promise<TaskResult[]> {
  const results = await processFiles(snapshot, tasks, job, machinery);
  if (!job.unsafeFixes || !snapshot.options.evaluation) return results;
  const after = snapshot.with(rewrittenTexts(results));
  const harmTo = ({ file }: Task): Finding | undefined =>
    snapshot
      .evaluationsAround(path.dirname(file))
      .filter((before) => !firstMistakeOf(before) && before.outcome.ending !== "skipped")
      .flatMap(({ entry }) => firstMistakeOf(after.evaluate(entry)) ?? [])[0];
  const harmed = results.flatMap(({ task, rewrite }) => (rewrite && harmTo(task) ? [task] : []));
  const redone = await processFiles(snapshot, harmed, { ...job, unsafeFixes: "forced" }, machinery);
  return results.map((first) => {
    const result = redone.find(({ task }) => task === first.task);
    const harm = result && harmTo(first.task);
    if (!result || !harm) return first;
    const note = " So no unsafe fix is applied to this project. Name fewer checks to apply the others.";
    return { ...result, findings: result.findings.map((each) => (each.fix ? withFixDropped(each, harm, note) : each)) };
  });
}

/** Adds to the results of fixing what evaluation finds in the fixed files. */
export async function withEvaluation(
  fixed: Snapshot,
  results: readonly TaskResult[],
  machinery: Machinery,
): Promise<TaskResult[]> {
  const isEvaluated = ({ file, config }: Task): boolean =>
    fixed.evaluates(config) && fixed.graph.environment(path.dirname(file)).isLucicfg;
  const tasks = results.map(({ task }) => task).filter(isEvaluated);
  const checked = await processFiles(fixed, tasks, { mode: "check" }, machinery);
  const byTask = new Map(checked.map((each) => [each.task, each]));
  return results.map((result) => {
    const { findings = [], outcomes } = byTask.get(result.task) ?? {};
    const evaluated = findings.filter((finding) => finding.isEvaluated);
    return { ...result, outcomes, findings: [...result.findings, ...evaluated].sort(compareFindings) };
  });
}

export function rewrittenTexts(results: readonly TaskResult[]): Map<string, string> {
  return new Map(results.flatMap(({ task, rewrite }) => (rewrite ? [[task.file, rewrite.text] as const] : [])));
}

/** What a plugin says of a declaration is no mistake of the program. */
function firstMistakeOf({ findings }: Evaluation): Finding | undefined {
  return findings.find(({ category }) => EVALUATED_CHECKS.some((name) => name === category));
}
