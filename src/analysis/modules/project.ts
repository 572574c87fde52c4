import path from "node:path";
import type { Suggestion } from "../../base/suggest.js";
import type { Content } from "../../files/file-system.js";
import type { Parsed } from "../../syntax/parse/parse.js";
import type { ModuleSummary } from "./summary.js";

export const PACKAGE_FILE = "PACKAGE.star";

export function isPackageFile(file: string): boolean {
  return path.basename(file) === PACKAGE_FILE;
}

/** What the surroundings of a directory say about the files in it. */
export interface Environment {
  /** It lies in a package, or at or below an entry script. */
  readonly isLucicfg: boolean;
  /** The directory of its `PACKAGE.star`. */
  readonly packageRoot: string | undefined;
  /** The project asks for a newer lucicfg than our API facts describe. */
  readonly wantsNewerLucicfg: boolean;
}

/** Where a module string leads. A suggestion is a whole module string. */
export type Resolution =
  | { readonly kind: "file"; readonly path: string; readonly packageRoot: string | undefined }
  | { readonly kind: "stdlib"; readonly path: string }
  | { readonly kind: "opaque" }
  | { readonly kind: "missing"; readonly suggestion: Suggestion | undefined }
  | { readonly kind: "invalid"; readonly cause: string }
  | { readonly kind: "undeclared"; readonly name: string; readonly suggestion: Suggestion | undefined };

/** All that checks can learn about other files. The cache repeats these lookups, so there is no other way. */
export interface Project {
  environment(directory: string): Environment;
  /** Resolves a module string as lucicfg does for a file in the directory. */
  resolve(directory: string, reference: string): Resolution;
  /** Resolves a path from a given root. */
  resolveUnder(root: string, relativePath: string): Resolution;
  /** Where a direct dependency of a package would lie, if it is local or its directory has been given. */
  dependencyRoot(root: string, name: string): string | undefined;
  /** Whether a file belongs to a remote package that is at hand. */
  isRemote(file: string): boolean;
  content(file: string): Content | undefined;
  parsed(file: string): Parsed | undefined;
  /** Undefined if the file cannot be read, does not parse, or is a link out of the repository. */
  summary(file: string): ModuleSummary | undefined;
  /** The name of each `def` whose docstring has a `Deprecated:` heading. Most files need no parsing for this. */
  deprecatedIn(file: string): readonly string[] | undefined;
  /** If an earlier lookup got nothing from a file because of its size, what to tell the user. */
  whyTooLarge(file: string): string | undefined;
  /** The shortest chain of loads that leads from `target` back to `file`, both included, if there is one. */
  cycle(file: string, target: string): LoadChain | undefined;
}

export interface LoadChain {
  /** The first few files. */
  readonly files: readonly string[];
  readonly length: number;
}
