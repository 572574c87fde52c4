import path from "node:path";
import { memoize } from "../base/memo.js";
import { Ancestry } from "./ancestry.js";
import type { FileSystem } from "./file-system.js";
import { inside, isWithin, relativePath } from "./paths.js";

export const LEADS_OUT = "A link leads from here out of the repository, and lucifmt does not follow such links.";

export interface ConfinedFiles extends FileSystem {
  /** Whether a link on this path lies in a repository and points out of it, or into its `.git`. */
  readonly leadsOut: (file: string) => boolean;
}

/** A file system in which no link leads out of its repository. What lies behind such a link cannot be looked at. */
export function confined(files: FileSystem): ConfinedFiles {
  const ancestry = new Ancestry(files);
  const leadsOut = memoize((file: string): boolean => {
    const directory = path.dirname(file);
    if (directory === file) return false;
    if (leadsOut(directory)) return true;
    if (files.kind(file) === "missing") return false;
    const target = files.realPath(file);
    if (target === file) return false;
    const realDirectory = files.realPath(directory);
    if (target === inside(realDirectory, path.basename(file))) return false;
    const repository = ancestry.repositoryRoot(realDirectory);
    return repository !== undefined && !isInWorkTree(repository, target);
  });
  return {
    leadsOut,
    realPath: files.realPath,
    isKnownToLack: files.isKnownToLack,
    kind: (file) => (leadsOut(file) ? "unknown" : files.kind(file)),
    list: (directory) => (leadsOut(directory) ? undefined : files.list(directory)),
    read(file) {
      if (leadsOut(file)) throw new Error(LEADS_OUT);
      return files.read(file);
    },
  };
}

export function isInWorkTree(repository: string, file: string): boolean {
  return isWithin(repository, file) && !/(?:^|\/)\.git(?:\/|$)/i.test(relativePath(repository, file));
}
