import path from "node:path";
import type { ModuleGraph } from "../analysis/modules/module-graph.js";
import type { Project } from "../analysis/modules/project.js";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { addTo } from "../base/multimap.js";
import { repeats } from "../base/repeats.js";
import type { EvaluationSummary } from "../findings/evaluation-summary.js";
import type { Finding } from "../findings/finding.js";
import type { Catalogue } from "../lint/check-list.js";
import type { Evaluated, ModuleUsage } from "../lint/gaps.js";
import { findingsOf } from "../lucicfg/findings.js";
import { packageMistakes } from "../lucicfg/package/check-files.js";
import { isPackageFile, PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { CallLog, indexOfRun } from "../lucicfg/run-index.js";
import { type RunHooks, runScript, type ScriptRun } from "../lucicfg/run-script.js";
import type { EntryPoint } from "../lucicfg/script.js";
import { declarationFindings } from "./declaration-checks.js";
import { usageOf } from "./module-usage.js";
import { resultOfRun, type ScriptResult } from "./script-result.js";

export interface EvaluationOptions {
  /** In place of the setting `maxSteps`. 0 lifts the limit. */
  readonly maxSteps?: number | undefined;
  /** The roots of packages that may depend on a checked file's package. Those above the file need not be listed. */
  readonly otherPackages: readonly string[];
  /** Whether results have an index. */
  readonly withIndex?: boolean | undefined;
  /** Whether some check wants to know what is unused. */
  readonly withUsage?: boolean | undefined;
}

export interface EvaluationHooks extends Pick<RunHooks, "interrupt"> {
  /** Lets results outlive an engine. `evaluate` is given the view of the project that it must use. */
  readonly cached?: (script: string, evaluate: (project: Project) => ScriptResult) => ScriptResult;
  /** Is given each run, with its values and declarations. */
  readonly onRun?: (run: ScriptRun) => void;
}

/** Finds the entry scripts that may reach a file, and runs each once. */
export class Evaluations {
  /** A fault of lucifmt is kept too, so that it is not run into again for each file. */
  private readonly results = new Map<string, ScriptResult | Error>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly options: EvaluationOptions,
    private readonly writtenFindings: (file: string, project: Project) => readonly Finding[],
    private readonly catalogue: Catalogue,
    private readonly hooks: EvaluationHooks,
  ) {}

  /**
   * The findings that lie in a file, each once however many scripts meet it.
   * @param project The view through which a `PACKAGE.star` is looked at, which no script runs.
   */
  findingsIn(file: string, project: Project = this.graph): Evaluated {
    const directory = path.dirname(file);
    if (isPackageFile(file))
      return { findings: findingsOf(packageMistakes(project, directory)).map(asRepeatOfName), isWhole: true };
    const found = this.scriptsFor(directory).flatMap((script) => this.byFile(this.resultOf(script)).get(file) ?? []);
    const keyOf = ({ category, start, message }: Finding): string => `${category} ${start.index} ${message}`;
    const repeated = new Set(repeats(found, keyOf).map(({ item }) => item));
    return {
      findings: found.filter((finding) => !repeated.has(finding)),
      isWhole: this.summariesFor(file).every(({ isComplete }) => isComplete),
      usage: this.usageOf(file),
    };
  }

  /** Of the entry scripts that reach a file, or may do so. */
  summariesFor(file: string): EvaluationSummary[] {
    const results = isPackageFile(file)
      ? []
      : this.scriptsFor(path.dirname(file)).map((script) => this.resultOf(script));
    return results
      .filter((result) => !result.isFollowed || this.filesOf(result).has(file))
      .map(({ summary }) => summary);
  }

  /** The entry scripts that may reach the files of a directory. */
  readonly scriptsFor = memoize((directory: string): readonly EntryPoint[] => {
    const { ancestry } = this.graph;
    const root = ancestry.holding(PACKAGE_FILE, directory);
    if (root !== undefined) return this.scriptsOfPackage(root);
    const candidates = ancestry
      .of(directory)
      .flatMap((each) => this.graph.entryScriptsIn(each).map((file) => ({ file, root: each })));
    if (candidates.length < 2) return candidates;
    // A module can look like an entry script. Skip a candidate that another one loads, executes or names. Skip it too
    // if another one may execute it, unless it declares a project of its own.
    const results = candidates.map((script) => this.resultOf(script));
    const modules = new Set(results.flatMap(({ reached, named }) => [...reached, ...named]));
    const unfollowed = results.filter(({ isFollowed, summary }) => !isFollowed && !modules.has(summary.file));
    const mayBeModule = (result: ScriptResult): boolean =>
      !result.declaresProject && unfollowed.some((other) => other !== result);
    const scripts = candidates.filter((script) => !modules.has(script.file) && !mayBeModule(this.resultOf(script)));
    return scripts.length > 0 ? scripts : candidates;
  });

  resultOf(entry: EntryPoint): ScriptResult {
    const evaluate = (project: Project): ScriptResult => {
      const { maxSteps, withIndex, withUsage } = this.options;
      const log = withIndex ? new CallLog() : undefined;
      const run = runScript(project, entry, { maxSteps, interrupt: this.hooks.interrupt, onCall: log?.note });
      const result = resultOfRun(run, project, (file) => this.writtenFindings(file, project));
      this.hooks.onRun?.(run);
      return {
        ...result,
        findings: [...result.findings, ...declarationFindings(run, this.catalogue)],
        usage: withUsage ? usageOf(run.script, project) : undefined,
        index: log && indexOfRun(run, log),
      };
    };
    const result =
      this.results.get(entry.file) ??
      catching(Error, () => this.hooks.cached?.(entry.file, evaluate) ?? evaluate(this.graph));
    this.results.set(entry.file, result);
    if (result instanceof Error) throw result;
    return result;
  }

  /** Undefined where it cannot be told: in a package without entry scripts, and where evaluation is not whole. */
  private usageOf(file: string): ModuleUsage | undefined {
    const directory = path.dirname(file);
    const root = this.graph.environment(directory).packageRoot;
    if (root !== undefined && !this.graph.manifest(root)?.entrypoints.length) return undefined;
    const results = this.scriptsFor(directory).map((script) => this.resultOf(script));
    if (
      results.length === 0 ||
      !results.every(({ usage, summary, isFollowed }) => usage && summary.isComplete && isFollowed)
    )
      return undefined;
    const lists = results.map(({ usage }) => usage?.[file]).filter((names) => names !== undefined);
    return { isUsed: lists.length > 0, takenNames: lists.flat() };
  }

  private readonly filesOf = memoize(({ summary, reached }: ScriptResult) => new Set([summary.file, ...reached]));

  private readonly byFile = memoize(({ findings }: ScriptResult) => {
    const lists = new Map<string | undefined, Finding[]>();
    for (const finding of findings) addTo(lists, finding.file, finding);
    return lists;
  });

  private readonly scriptsOfPackage = memoize((root: string): EntryPoint[] => {
    const { graph } = this;
    const above = graph.ancestry.of(root).filter((each) => graph.ancestry.holding(PACKAGE_FILE, each) === each);
    const users = [...new Set([...above, ...this.options.otherPackages])].filter((other) =>
      this.closureOf(other).has(root),
    );
    return users.flatMap((user) =>
      (graph.manifest(user)?.entrypoints ?? []).flatMap((relative) => {
        const found = graph.resolveUnder(user, relative);
        return found.kind === "file" ? [{ file: found.path, root: user }] : [];
      }),
    );
  });

  /** A package and all that it depends on and that is at hand. */
  private readonly closureOf = memoize((root: string): ReadonlySet<string> => {
    const roots = new Set([root]);
    for (const each of roots)
      for (const { name } of this.graph.manifest(each)?.dependencies ?? [])
        roots.add(this.graph.dependency(each, name, root)?.root ?? root);
    return roots;
  });
}

/** An invalid package name stands in its `pkg.declare` and in each `pkg.depend`. This marks them as one mistake. */
function asRepeatOfName(finding: Finding): Finding {
  const name = finding.category === "invalid-name" ? /"[^"]*"/.exec(finding.message)?.[0] : undefined;
  return name === undefined
    ? finding
    : { ...finding, repeat: { of: name, rank: Number(finding.message.includes("pkg.declare")) } };
}
