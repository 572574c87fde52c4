import path from "node:path";
import { ModuleGraph, type GraphOptions, type ProjectSettings } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { UsageError } from "../base/usage-error.js";
import { faultReport, messageOf } from "../base/wording.js";
import { ConfigError } from "../config/config-file.js";
import { Configuration } from "../config/configuration.js";
import type { FileConfig } from "../config/planner.js";
import type { Content, FileSystem } from "../files/file-system.js";
import { withTexts } from "../files/overlay.js";
import { STALE_OUTPUT } from "../findings/categories.js";
import { withDetail, type CheckedText, type Detail } from "../findings/detail.js";
import { wholeFileFinding, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import { activeCheck, selectChecks, SEMANTIC, type Catalogue, type CheckSet } from "../lint/check-list.js";
import type { UnsafeFixes } from "../lint/compatible-fixes.js";
import type { Evaluated } from "../lint/merge.js";
import { findingsOf } from "../lucicfg/findings.js";
import { packageMistakes } from "../lucicfg/package/check-files.js";
import { isPackageFile, PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { runScript, type RunOptions, type ScriptRun } from "../lucicfg/run-script.js";
import type { EntryPoint } from "../lucicfg/script.js";
import { TooLargeError } from "../syntax/limits.js";
import type { Parsed } from "../syntax/parse/parse.js";
import { Source } from "../syntax/text/source.js";
import { BUILT_IN } from "./catalogue.js";
import { checkText, syntaxFinding, type Setup } from "./check-text.js";
import { EntryScripts } from "./entry-scripts.js";
import { evaluatedIn, evaluationOf, mayReach, type Evaluation } from "./evaluation.js";
import { fixText } from "./fix-text.js";
import { Lookups } from "./lookups.js";
import { ValidResults, type Results } from "./results.js";
import { ScriptOutputs } from "./script-outputs.js";
import { faultsIn, textFindings } from "./text-findings.js";

/** What is to be done with each file. It is plain data, so that threads can be given it. */
export interface SnapshotOptions {
  /** Whether `default` and `all` include what is only advice. */
  readonly withAdvice: boolean;
  readonly detail: Detail;
  /** Undefined if checking a file is to run no entry script. */
  readonly evaluation?: EvaluationOptions | undefined;
  /** The directories of remote packages, by name. */
  readonly packages?: Readonly<Record<string, string>> | undefined;
  /** The checkouts that `-repo-override` puts in the place of repositories. */
  readonly repositories?: Readonly<Record<string, string>> | undefined;
  /** The paths that the run was given. Outside a repository, links are followed only within these. */
  readonly searched?: readonly string[] | undefined;
}

export interface EvaluationOptions {
  /** In place of the setting `maxSteps`. 0 lifts the limit. */
  readonly maxSteps?: number | undefined;
  /** The roots of packages that may depend on a checked file's package. Those near it need not be listed. */
  readonly otherPackages: readonly string[];
  /** Whether some check wants to know what is unused. */
  readonly withUsage?: boolean | undefined;
  /** Whether some check compares the generated files. Without this, doing so costs another run. */
  readonly withFreshness?: boolean | undefined;
}

/** What a snapshot has from the process around it. */
export interface Surroundings extends Pick<GraphOptions, "kept" | "earlier">, Pick<RunOptions, "interrupt"> {
  readonly catalogue?: Catalogue | undefined;
  readonly results?: Results | undefined;
  readonly observer?: Observer | undefined;

  /** Whether to hold on to the bytes of stale outputs, so that writing them needs no second run. */
  readonly willWrite?: boolean | undefined;
}

/** Is called before each run of an entry script, by a caller that wants more of it than its `Evaluation`. */
export type Observer = () => Pick<RunOptions, "onCall" | "onGraph"> & {
  onEnd(run: ScriptRun, evaluation: Evaluation): void;
};

export interface Task {
  /** Absolute. */
  readonly file: string;
  readonly config: FileConfig;
}

export interface Result extends CheckedText {
  /** What was read, unless that failed. */
  readonly content: Content | undefined;
  /** Whether `source` is a fixed text that differs from the content. */
  readonly isChanged: boolean;
}

/**
 * The project at one moment. It reads each file once, parses it once and runs each entry script once, so its files must
 * not change under it: after an edit, make another with `over` or `with`, which shares what has not changed. It writes
 * nothing but results to its store, and takes from there only what still holds. All entry points work through one.
 */
export class Snapshot {
  readonly graph: ModuleGraph;
  readonly catalogue: Catalogue;
  readonly outputs: ScriptOutputs;
  private readonly scripts: EntryScripts;
  private readonly stored: ValidResults | undefined;
  /** A fault of lucifmt is kept too, so that it is not run into again for each file. */
  private readonly evaluations = new Map<string, Evaluation | Error>();

  constructor(
    readonly files: FileSystem,
    readonly options: SnapshotOptions,
    private readonly surroundings: Surroundings = {},
  ) {
    const { catalogue = BUILT_IN, results, kept, earlier } = surroundings;
    const derive = results?.derive;
    this.catalogue = catalogue;
    this.stored = results && new ValidResults(results, this);
    this.graph = new ModuleGraph(files, {
      kept,
      earlier,
      derive,
      searched: options.searched,
      linksOf: (file) => this.stored?.linksOf(file),
      settingsOf: memoize((directory) => projectSettings(configuration, directory, options)),
    });
    const configuration = new Configuration(this.graph.ancestry, derive);
    this.outputs = new ScriptOutputs(this, (entry) => this.evaluateAfresh(entry, true), surroundings);
    this.scripts = new EntryScripts(this.graph, options.evaluation?.otherPackages ?? [], (each) => this.evaluate(each));
  }

  /** The project with other files, such as those of a commit. A store holds one state, so it has none unless given one. */
  over(files: FileSystem, results?: Results): Snapshot {
    const earlier = this.graph.opened;
    return new Snapshot(files, this.options, { ...this.surroundings, kept: undefined, earlier, results });
  }

  /** The project with other texts in some files. */
  with(texts: ReadonlyMap<string, string>): Snapshot {
    return texts.size === 0 ? this : this.over(withTexts(this.files, texts));
  }

  get hasEvaluated(): boolean {
    return this.evaluations.size > 0;
  }

  /**
   * All findings in a file. A fault becomes its one finding.
   * @param soFar What a run that is still going has found there. It then stands for all of evaluation.
   * @throws UsageError if there is no parser.
   */
  check(task: Task, soFar?: readonly Finding[]): Result {
    return this.examine(task, soFar ? "glance" : "check", (parsed, setup, lookups) => {
      if (!this.evaluates(task.config)) return checkText(parsed, setup);
      const { project } = setup.place;
      // No script runs a `PACKAGE.star`, which is evaluated by itself.
      if (isPackageFile(task.file)) {
        const findings = findingsOf(packageMistakes(project, path.dirname(task.file)));
        return checkText(parsed, { ...setup, evaluated: { findings, isWhole: true } });
      }
      lookups.add("evaluated", task.file);
      const textFindingsIn = memoize((file: string) => textFindings(file, project, this.checkSet(SEMANTIC_CHECKS)));
      const evaluated = soFar ? { findings: soFar, isWhole: false } : this.evaluatedIn(task.file);
      return checkText(parsed, { ...setup, evaluated, textFindingsIn });
    });
  }

  /** The fixed text of a file, and what the checks of the text find in that. */
  fix(task: Task, unsafeFixes: UnsafeFixes = false): Result {
    const guards = this.checkSet(SEMANTIC_CHECKS);
    // Only unsafe fixes come from evaluation.
    const evaluates = unsafeFixes === true && this.evaluates(task.config) && !isPackageFile(task.file);
    const evaluated = (): Evaluated | undefined => (evaluates ? this.evaluatedIn(task.file) : undefined);
    return this.examine(task, "fix", (parsed, setup) =>
      fixText(parsed, { ...setup, evaluated: evaluated() }, guards, unsafeFixes),
    );
  }

  /** What `check` would find, if the store knows. */
  recall(task: Task): readonly Finding[] | undefined {
    return this.stored?.findingsOf(task);
  }

  /** Whether checking a file runs the entry scripts that may reach it. */
  evaluates({ checks }: FileConfig): boolean {
    return !!this.options.evaluation && this.checkSet(checks).active.some(({ check }) => check.isEvaluated);
  }

  /** The outermost directory with an entry script that checking a file may run, if there is one. It parses nothing. */
  projectOf({ file, config }: Task): string | undefined {
    const { graph } = this;
    const directory = path.dirname(file);
    if (!this.evaluates(config)) return undefined;
    const mayHoldScript = (each: string): boolean => graph.possibleEntryScriptsIn(each).length > 0;
    return graph.ancestry.holding(PACKAGE_FILE, directory) ?? graph.ancestry.of(directory).findLast(mayHoldScript);
  }

  /** Of the entry scripts that may reach the files of a directory. */
  evaluationsAround(directory: string): readonly Evaluation[] {
    return this.scripts.around(directory);
  }

  /** Of the entry scripts that reach a file, or may do so. Undefined if checking the file does not ask for any. */
  evaluationsFor({ file, config }: Task): Evaluation[] | undefined {
    const directory = path.dirname(file);
    if (!this.evaluates(config) || !this.graph.environment(directory).isLucicfg) return undefined;
    if (!isPackageFile(file)) return this.evaluationsAround(directory).filter((each) => mayReach(each, file));
    // No script runs a `PACKAGE.star`, but their outputs depend on it.
    return activeCheck(this.checkSet(config.checks), STALE_OUTPUT)?.actionable
      ? [...this.evaluationsAround(directory)]
      : undefined;
  }

  outcomesFor(task: Task): Outcome[] | undefined {
    const compares = activeCheck(this.checkSet(task.config.checks), STALE_OUTPUT);
    return this.evaluationsFor(task)?.map((each) => (compares ? this.withFreshness(each) : each.outcome));
  }

  evaluatedIn(file: string): Evaluated {
    const directory = path.dirname(file);

    const evaluated = evaluatedIn(file, this.evaluationsAround(directory));
    // A package without entry scripts is a library, whose users may be anywhere.
    const root = this.graph.environment(directory).packageRoot;
    const isLibrary = root !== undefined && this.graph.entryPointsOf(root).length === 0;
    return isLibrary ? { ...evaluated, usage: undefined } : evaluated;
  }

  evaluate(entry: EntryPoint): Evaluation {
    const evaluation =
      this.evaluations.get(entry.file) ??
      catching(Error, () => this.stored?.evaluationOf(entry) ?? this.evaluateAfresh(entry));
    this.evaluations.set(entry.file, evaluation);
    if (evaluation instanceof Error) throw evaluation;
    return evaluation;
  }

  /** Runs an entry script, for a caller that needs its values. Nothing of the run is kept. */
  run(entry: EntryPoint, options: Partial<RunOptions> = {}, project: Project = this.graph): ScriptRun {
    return runScript(project, entry, {
      maxSteps: this.options.evaluation?.maxSteps,
      interrupt: this.surroundings.interrupt,
      faultsIn: (file) => faultsIn(file, project, this.surroundings.results?.derive),
      ...options,
    });
  }

  checkSet(checks: readonly string[]): CheckSet {
    return this.checkSets(checks.join("\0"));
  }

  private readonly withFreshness = memoize((evaluation: Evaluation): Outcome => ({
    ...evaluation.outcome,
    freshness: this.outputs.freshnessOf(evaluation),
  }));

  private evaluateAfresh(entry: EntryPoint, withFreshness = this.options.evaluation?.withFreshness): Evaluation {
    const lookups = new Lookups();
    const project = this.stored ? lookups.recording(this.graph) : this.graph;
    const observer = this.surroundings.observer?.();
    const run = this.run(entry, { onCall: observer?.onCall, onGraph: observer?.onGraph }, project);
    const outputs = withFreshness ? this.outputs.keep(run) : undefined;
    const evaluation = { ...evaluationOf(run, project, this.catalogue, this.options.evaluation?.withUsage), outputs };
    observer?.onEnd(run, evaluation);
    this.stored?.keepScript(evaluation, lookups, !!observer);
    return evaluation;
  }

  private examine(
    task: Task,
    purpose: "check" | "fix" | "glance",
    work: (parsed: Parsed, setup: Setup, lookups: Lookups) => CheckedText,
  ): Result {
    const { graph, stored } = this;
    const { file, config } = task;
    const opened = graph.open(file);
    const content = opened instanceof Error ? undefined : opened.content;
    try {
      if (opened instanceof Error) throw opened;
      graph.enterProject(this.projectOf(task));
      const lookups = new Lookups();
      const { source, tree } = opened;
      const { root, globals, argumentOrder } = config;
      const place = { path: file, root, globals, project: stored ? lookups.recording(graph) : graph };
      const setup = { place, argumentOrder, checks: this.checkSet(config.checks) };
      const checked =
        tree instanceof Error ? syntaxFinding(opened, tree) : work({ source, module: tree }, setup, lookups);
      graph.release(opened);
      const findings = withDetail(checked, this.options.detail);
      const result = { ...checked, findings, content, isChanged: checked.source !== source };
      // Fixing shows what checking would find only if that is nothing. `io` can depend on the size of the heap.
      const isClean = !result.isChanged && findings.length === 0 && !this.evaluates(config);
      const isAsChecked = purpose === "check" || (purpose === "fix" && isClean);
      if (isAsChecked && !findings.some(({ category }) => category === "io" || category === "internal"))
        stored?.keepFile(task, result, lookups);
      return result;
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const finding =
        content === undefined || error instanceof TooLargeError
          ? wholeFileFinding(file, "io", messageOf(error))
          : wholeFileFinding(file, "internal", `lucifmt failed on this file and left it alone: ${faultReport(error)}`);
      return { source: Source.of(""), module: undefined, findings: [finding], content, isChanged: false };
    }
  }

  private readonly checkSets = memoize((list: string): CheckSet =>
    selectChecks(this.catalogue, list.split("\0").filter(Boolean), this.options.withAdvice),
  );
}

const SEMANTIC_CHECKS = ["none", `+${SEMANTIC}`];

/** Broken settings count as empty here. They are reported when a file under them is planned. */
function projectSettings(configuration: Configuration, directory: string, options: SnapshotOptions): ProjectSettings {
  const found = catching(ConfigError, () => {
    const [settings] = options.withAdvice ? configuration.settingsOver(directory) : [];
    return settings && { ...settings, packages: configuration.packagesOf(settings) };
  });
  const { globals = [], maxSteps, packages } = found instanceof ConfigError ? {} : (found ?? {});
  return {
    globals,
    maxSteps,
    packages: { ...packages, ...options.packages },
    repositories: options.repositories ?? {},
  };
}
