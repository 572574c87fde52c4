import path from "node:path";
import type { ModuleGraph } from "../analysis/modules/module-graph.js";
import { isPackageFile, PACKAGE_FILE, type Project } from "../analysis/modules/project.js";
import { memoize } from "../base/memo.js";
import { addTo } from "../base/multimap.js";
import { repeats } from "../base/repeats.js";
import type { Finding } from "../findings/finding.js";
import { packageAt, packageFaults } from "./package.js";
import {
  findingOf,
  resultOfScript,
  runScript,
  type ScriptOptions,
  type ScriptResult,
  type ScriptRun,
} from "./script.js";

export interface EvaluationOptions extends ScriptOptions {
  /** Packages that may depend on the one of a file, besides those in the directories above it. */
  readonly otherPackages: readonly string[];
  /** Lets results outlive this object. `evaluate` is given the view of the project that it must use. */
  readonly cached?: ((script: string, evaluate: (project: Project) => ScriptResult) => ScriptResult) | undefined;
}

/** An entry script, and the directory that `//` means for it. */
export interface Script {
  readonly file: string;
  readonly root: string;
}

/** Finds the entry scripts that may reach a file, and runs each once. */
export class Evaluations {
  private readonly results = new Map<string, ScriptResult>();

  constructor(
    private readonly graph: ModuleGraph,
    private readonly options: EvaluationOptions,
  ) {}

  /**
   * The findings that lie in a file, each once however many scripts meet it.
   * @param project The view through which a `PACKAGE.star` is looked at, which no script runs.
   */
  findingsIn(file: string, project: Project = this.graph): Finding[] {
    const directory = path.dirname(file);
    const found = isPackageFile(file)
      ? packageFaults(project, directory).map((fault) => findingOf(fault, project))
      : this.scriptsFor(directory).flatMap((script) => this.byFile(this.resultOf(script)).get(file) ?? []);
    const repeated = new Set(
      repeats(found, ({ category, start }) => `${category} ${start.index}`).map(({ item }) => item),
    );
    return found.filter((finding) => !repeated.has(finding));
  }

  /** The entry scripts that may reach the files of a directory. */
  readonly scriptsFor = memoize((directory: string): readonly Script[] => {
    const { ancestry } = this.graph;
    const root = ancestry.holding(PACKAGE_FILE, directory);
    if (root !== undefined) return this.scriptsOfPackage(root);
    const candidates = ancestry
      .of(directory)
      .flatMap((each) => this.graph.entryScriptsIn(each).map((file) => ({ file, root: each })));
    if (candidates.length < 2) return candidates;
    // A module can look like an entry script. It is none if another one reaches it, or may do so and has the project.
    const results = candidates.map((script) => this.resultOf(script));
    const reached = new Set(results.flatMap((result) => result.reached));
    const unfollowed = results.filter(({ isFollowed }) => !isFollowed);
    const isModule = (result: ScriptResult): boolean =>
      !result.declaresProject && unfollowed.some((other) => other !== result);
    return candidates.filter((script) => !reached.has(script.file) && !isModule(this.resultOf(script)));
  });

  resultOf({ file, root }: Script): ScriptResult {
    const { options } = this;
    const evaluate = (project: Project): ScriptResult =>
      resultOfScript(project, file, this.run({ file, root }, project), options);
    const result = this.results.get(file) ?? options.cached?.(file, evaluate) ?? evaluate(this.graph);
    this.results.set(file, result);
    return result;
  }

  /** Runs a script afresh, for a caller that wants its values and declarations. */
  run({ file, root }: Script, project: Project = this.graph): ScriptRun {
    return runScript(project, file, { root, definition: packageAt(project, root) }, this.options);
  }

  private readonly byFile = memoize(({ findings }: ScriptResult) => {
    const lists = new Map<string | undefined, Finding[]>();
    for (const finding of findings) addTo(lists, finding.file, finding);
    return lists;
  });

  private readonly scriptsOfPackage = memoize((root: string): Script[] => {
    const above = this.graph.ancestry
      .of(root)
      .filter((each) => this.graph.ancestry.holding(PACKAGE_FILE, each) === each);
    const users = [...new Set([...above, ...this.options.otherPackages])].filter((other) =>
      this.closureOf(other).has(root),
    );
    return users.flatMap((user) =>
      (this.graph.manifest(user)?.entrypoints ?? []).flatMap((relative) => {
        const found = this.graph.resolveUnder(user, relative);
        return found.kind === "file" ? [{ file: found.path, root: user }] : [];
      }),
    );
  });

  /** A package and all that it depends on and that is at hand. */
  private readonly closureOf = memoize((root: string): ReadonlySet<string> => {
    const roots = new Set([root]);
    for (const each of roots)
      for (const { name } of this.graph.manifest(each)?.dependencies ?? [])
        roots.add(this.graph.dependencyRoot(each, name) ?? root);
    return roots;
  });
}
