import fs from "node:fs";
import path from "node:path";
import { type FileSystem, isWithin, relativePath } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { readFile, realPathOf } from "../run/disk.js";

/** Where the library gets files from. Paths are relative to the loader's root, with `/`; the root is `.`. */
export interface Loader {
  /** Throws if the file cannot be read. */
  read(path: string): string | Uint8Array;
  /** The names in a directory, or undefined if it is none. */
  list(directory: string): readonly string[] | undefined;
}

/** Reads the files under a directory, and never follows a path or link out of it. */
export function diskLoader(root: string = process.cwd()): Loader {
  const base = realPathOf(path.resolve(root));
  return {
    read(name) {
      const file = realPathOf(path.resolve(base, name));
      if (!isWithin(base, file)) throw new Error(`Cannot read this: it lies outside ${base}.`);
      return readFile(file);
    },
    list(name) {
      const directory = realPathOf(path.resolve(base, name));
      try {
        return isWithin(base, directory) ? fs.readdirSync(directory) : undefined;
      } catch {
        return undefined;
      }
    },
  };
}

/** Serves the given contents, by path. */
export function memoryLoader(files: Readonly<Record<string, string | Uint8Array>>): Loader {
  const contents = new Map(Object.entries(files).map(([name, content]) => [path.posix.join(".", name), content]));
  const listings = new Map<string, Set<string>>();
  for (const name of contents.keys()) {
    for (let each = name; each !== "."; each = path.posix.dirname(each)) {
      const directory = path.posix.dirname(each);
      listings.set(directory, (listings.get(directory) ?? new Set<string>()).add(path.posix.basename(each)));
    }
  }
  return {
    read(name) {
      const content = contents.get(path.posix.join(".", name));
      if (content === undefined) throw new Error("Cannot read this: it does not exist.");
      return content;
    },
    list: (directory) => (listings.has(directory) ? [...(listings.get(directory) ?? [])] : undefined),
  };
}

/** Checks work with absolute paths, so a loader's files appear in a repository at this one, with nothing around it. */
export const LOADER_ROOT = path.resolve("/loader");

export function fileSystemOf(loader: Loader): FileSystem {
  const nameOf = (file: string): string => relativePath(LOADER_ROOT, file) || ".";
  const list = memoize((directory: string) =>
    isWithin(LOADER_ROOT, directory) ? loader.list(nameOf(directory))?.toSorted() : undefined,
  );
  const isDirectory = (file: string): boolean => file === path.join(LOADER_ROOT, ".git") || !!list(file);
  return {
    list,
    kind: memoize((file: string) =>
      isDirectory(file) ? "directory" : list(path.dirname(file))?.includes(path.basename(file)) ? "file" : "missing",
    ),
    read: (file) => loader.read(nameOf(file)),
    realPath: (file) => file,
  };
}
