import path from "node:path";
import { type Links, linksOf } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import { digest } from "../base/digest.js";
import { type Hunk, hunksOf, splitLines } from "../base/line-diff.js";
import { Engine, type EngineOptions, type Shortcuts, type Task } from "../engine/engine.js";
import type { ScriptResult } from "../engine/script-result.js";
import type { Content, FileSystem } from "../files/file-system.js";
import type { EvaluationSummary } from "../findings/evaluation-summary.js";
import type { Finding } from "../findings/finding.js";
import type { Catalogue } from "../lint/check-list.js";
import { isPackageFile } from "../lucicfg/package/manifest.js";
import { type Inputs, InputTracker, type Lookup, recording, type StoredScript } from "./cache/inputs.js";

/** What is to be done with every file of a run. */
export interface Job extends EngineOptions {
  readonly mode: "check" | "fix" | "diff";
  readonly plugins: readonly string[];
  readonly usesCache: boolean;
}

/** What a thread hands back for a file. It is plain data, and holds no tree. */
export interface Outcome {
  readonly findings: readonly Finding[];
  /** Of the entry scripts that may reach the file. */
  readonly evaluations?: readonly EvaluationSummary[] | undefined;
  /** If fixing changes the file: the new text, and the digest of the old content. */
  readonly rewrite?: { readonly text: string; readonly replaces: string };
  /** In mode `diff`, if the file would change. The lines hold one byte in each character. */
  readonly hunks?: readonly Hunk[] | undefined;
  /** What the findings depend on, if they can be cached. */
  readonly inputs?: Inputs;
  /** The entry scripts that have been run since the previous outcome. */
  readonly scripts?: readonly StoredScript[];
}

/** Does the files of one thread, with one engine for all of them. */
export class Processor {
  readonly tracker: InputTracker | undefined;
  /** Gives the stored result of an entry script. It may be out of date. */
  storedScript: ((file: string) => StoredScript | undefined) | undefined;
  readonly engine: Engine;
  private readonly newScripts: StoredScript[] = [];

  constructor(
    private readonly job: Job,
    catalogue: Catalogue,
    files: FileSystem,
    shortcuts: Pick<Shortcuts, "derive" | "kept" | "interrupt"> = {},
  ) {
    const links = new Map<string, Links>();
    this.engine = new Engine(catalogue, files, job, {
      ...shortcuts,
      links,
      cached: (file, evaluate) => this.evaluate(file, evaluate),
    });
    this.tracker = job.usesCache ? new InputTracker(this.engine, links) : undefined;
  }

  /** The entry scripts that have been run since this was last called. */
  takeScripts(): StoredScript[] {
    return this.newScripts.splice(0);
  }

  process(task: Task): Outcome {
    return { ...this.outcomeOf(task), scripts: this.takeScripts() };
  }

  private evaluate(file: string, evaluate: (project: Project) => ScriptResult): ScriptResult {
    const { tracker, engine } = this;
    if (!tracker) return evaluate(engine.graph);
    const stored = this.storedScript?.(file);
    const lookups = new Set<Lookup>();
    const current =
      (stored && tracker.renewed(stored)) ??
      tracker.scriptToStore(file, evaluate(recording(engine.graph, lookups)), lookups);
    if (current !== stored) this.newScripts.push(current);
    return current.result;
  }

  private outcomeOf(task: Task): Outcome {
    const { job, tracker } = this;
    const isRunByScripts = job.mode === "check" && this.engine.evaluates(task.config) && !isPackageFile(task.file);
    const lookups = new Set<Lookup>(isRunByScripts ? [`evaluation\0${task.file}`] : []);
    const project = tracker && recording(this.engine.graph, lookups);
    const result = this.engine.run(job.mode === "check" ? "check" : "fix", task, project);
    const { findings, content = "", source } = result;
    const hasFault = findings.some(({ category }) => category === "internal");
    const isLucicfg = isRunByScripts && (project ?? this.engine.graph).environment(path.dirname(task.file)).isLucicfg;
    const evaluations = isLucicfg && !hasFault ? this.engine.evaluations?.summariesFor(task.file) : undefined;
    // Not cached: the results of fixing, which lack evaluation and dropped fixes, and `io`, which depends on the heap.
    const isCacheable =
      (job.mode === "check" || (findings.length === 0 && !this.engine.evaluates(task.config))) &&
      !findings.some(({ category }) => category === "io" || category === "internal");
    if (!result.isChanged)
      return tracker && isCacheable
        ? { findings, evaluations, inputs: tracker.inputsOf(task, [...lookups], linksOf(source, result.module)) }
        : { findings, evaluations };
    const rewrite = { text: source.text, replaces: digest(content) };
    const linesOf = (bytes: Content): string[] => splitLines(Buffer.from(bytes).toString("latin1"));
    return {
      findings,
      rewrite,
      hunks: job.mode === "diff" ? hunksOf(linesOf(content), linesOf(source.text), 3) : undefined,
    };
  }
}
