import path from "node:path";
import { catching } from "../../base/catching.js";
import { deriveAfresh, type Derive } from "../../base/derive.js";
import { ExpectedError } from "../../base/expected-error.js";
import { interned } from "../../base/interned.js";
import { memoize } from "../../base/memo.js";
import { Ancestry } from "../../files/ancestry.js";
import { confined, isInWorkTree } from "../../files/confined.js";
import { TOO_LARGE, type Content, type FileSystem } from "../../files/file-system.js";
import { PackageCache } from "../../files/package-cache.js";
import { inside, isWithin, relativePath } from "../../files/paths.js";
import type { PackageDefinition } from "../../lucicfg/package/definition.js";
import type { Dependencies, Dependency } from "../../lucicfg/package/dependency.js";
import { PACKAGE_FILE, type Manifest } from "../../lucicfg/package/manifest.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import type { Resolution, RunSettings } from "../../lucicfg/sources.js";
import { DEFAULT_CONFIG_DIR, LOCK_FILE, variablesInProject } from "../../lucicfg/stamps.js";
import { newestOf, type Newer } from "../../lucicfg/version.js";
import type { Program } from "../../starlark/program.js";
import type { Parsed } from "../../syntax/parse/parse.js";
import type { Source } from "../../syntax/text/source.js";
import type { Module } from "../../syntax/tree.js";
import { dependenciesOf } from "./dependencies.js";
import { LoadGraph } from "./load-graph.js";
import { mayBeEntryScript, readEntryScript, type EntryScript } from "./manifest.js";
import type { Environment, LoadChain, Project } from "./project.js";
import { Resolver } from "./resolver.js";
import { SourceFile, type KeptFiles } from "./source-file.js";
import { loadsOf, type ModuleSummary } from "./summary.js";
import { projectFilesIn, versionsNamedIn } from "./versions.js";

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
  /** The directories of remote packages that the user has named, by name. */
  readonly packages: Readonly<Record<string, string>>;
  /** The checkouts that take the place of repositories, by `specOf`. */
  readonly repositories: Readonly<Record<string, string>>;
}

export interface GraphOptions {
  readonly settingsOf: (directory: string) => ProjectSettings;
  /** The paths that the run was given. */
  readonly searched?: readonly string[] | undefined;
  /** For files that need not be parsed for this. */
  readonly linksOf: (file: string) => Links | undefined;
  readonly derive?: Derive | undefined;
  /** With this, no tree is freed. */
  readonly kept?: KeptFiles | undefined;
  /** The files of another graph. Those that have not changed are shared with it. */
  readonly earlier?: ReadonlyMap<string, SourceFile> | undefined;
}

/** The project as one run sees it. It owns each file, so that it is read and parsed once. */
export class ModuleGraph implements Project {
  readonly ancestry: Ancestry;
  /** The files that have been read. */
  readonly opened: KeptFiles;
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
    this.opened = options.kept ?? new Map<string, SourceFile>();
    this.packageCache = new PackageCache(files);
    this.ancestry = new Ancestry(confined(this.packageCache));
    this.resolver = new Resolver(this.ancestry, this, options.searched ?? []);
  }

  /** The file, or why it cannot be read. */
  readonly open = memoize((file: string): SourceFile | Error => {
    const content = catching(Error, () => this.ancestry.files.read(file));
    if (content instanceof Error) return new ExpectedError(content.message);
    const old = this.opened.get(file) ?? this.options.earlier?.get(file);
    const opened = old?.has(content) ? old : new SourceFile(file, content);
    this.opened.set(file, opened);
    return opened;
  });

  file(file: string): SourceFile | undefined {
    const opened = this.open(file);
    return opened instanceof Error ? undefined : opened;
  }

  digestOf(file: string): string {
    return this.file(file)?.digest ?? "unreadable";
  }

  /** Frees the tree of a file that has been checked, unless the rest of its project may need it. */
  release(file: SourceFile): void {
    if (!this.options.kept && !this.inUse.has(file)) file.release();
  }

  /** Frees the trees that were kept for the project before, if this is another one. */
  enterProject(directory: string | undefined): void {
    const before = this.project;
    this.project = directory;
    if (this.options.kept || before === undefined || before === directory) return;
    for (const file of this.inUse) file.release();
    this.inUse.clear();
  }

  readonly environment = memoize((directory: string): Environment => {
    const packageRoot = this.ancestry.holding(PACKAGE_FILE, directory);
    const scripts = this.ancestry.of(directory).flatMap(this.entryScripts);
    return { isLucicfg: packageRoot !== undefined || scripts.length > 0, packageRoot, newer: this.newer(directory) };
  });

  readonly newer = memoize((directory: string): Newer | undefined => {
    const parent = this.ancestry.of(directory)[1];
    return newestOf([parent === undefined ? undefined : this.newer(parent), ...versionsNamedIn(directory, this)]);
  });

  /** A package, and all that it depends on and that is available. */
  readonly packagesUsedBy = memoize(
    (root: string): ReadonlySet<string> =>
      new Set([root, ...this.dependencies(root).selected.flatMap((each) => each.root ?? [])]),
  );

  readonly dependencies = memoize((main: string): Dependencies =>
    dependenciesOf(main, {
      ancestry: this.ancestry,
      cache: this.packageCache,
      settings: this.options.settingsOf(main),
      manifest: this.manifest,
      lock: () => Buffer.from(this.content(inside(main, LOCK_FILE)) ?? "").toString(),
    }),
  );

  entryPointsOf(root: string): EntryPoint[] {
    return (this.manifest(root)?.entrypoints ?? []).flatMap((relative) => {
      const found = this.resolveUnder(root, relative);
      return found.kind === "file" ? [{ file: found.path, root }] : [];
    });
  }

  resolve(directory: string, reference: string): Resolution {
    // The string is a slice of a file's text. As a key, it would keep all of that in memory.
    return this.resolutions(directory)(interned(reference));
  }

  fileUnder(root: string, relativePath: string): string | undefined {
    return this.resolver.fileUnder(root, relativePath);
  }

  resolveUnder(root: string, relativePath: string): Resolution {
    return this.resolver.under(root, relativePath);
  }

  dependency(root: string, name: string, main: string): Dependency | undefined {
    if (!this.manifest(root)?.dependencies.some((each) => each.name === name)) return undefined;
    const selected = this.dependencies(main).selected.find((each) => each.name === name);
    return selected ?? { name, root: this.manifest(main)?.name === name ? main : undefined };
  }

  recordedVariables(script: string, root: string, configDir?: string): [string, string][] | undefined {
    const written = this.entryScripts(path.dirname(script)).find(({ file }) => file === script)?.configDir;
    const files = projectFilesIn(path.join(root, configDir ?? written ?? DEFAULT_CONFIG_DIR), this.ancestry.files);
    const contents = files.flatMap((file) => this.content(file) ?? []);
    return contents.map((content) => variablesInProject(content, relativePath(root, script))).find(Boolean);
  }

  pathInRepository(directory: string): string {
    return relativePath(this.ancestry.top(directory), directory) || ".";
  }

  isPlainDirectory(around: string, relative: string): boolean {
    const repository = this.ancestry.repositoryRoot(around);
    const directory = path.join(repository ?? around, relative);
    if (
      repository === undefined ||
      !isInWorkTree(repository, directory) ||
      this.ancestry.files.kind(directory) !== "directory"
    )
      return false;
    const modules = Buffer.from(this.content(inside(repository, ".gitmodules")) ?? "").toString();
    return ![...modules.matchAll(/^\s*path\s*=\s*"?(.*?)"?\s*$/gm)].some(([, each]) => each === relative);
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
    const { kept, earlier } = this.options;
    return this.use(file)?.program(this.isRemote(path.dirname(file)), !!(kept ?? earlier));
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
        const known = this.options.linksOf(file);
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
    if (opened instanceof Error) return opened.message === TOO_LARGE ? TOO_LARGE : undefined;
    return opened.whyTooLarge;
  }

  cycle(file: string, target: string): LoadChain | undefined {
    return this.loads.cycle(file, target);
  }

  /** Whether a directory belongs to a remote package. */
  readonly isRemote = memoize((directory: string): boolean => {
    const { packages, repositories } = this.options.settingsOf(directory);
    const checkouts = Object.values({ ...packages, ...repositories });
    return this.packageCache.holds(directory) || checkouts.some((root) => isWithin(root, directory));
  });

  private use(path: string): SourceFile | undefined {
    const file = this.file(path);
    if (!file) return undefined;
    this.inUse.add(file);
    file.derive = this.options.derive ?? deriveAfresh;
    return file;
  }

  private readonly resolutions = memoize((directory: string) =>
    memoize((reference: string) => this.resolver.resolve(directory, reference)),
  );

  readonly entryScripts = memoize((directory: string): (EntryScript & { readonly file: string })[] => {
    return this.possibleEntryScriptsIn(directory).flatMap((file) => {
      const known = this.options.linksOf(file);
      const opened = known ? undefined : this.file(file);
      const script = opened ? readEntryScript(opened.source, opened.parsed?.module) : known?.entryScript;
      return script ? [{ ...script, file }] : [];
    });
  });

  private targetsOf(file: string): string[] {
    const references = this.options.linksOf(file)?.loads ?? this.summary(file)?.loads;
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
