import type { Resolution, Sources } from "../../lucicfg/sources.js";
import type { Newer } from "../../lucicfg/version.js";
import type { Parsed } from "../../syntax/parse/parse.js";
import type { ModuleSummary } from "./summary.js";

/** What the surroundings of a directory say about the files in it. */
export interface Environment {
  /** It lies in a package, or at or below an entry script. */
  readonly isLucicfg: boolean;
  /** The directory of its `PACKAGE.star`. */
  readonly packageRoot: string | undefined;
  /** Set if the project uses a newer lucicfg than our API facts describe. */
  readonly newer: Newer | undefined;
}

/** The only way for checks to learn about other files. The cache records these lookups and repeats them. */
export interface Project extends Sources {
  environment(directory: string): Environment;
  /** Resolves a module string as lucicfg does for a file in the directory. */
  resolve(directory: string, reference: string): Resolution;

  /** The file at a path below a root, if there is one. */
  fileUnder(root: string, relativePath: string): string | undefined;

  parsed(file: string): Parsed | undefined;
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
