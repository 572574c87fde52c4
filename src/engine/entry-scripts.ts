import type { ModuleGraph } from "../analysis/modules/module-graph.js";
import { memoize } from "../base/memo.js";
import { hasEntry } from "../files/file-system.js";
import { inside, relativePath } from "../files/paths.js";
import { gapAt, type Outcome } from "../findings/outcome.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import type { EntryPoint } from "../lucicfg/script.js";
import type { Evaluation } from "./evaluation.js";

/** Finds the entry scripts that may reach the files of a directory. Telling them from modules can mean running them. */
export class EntryScripts {
  /** @param otherPackages The roots of packages that may depend on others, besides those that lie near them. */
  constructor(
    private readonly graph: ModuleGraph,
    private readonly otherPackages: readonly string[],
    private readonly evaluate: (entry: EntryPoint) => Evaluation,
  ) {}

  /** Those that are skipped are among them. */
  around(directory: string): readonly Evaluation[] {
    const root = this.graph.ancestry.holding(PACKAGE_FILE, directory);
    return root === undefined ? this.ofLooseFiles(directory) : this.ofPackage(root);
  }

  /** A module can look like an entry script. It is none if another one loads, executes or names it. */
  private readonly ofLooseFiles = memoize((directory: string): Evaluation[] => {
    const candidates = this.graph.ancestry
      .of(directory)
      .flatMap((root) => this.graph.entryScriptsIn(root).map((file) => this.evaluate({ file, root })));
    const modules = new Set(candidates.flatMap(({ reached, named }) => [...reached, ...named]));
    const scripts = candidates.filter(({ entry }) => !modules.has(entry.file));
    const mayExecute = (script: Evaluation): Evaluation | undefined =>
      script.declaresProject ? undefined : scripts.find((other) => other !== script && !other.isFollowed);
    // Each may be a module of another, but one of them has to be the first.
    if (scripts.every(mayExecute)) return candidates;
    return scripts.map((script) => {
      const other = mayExecute(script);
      return other ? skipped(script, other) : script;
    });
  });

  /** An entry point that another script executes is a library's, and makes no sense on its own. */
  private readonly ofPackage = memoize((root: string): Evaluation[] => {
    const users = [...new Set([...this.packagesNear(root), ...this.otherPackages])]
      .filter((other) => this.graph.packagesUsedBy(other).has(root))
      // A package comes before those that it depends on.
      .sort((a, b) => this.graph.packagesUsedBy(b).size - this.graph.packagesUsedBy(a).size);
    const evaluations: Evaluation[] = [];
    const executes = ({ reached, named }: Evaluation, file: string): boolean =>
      reached.includes(file) || named.includes(file);
    for (const entry of users.flatMap((user) => this.graph.entryPointsOf(user))) {
      const others = evaluations.filter((other) => other.entry.root !== entry.root);
      if (!others.some((other) => executes(other, entry.file))) evaluations.push(this.evaluate(entry));
    }
    const own = evaluations.filter(({ entry }) => !evaluations.some((other) => executes(other, entry.file)));
    return own.length > 0 ? own : evaluations;
  });

  /** The package itself, those above it, and in a repository those beside any of its parents. */
  private packagesNear(root: string): string[] {
    const { ancestry } = this.graph;
    const parents = ancestry.repositoryRoot(root) === undefined ? [] : ancestry.of(root).slice(1);
    const beside = parents.flatMap((parent) =>
      [...(ancestry.files.list(parent) ?? [])].flatMap(([name, kind]) =>
        kind === "directory" ? inside(parent, name) : [],
      ),
    );
    return [...ancestry.of(root), ...beside].filter((each) => hasEntry(ancestry.files, each, PACKAGE_FILE));
  }
}

function skipped(script: Evaluation, other: Evaluation): Evaluation {
  const { file, root } = script.entry;
  const name = relativePath(root, other.entry.file);
  const message = `This script is not evaluated: it may be a module of ${name}, which could not be followed to its end. Fix what is reported for that script.`;
  const gaps = [gapAt(file, message)];
  const outcome: Outcome = { file, ending: "skipped", stages: [], builders: 0, gaps, refusal: undefined };
  return { ...script, outcome, findings: [] };
}
