import type { ModuleSummary } from "./summary.js";

export const PACKAGE_FILE = "PACKAGE.star";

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
  | { readonly kind: "missing"; readonly suggestion: string | undefined }
  | { readonly kind: "invalid"; readonly cause: string }
  | { readonly kind: "undeclared"; readonly name: string; readonly suggestion: string | undefined };

/** All that checks can learn about other files. The cache replays these questions, so there is no other way. */
export interface Project {
  environment(directory: string): Environment;
  /** Resolves a module string as lucicfg does for a file in the directory. */
  resolve(directory: string, reference: string): Resolution;
  /** Resolves a path from a given root. */
  resolveUnder(root: string, relativePath: string): Resolution;
  /** Undefined if the file cannot be read, does not parse, or is a link out of the repository. */
  summary(file: string): ModuleSummary | undefined;
  /** The name of each `def` whose docstring has a `Deprecated:` heading. Most files need no parsing for this. */
  deprecatedIn(file: string): readonly string[] | undefined;
  /** The shortest chain of loads that leads from `target` back to `file`, both included, if there is one. */
  cycle(file: string, target: string): LoadChain | undefined;
}

export interface LoadChain {
  /** The first few files. */
  readonly files: readonly string[];
  readonly length: number;
}
