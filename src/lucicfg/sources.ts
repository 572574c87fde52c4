import type { Suggestion } from "../base/suggest.js";
import type { Content } from "../files/file-system.js";
import type { Program } from "../starlark/program.js";
import type { PackageDefinition } from "./package/definition.js";
import { type Dependencies, type Dependency } from "./package/dependency.js";
import type { Newer } from "./version.js";

/** Where a module string leads. A suggestion is a whole module string. */
export type Resolution =
  | { readonly kind: "file"; readonly path: string; readonly packageRoot: string | undefined }
  | { readonly kind: "stdlib"; readonly path: string }
  | { readonly kind: "opaque" }
  | { readonly kind: "missing"; readonly suggestion: Suggestion | undefined }
  | { readonly kind: "invalid"; readonly cause: string }
  | { readonly kind: "undeclared"; readonly name: string; readonly suggestion: Suggestion | undefined };

/** What the settings around a file say about running it. */
export interface RunSettings {
  /** Predeclared names beyond those of lucicfg. */
  readonly globals: readonly string[];
  /** The budget of an entry script, if it is set. */
  readonly maxSteps: number | undefined;
}

/** The only way for a run to read files. The cache records these lookups and repeats them. */
export interface Sources {
  /** Resolves a path from a given root. */
  resolveUnder(root: string, relativePath: string): Resolution;
  /**
   * A direct dependency of a package, or undefined if it declares none of that name.
   * @param main The package that is run. It has one revision of each dependency.
   */
  dependency(root: string, name: string, main: string): Dependency | undefined;
  dependencies(main: string): Dependencies;
  /** The `-var` flags that the project.cfg of an entry script records, if there is one. They hold bytes. */
  recordedVariables(script: string, root: string, configDir?: string): [string, string][] | undefined;
  /** The path from the root of the repository, or outside one from that of the volume. The root itself is `.`. */
  pathInRepository(directory: string): string;
  /** Whether a path, from the root of the repository around a directory, is a directory and no submodule. */
  isPlainDirectory(around: string, relativePath: string): boolean;
  settings(file: string): RunSettings;
  /** Whether the project around a directory is known to use a later lucicfg. */
  newer(directory: string): Newer | undefined;
  content(file: string): Content | undefined;
  /** If an earlier lookup got nothing from a file because of its size, what to tell the user. */
  whyTooLarge(file: string): string | undefined;
  /** Undefined if the file cannot be read or does not parse. */
  program(file: string): Program | undefined;
  /** Undefined if the directory has no `PACKAGE.star` that parses. */
  package(root: string): PackageDefinition | undefined;
}
