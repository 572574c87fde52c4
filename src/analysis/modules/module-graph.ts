import path from "node:path";
import { catching } from "../../base/catching.js";
import { type Derive, deriveAfresh } from "../../base/derive.js";
import { memoize } from "../../base/memo.js";
import { Ancestry } from "../../files/ancestry.js";
import { type Content, type FileSystem, TOO_LARGE } from "../../files/file-system.js";
import { inside, isWithin } from "../../files/paths.js";
import { TooLargeError } from "../../syntax/limits.js";
import { type Parsed, parseIfValid } from "../../syntax/parse/parse.js";
import { Source } from "../../syntax/text/source.js";
import type { Module } from "../../syntax/tree.js";
import { isNewerThanKnown } from "../luci/api.js";
import { LoadGraph } from "./load-graph.js";
import { type EntryScript, type Manifest, mayBeEntryScript, readEntryScript } from "./manifest.js";
import { type Environment, type LoadChain, PACKAGE_FILE, type Project, type Resolution } from "./project.js";
import { Resolver } from "./resolver.js";
import { loadsOf, type ModuleSummary, summarize } from "./summary.js";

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

export interface GraphOptions {
  readonly readManifest: (file: string, parsed: Parsed) => Manifest;
  /** The directories of remote packages that are at hand, by name. */
  readonly packages: Readonly<Record<string, string>>;
  /** The paths that the run was given. */
  readonly searched?: readonly string[] | undefined;
  /** By path, for files that need not be parsed for this. */
  readonly links?: ReadonlyMap<string, Links> | undefined;
  readonly derive?: Derive | undefined;
}

/** The project as one run sees it. Each file is summarised once at most. */
export class ModuleGraph implements Project {
  readonly ancestry: Ancestry;
  private readonly resolver: Resolver;
  private readonly tooLarge = new Map<string, string>();
  private readonly loads = new LoadGraph((file) => this.targetsOf(file));

  constructor(
    private readonly files: FileSystem,
    private readonly options: GraphOptions,
  ) {
    this.ancestry = new Ancestry(files);
    this.resolver = new Resolver(
      this.ancestry,
      (root) => this.manifest(root),
      new Map(Object.entries(options.packages)),
      options.searched ?? [],
    );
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

  dependencyRoot(root: string, name: string): string | undefined {
    return this.resolver.dependencyRoot(root, name);
  }

  isRemote(file: string): boolean {
    return Object.values(this.options.packages).some((directory) => isWithin(directory, file));
  }

  content(file: string): Content | undefined {
    const content = catching(Error, () => this.files.read(file));
    if (content instanceof Error && content.message === TOO_LARGE) this.tooLarge.set(file, TOO_LARGE);
    return content instanceof Error ? undefined : content;
  }

  parsed(file: string): Parsed | undefined {
    const source = this.sourceOf(file);
    const module = source && this.moduleOf(file, source);
    return module && { source, module };
  }

  readonly summary = memoize((file: string): ModuleSummary | undefined => {
    const parsed = this.parsed(file);
    return parsed && summarize(parsed.source, parsed.module);
  });

  readonly manifest = memoize((root: string): Manifest | undefined => {
    const { readManifest, derive = deriveAfresh } = this.options;
    const file = inside(root, PACKAGE_FILE);
    const content = this.content(file);
    if (content === undefined) return undefined;
    return derive("manifest", file, content, () => {
      const source = Source.of(content);
      const module = this.moduleOf(file, source);
      return module && readManifest(file, { source, module });
    });
  });

  entryScriptsIn(directory: string): string[] {
    return this.entryScripts(directory).map(({ file }) => file);
  }

  readonly deprecatedIn = memoize((file: string): readonly string[] | undefined => {
    const source = this.sourceOf(file);
    return source?.text.includes("Deprecated:") ? this.summary(file)?.deprecated : source && [];
  });

  whyTooLarge(file: string): string | undefined {
    return this.tooLarge.get(file);
  }

  cycle(file: string, target: string): LoadChain | undefined {
    return this.loads.cycle(file, target);
  }

  private readonly resolutions = memoize((directory: string) =>
    memoize((reference: string) => this.resolver.resolve(directory, reference)),
  );

  private readonly entryScripts = memoize((directory: string): (EntryScript & { readonly file: string })[] => {
    const names = [...(this.files.list(directory)?.keys() ?? [])].filter((name) => name.endsWith(".star"));
    return names.flatMap((name) => {
      const file = inside(directory, name);
      const known = this.options.links?.get(file);
      const source = known ? undefined : this.sourceOf(file, "luci");
      const script =
        source && mayBeEntryScript(source.text)
          ? readEntryScript(source, this.moduleOf(file, source))
          : known?.entryScript;
      return script ? [{ ...script, file }] : [];
    });
  });

  private targetsOf(file: string): string[] {
    const references = this.options.links?.get(file)?.loads ?? this.summary(file)?.loads;
    return (references ?? []).flatMap((reference) => {
      const target = this.resolve(path.dirname(file), reference);
      return target.kind === "file" ? [target.path] : [];
    });
  }

  private moduleOf(file: string, source: Source): Module | undefined {
    const module = catching(TooLargeError, () => parseIfValid(source));
    if (!(module instanceof TooLargeError)) return module;
    this.tooLarge.set(file, module.message);
    return undefined;
  }

  /** With a word, a file that plainly lacks it is not even decoded. */
  private sourceOf(file: string, word = ""): Source | undefined {
    const content = this.content(file);
    const lacksWord = content instanceof Buffer && !content.includes(word) && !content.includes(0);
    return content === undefined || lacksWord ? undefined : Source.of(content);
  }
}
