import fs from "node:fs";
import path from "node:path";
import { memoize } from "../base/memo.js";
import { readFile, realPathOf } from "../files/disk.js";
import { type FileSystem, sortedEntries } from "../files/file-system.js";
import { absolutePath, inside, isWithin, relativePath } from "../files/paths.js";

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
export const LOADER_ROOT = absolutePath("/", "loader");

export function fileSystemOf(loader: Loader): FileSystem {
  const nameOf = (file: string): string => relativePath(LOADER_ROOT, file) || ".";
  const names = memoize((directory: string) =>
    isWithin(LOADER_ROOT, directory) ? loader.list(nameOf(directory)) : undefined,
  );
  const list = memoize((directory: string) => {
    const entries = names(directory)?.map(
      (name) => [name, names(inside(directory, name)) ? "directory" : "file"] as const,
    );
    return entries && sortedEntries(entries);
  });
  const isDirectory = (file: string): boolean => file === path.join(LOADER_ROOT, ".git") || !!names(file);
  return {
    list,
    kind: (file) =>
      isDirectory(file) ? "directory" : list(path.dirname(file))?.has(path.basename(file)) ? "file" : "missing",
    read: (file) => loader.read(nameOf(file)),
    realPath: (file) => file,
  };
}
