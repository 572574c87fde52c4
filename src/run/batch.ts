import path from "node:path";
import { Engine, type Task } from "../engine/engine.js";
import { withFixDropped } from "../engine/guarded-fixes.js";
import type { FileSystem } from "../files/file-system.js";
import { overlay } from "../files/overlay.js";
import { compareFindings, type Finding } from "../findings/finding.js";
import type { Catalogue } from "../lint/check-list.js";
import { Cache } from "./cache/cache.js";
import type { Store } from "./cache/store.js";
import { type Job, type Outcome, Processor } from "./processor.js";
import type { FileResult, RunOptions } from "./run.js";
import type { PlannedTask } from "./select-tasks.js";
import { runTasks } from "./threads/pool.js";
import { measureWorkload, tuneV8 } from "./threads/workload.js";

export type TaskResult = FileResult & Pick<Outcome, "evaluations"> & { readonly task: PlannedTask };

/** Takes lists of files through the cache and the threads. */
export class Batch {
  constructor(
    private readonly catalogue: Catalogue,
    private readonly options: Pick<RunOptions, "stdin" | "jobs" | "onProgress">,
    private readonly store: Store | undefined,
  ) {}

  async process(tasks: readonly PlannedTask[], job: Job, files: FileSystem): Promise<[PlannedTask, Outcome][]> {
    const { catalogue, store } = this;
    const { stdin, jobs, onProgress } = this.options;
    if (tasks.length === 0) return [];
    const processor = new Processor(job, catalogue, files, { derive: store?.derive });
    const cache = store && Cache.open(store, job, processor);
    const recalled = cache?.recall(tasks) ?? [];
    const fresh = tasks.filter((_, index) => !recalled[index]).map(({ file, config }) => ({ file, config }));
    const outcomes = new Map<string, Outcome>();
    // Standard input is no file that a worker could read.
    const workload = measureWorkload(stdin ? [] : fresh, jobs, (task) =>
      job.mode === "check" ? processor.engine.projectOf(task) : undefined,
    );
    tuneV8(workload);
    await runTasks(fresh, job, workload, processor, (task, outcome) => {
      outcomes.set(task.file, outcome);
      cache?.remember(task, outcome);
      onProgress?.(outcomes.size, fresh.length);
    });
    cache?.rememberScripts(processor.takeScripts());
    cache?.save(files);
    return tasks.map((task, index) => [task, recalled[index] ?? outcomes.get(task.file) ?? { findings: [] }]);
  }

  /** Like `process`, but if a project evaluates cleanly before the unsafe fixes and not after, it does not get them. */
  async processSafely(tasks: readonly PlannedTask[], job: Job, files: FileSystem): Promise<[PlannedTask, Outcome][]> {
    const outcomes = await this.process(tasks, job, files);
    const changed = outcomes.flatMap(([task, { rewrite }]) =>
      rewrite && job.unsafeFixes ? [{ task, file: task.file, fixed: rewrite.text }] : [],
    );
    const before = new Engine(this.catalogue, files, job).evaluations;
    const after = new Engine(this.catalogue, this.withTexts(files, changed), job).evaluations;
    const harmTo = ({ file }: Task): Finding | undefined =>
      before
        ?.scriptsFor(path.dirname(file))
        .map((script) => (before.resultOf(script).firstMistake ? undefined : after?.resultOf(script).firstMistake))
        .find(Boolean);
    const harmed = changed.map(({ task }) => task).filter(harmTo);
    const redone = new Map(await this.process(harmed, { ...job, unsafeFixes: "forced" }, files));
    return outcomes.map(([task, first]) => {
      const outcome = redone.get(task);
      const harm = outcome && harmTo(task);
      if (!outcome || !harm) return [task, first];
      const note = " So no unsafe fix is applied to this project. Name fewer checks to apply the others.";
      const findings = outcome.findings.map((each) => (each.fix ? withFixDropped(each, harm, note) : each));
      return [task, { ...outcome, findings }];
    });
  }

  /** Adds to the results of fixing what evaluation finds in the fixed files. */
  async withEvaluation(results: readonly TaskResult[], job: Job, files: FileSystem): Promise<TaskResult[]> {
    const engine = new Engine(this.catalogue, files, job);
    const isEvaluated = ({ file, config }: Task): boolean =>
      engine.evaluates(config) && engine.graph.environment(path.dirname(file)).isLucicfg;
    const outcomes = new Map(await this.process(results.map(({ task }) => task).filter(isEvaluated), job, files));
    return results.map((result) => {
      const { findings = [], evaluations } = outcomes.get(result.task) ?? {};
      const evaluated = findings.filter((finding) => finding.isEvaluated);
      return { ...result, evaluations, findings: [...result.findings, ...evaluated].sort(compareFindings) };
    });
  }

  withTexts(files: FileSystem, results: readonly Pick<FileResult, "file" | "fixed">[]): FileSystem {
    return overlay(
      files,
      new Map(results.flatMap(({ file, fixed }) => (fixed === undefined ? [] : [[file, () => fixed] as const]))),
    );
  }
}
