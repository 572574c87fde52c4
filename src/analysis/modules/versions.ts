// Finds the versions of lucicfg that a project names, without running it.
import type { Ancestry } from "../../files/ancestry.js";
import { hasEntry, type Content, type FileSystem } from "../../files/file-system.js";
import { absolutePath, inside } from "../../files/paths.js";
import { PACKAGE_FILE, type Manifest } from "../../lucicfg/package/manifest.js";
import { DEFAULT_CONFIG_DIR, LOCK_FILE, PROJECT_FILE, versionInLock, versionInProject } from "../../lucicfg/stamps.js";
import type { Newer } from "../../lucicfg/version.js";
import type { EntryScript } from "./manifest.js";

/** The part of the module graph that this needs. */
interface Modules {
  readonly ancestry: Ancestry;
  content(file: string): Content | undefined;
  manifest(root: string): Manifest | undefined;
  packagesUsedBy(root: string): ReadonlySet<string>;
  entryScripts(directory: string): readonly EntryScript[];
}

/** Those of the package or the entry scripts in one directory, and of what they have generated. */
export function versionsNamedIn(directory: string, modules: Modules): Newer[] {
  const { files } = modules.ancestry;
  const isPackage = hasEntry(files, directory, PACKAGE_FILE);
  const scripts = modules.entryScripts(directory);
  const textOf = (file: string): string =>
    files.kind(file) === "file" ? Buffer.from(modules.content(file) ?? "").toString() : "";
  const named = (version: string | undefined, source: string, isRequired: boolean): Newer[] =>
    version === undefined ? [] : [{ version, source, isRequired }];

  const manifests = isPackage ? [...modules.packagesUsedBy(directory)].map((root) => modules.manifest(root)) : [];
  const outputs = new Set([...scripts.map(({ configDir }) => configDir), ...(isPackage ? [undefined] : [])]);
  const projects = [...outputs].flatMap((each = DEFAULT_CONFIG_DIR) =>
    projectFilesIn(absolutePath(directory, each), files),
  );
  return [
    ...manifests.flatMap((each) => named(each?.lucicfgVersion, `the package \`${each?.name}\``, true)),
    ...scripts.flatMap(({ versions }) => versions.flatMap((each) => named(each, "`lucicfg.check_version`", true))),
    ...(isPackage ? named(versionInLock(textOf(inside(directory, LOCK_FILE))), LOCK_FILE, false) : []),
    ...projects.flatMap((file) => named(versionInProject(textOf(file)), PROJECT_FILE, false)),
  ];
}

/** A project puts its files into the output directory, or into one just below it. */
export function projectFilesIn(output: string, files: FileSystem): string[] {
  const below = [...(files.list(output) ?? [])].flatMap(([name, kind]) =>
    kind === "directory" ? inside(output, name) : [],
  );
  return [output, ...below].map((each) => inside(each, PROJECT_FILE));
}
