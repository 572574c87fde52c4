import path from "node:path";
import { parse } from "../../syntax/parse.js";
import { Source } from "../../syntax/source.js";
import { StarlarkSyntaxError } from "../../syntax/syntax-error.js";
import type { Module } from "../../syntax/tree.js";
import { Ancestry, type FileSystem, inside, isWithin } from "../file-system.js";
import { isNewerThanKnown } from "../luci/api.js";
import { memoize } from "../memo.js";
import { LoadGraph } from "./load-graph.js";
import { type EntryScript, mayBeEntryScript, readEntryScript, readManifest } from "./manifest.js";
import { type Environment, type LoadChain, PACKAGE_FILE, type Project, type Resolution } from "./project.js";
import { Resolver } from "./resolver.js";
import { type ModuleSummary, loadsOf, summarize } from "./summary.js";

/** What ties a file to the others. */
export interface Links {
  /** The module strings of its loads. */
  readonly loads: readonly string[];
  readonly entryScript: EntryScript | undefined;
}

export function linksOf(source: Source, module: Module | undefined): Links {
  return {
    loads: module ? loadsOf(module) : [],
    entryScript: mayBeEntryScript(source.text) ? readEntryScript(source, module) : undefined,
  };
}

/** Lets what is known about a file's content outlive one graph. */
export interface Shortcuts {
  /** By path, for files that need not be parsed for this. */
  readonly links?: ReadonlyMap<string, Links>;
  /** Summaries by the text of their file. */
  readonly summaries?: Map<string, ModuleSummary | undefined>;
}

/** The project as one run sees it. Each file is summarised once at most. */
export class ModuleGraph implements Project {
  readonly ancestry: Ancestry;
  private readonly resolver: Resolver;
  private readonly loads = new LoadGraph((file) => this.targetsOf(file));

  constructor(
    private readonly files: FileSystem,
    private readonly shortcuts: Shortcuts = {},
  ) {
    this.ancestry = new Ancestry(files);
    this.resolver = new Resolver(this.ancestry, (root) => this.manifest(root));
  }

  readonly environment = memoize((directory: string): Environment => {
    const packageRoot = this.ancestry.holding(PACKAGE_FILE, directory);
    const scripts = this.ancestry.of(directory).flatMap(this.entryScripts);
    const declared = packageRoot === undefined ? undefined : this.manifest(packageRoot)?.lucicfgVersion;
    const versions = [declared ?? [], ...scripts.map((script) => script.versions)].flat();
    return {
      isLucicfg: packageRoot !== undefined || scripts.length > 0,
      packageRoot,
      wantsNewerLucicfg: versions.some(isNewerThanKnown),
    };
  });

  resolve(directory: string, reference: string): Resolution {
    // The string is a slice of a file's text. As a key, it would keep all of that in memory.
    return this.resolutions(directory)(structuredClone(reference));
  }

  resolveUnder(root: string, relativePath: string): Resolution {
    return this.resolver.under(root, relativePath);
  }

  readonly summary = memoize((file: string): ModuleSummary | undefined => {
    const source = this.sourceOf(file);
    if (!source) return undefined;
    const { summaries } = this.shortcuts;
    if (summaries?.has(source.text)) return summaries.get(source.text);
    const module = moduleOf(source);
    const summary = module && summarize(source, module);
    summaries?.set(source.text, summary);
    return summary;
  });

  readonly deprecatedIn = memoize((file: string): readonly string[] | undefined => {
    const source = this.sourceOf(file);
    return source?.text.includes("Deprecated:") ? this.summary(file)?.deprecated : source && [];
  });

  cycle(file: string, target: string): LoadChain | undefined {
    return this.loads.cycle(file, target);
  }

  /** Whether a file may be read for the sake of another: no link takes it out of the repository. */
  readonly isInRepository = memoize((file: string): boolean =>
    isWithin(this.realTop(path.dirname(file)), this.files.realPath(file)),
  );

  private readonly realTop = memoize((directory: string) => {
    // A link to a directory must not make its target count as a repository of its own.
    const top = this.ancestry.top(directory);
    const above = this.ancestry.repositoryRoot(path.dirname(top));
    const realTop = this.files.realPath(top);
    const isLinked = realTop !== path.join(this.files.realPath(path.dirname(top)), path.basename(top));
    return isLinked && above !== undefined ? this.files.realPath(above) : realTop;
  });

  private readonly resolutions = memoize((directory: string) =>
    memoize((reference: string) => this.resolver.resolve(directory, reference)),
  );

  private readonly manifest = memoize((root: string) => {
    const source = this.sourceOf(path.join(root, PACKAGE_FILE));
    const module = source && moduleOf(source);
    return module && readManifest(module);
  });

  private readonly entryScripts = memoize((directory: string): EntryScript[] => {
    const names = this.files.list(directory)?.filter((name) => name.endsWith(".star")) ?? [];
    return names.flatMap((name) => {
      const file = inside(directory, name);
      const known = this.shortcuts.links?.get(file);
      if (known) return known.entryScript && this.isInRepository(file) ? known.entryScript : [];
      const source = this.sourceOf(file, "luci");
      return (source && mayBeEntryScript(source.text) && readEntryScript(source, moduleOf(source))) || [];
    });
  });

  private targetsOf(file: string): string[] {
    const references =
      (this.isInRepository(file) && this.shortcuts.links?.get(file)?.loads) || this.summary(file)?.loads;
    return (references ?? []).flatMap((reference) => {
      const target = this.resolve(path.dirname(file), reference);
      return target.kind === "file" ? [target.path] : [];
    });
  }

  /** With a word, a file that plainly lacks it is not even decoded. */
  private sourceOf(file: string, word = ""): Source | undefined {
    try {
      const content = this.isInRepository(file) ? this.files.read(file) : undefined;
      const lacksWord = content instanceof Buffer && !content.includes(word) && !content.includes(0);
      return content === undefined || lacksWord ? undefined : Source.of(content);
    } catch {
      return undefined;
    }
  }
}

function moduleOf(source: Source): Module | undefined {
  const module = parse(source);
  return module instanceof StarlarkSyntaxError ? undefined : module;
}
