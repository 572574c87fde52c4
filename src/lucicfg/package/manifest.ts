import path from "node:path";
import type { RemoteSource } from "../../files/remote-source.js";

export const PACKAGE_FILE = "PACKAGE.star";

export function isPackageFile(file: string): boolean {
  return path.basename(file) === PACKAGE_FILE;
}

export interface DeclaredDependency {
  readonly name: string;
  /** Its relative path, if it is local. */
  readonly local: string | undefined;
  readonly remote: RemoteSource | undefined;
}

/** What a `PACKAGE.star` declares. It is plain data. */
export interface Manifest {
  readonly name: string | undefined;
  readonly lucicfgVersion: string | undefined;
  readonly dependencies: readonly DeclaredDependency[];
  /** False if a name is unknown, so that there may be more of them. */
  readonly isComplete: boolean;
  /** The relative paths of the entry scripts. */
  readonly entrypoints: readonly string[];
}
