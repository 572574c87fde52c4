import path from "node:path";
import { catching } from "../../base/catching.js";
import { type Derive, deriveAfresh } from "../../base/derive.js";
import { ExpectedError } from "../../base/expected-error.js";
import { memoize } from "../../base/memo.js";
import { Ancestry } from "../../files/ancestry.js";
import { confined } from "../../files/confined.js";
import { type Content, type FileSystem, TOO_LARGE } from "../../files/file-system.js";
import { PackageCache } from "../../files/package-cache.js";
import { absolutePath, inside, isWithin, relativePath } from "../../files/paths.js";
import type { PackageDefinition } from "../../lucicfg/package/definition.js";
import { type Manifest, PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import type { Dependency, Resolution, RunSettings } from "../../lucicfg/sources.js";
import { isNewerThanKnown } from "../../lucicfg/version.js";
import type { Program } from "../../starlark/program.js";
import type { Parsed } from "../../syntax/parse/parse.js";
import type { Source } from "../../syntax/text/source.js";
import type { Module } from "../../syntax/tree.js";
import { LoadGraph } from "./load-graph.js";
import { type EntryScript, mayBeEntryScript, readEntryScript } from "./manifest.js";
import type { Environment, LoadChain, Project } from "./project.js";
import { Resolver } from "./resolver.js";
import { type KeptFiles, SourceFile } from "./source-file.js";
import { loadsOf, type ModuleSummary } from "./summary.js";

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

/** What the settings of a directory say about the project. */
export interface ProjectSettings extends RunSettings {
  /** The directories of remote packages that are at hand, by name. */
  readonly packages: Readonly<Record<string, string>>;
}

export interface GraphOptions {
  readonly settingsOf: (directory: string) => ProjectSettings;
  /** The paths that the run was given. */
  readonly searched?: readonly string[] | undefined;
  /** By path, for files that need not be parsed for this. */
  readonly links?: ReadonlyMap<string, Links> | undefined;
  readonly derive?: Derive | undefined;
  readonly kept?: KeptFiles | undefined;
}

/** The project as one run sees it. It owns each file, so that it is read and parsed once. */
export class ModuleGraph implements Project {
  readonly ancestry: Ancestry;
  private readonly packageCache: PackageCache;
  private readonly resolver: Resolver;
  /** The files that evaluation or the checks of other files have asked for, and the project that those belong to. */
  private readonly inUse = new Set<SourceFile>();
  private project: string | undefined;
  private readonly loads = new LoadGraph((file) => this.targetsOf(file));

  constructor(
    files: FileSystem,
    private readonly options: GraphOptions,
  ) {
    this.packageCache = new PackageCache(files);
    this.ancestry = new Ancestry(confined(this.packageCache));
    this.resolver = new Resolver(this.ancestry, this, options.searched ?? []);
  }

  /** The file, or why it cannot be read. */
  readonly open = memoize((file: string): SourceFile | Error => {
    const content = catching(Error, () => this.ancestry.files.read(file));
    if (content instanceof Error) return new ExpectedError(content.message);
    const { kept } = this.options;
    const old = kept?.get(file);
    const opened = old?.has(content) ? old : new SourceFile(file, content);
    kept?.set(file, opened);
    return opened;
  });

  file(file: string): SourceFile | undefined {
    const opened = this.open(file);
    return opened instanceof Error ? undefined : opened;
  }

  /** Frees the tree of a file that has been checked, unless the rest of its project may need it. */
  release(file: SourceFile): void {
    if (!this.inUse.has(file)) file.release();
  }

  /** Frees the trees that were kept for the project before, if this is another one. */
  enterProject(directory: string | undefined): void {
    const before = this.project;
    this.project = directory;
    if (before === undefined || before === directory) return;
    for (const file of this.inUse) file.release();
    this.inUse.clear();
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
    return this.resolutionsUnder(root)(relativePath);
  }

  dependency(root: string, name: string, main: string): Dependency | undefined {
    const declared = this.manifest(root)?.dependencies.findLast((each) => each.name === name);
    if (!declared) return undefined;
    const { packages } = this.options.settingsOf(main);
    const named = Object.hasOwn(packages, name) ? packages[name] : undefined;
    const found = (): Dependency => {
      if (named !== undefined && (declared.local === undefined || this.isRemote(root))) return { root: named };
      if (declared.remote) return this.packageCache.find(declared.remote);
      if (declared.local === undefined) return { whyNot: "has a source that lucifmt cannot work out" };
      return this.packageCache.findBeside(root, declared.local) ?? this.localDependency(root, declared.local);
    };
    const dependency = found();
    if (dependency.root === undefined || this.manifest(dependency.root)) return dependency;
    return { whyNot: `has no ${PACKAGE_FILE} that can be read` };
  }

  pathInRepository(directory: string): string {
    return relativePath(this.ancestry.top(directory), directory) || ".";
  }

  settings(file: string): RunSettings {
    const { globals, maxSteps } = this.options.settingsOf(path.dirname(file));
    return { globals, maxSteps };
  }

  content(file: string): Content | undefined {
    return this.file(file)?.content;
  }

  parsed(file: string): Parsed | undefined {
    return this.use(file)?.parsed;
  }

  program(file: string): Program | undefined {
    return this.use(file)?.program(this.isRemote(path.dirname(file)));
  }

  package(root: string): PackageDefinition | undefined {
    return this.file(inside(root, PACKAGE_FILE))?.package;
  }

  summary(file: string): ModuleSummary | undefined {
    return this.use(file)?.summary;
  }

  readonly manifest = memoize((root: string): Manifest | undefined => {
    const { derive = deriveAfresh } = this.options;
    const file = this.file(inside(root, PACKAGE_FILE));
    return file && derive("manifest", file.path, file.content, () => file.package?.manifest);
  });

  entryScriptsIn(directory: string): string[] {
    return this.entryScripts(directory).map(({ file }) => file);
  }

  /** The files of a directory that may be entry scripts, as far as that can be told without parsing them. */
  readonly possibleEntryScriptsIn = memoize((directory: string): string[] => {
    const names = [...(this.ancestry.files.list(directory)?.keys() ?? [])].filter((name) => name.endsWith(".star"));
    return names
      .map((name) => inside(directory, name))
      .filter((file) => {
        const known = this.options.links?.get(file);
        if (known) return !!known.entryScript;
        const opened = this.file(file);
        return !!opened && mayHold(opened, "luci") && mayBeEntryScript(opened.source.text);
      });
  });

  readonly deprecatedIn = memoize((path: string): readonly string[] | undefined => {
    const file = this.file(path);
    return file && (mayHold(file, "Deprecated:") ? file.summary?.deprecated : []);
  });

  whyTooLarge(file: string): string | undefined {
    const opened = this.open(file);
    return opened instanceof Error ? (opened.message === TOO_LARGE ? TOO_LARGE : undefined) : opened.whyTooLarge;
  }

  cycle(file: string, target: string): LoadChain | undefined {
    return this.loads.cycle(file, target);
  }

  /** Whether a directory belongs to a remote package that is at hand. */
  readonly isRemote = memoize(
    (directory: string): boolean =>
      this.packageCache.holds(directory) ||
      Object.values(this.options.settingsOf(directory).packages).some((root) => isWithin(root, directory)),
  );

  private use(path: string): SourceFile | undefined {
    const file = this.file(path);
    if (file) this.inUse.add(file);
    return file;
  }

  private localDependency(root: string, relative: string): Dependency {
    const other = absolutePath(root, relative);
    const isInside = isWithin(this.ancestry.top(root), other);
    const kind = isInside ? this.ancestry.files.kind(inside(other, PACKAGE_FILE)) : "missing";
    if (kind === "file") return { root: other };
    return kind === "missing" && !this.isRemote(root) ? {} : { whyNot: "lies outside what lucifmt may read" };
  }

  private readonly resolutions = memoize((directory: string) =>
    memoize((reference: string) => this.resolver.resolve(directory, reference)),
  );

  private readonly resolutionsUnder = memoize((root: string) =>
    memoize((relative: string) => this.resolver.under(root, relative)),
  );

  private readonly entryScripts = memoize((directory: string): (EntryScript & { readonly file: string })[] => {
    return this.possibleEntryScriptsIn(directory).flatMap((file) => {
      const known = this.options.links?.get(file);
      const opened = known ? undefined : this.file(file);
      const script = opened ? readEntryScript(opened.source, opened.parsed?.module) : known?.entryScript;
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
}

/** A file that plainly lacks a word need not be decoded. A zero byte may mean UTF-16. */
function mayHold({ content }: SourceFile, word: string): boolean {
  return content instanceof Buffer
    ? content.includes(word) || content.includes(0)
    : typeof content !== "string" || content.includes(word);
}
