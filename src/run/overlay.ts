import path from "node:path";
import { type FileSystem, isWithin } from "../analysis/file-system.js";
import { compareStrings } from "../syntax/strings.js";

/** A file system in which some files have other content, or exist only here: unsaved buffers and standard input. */
export function overlay(base: FileSystem, contents: ReadonlyMap<string, string | Uint8Array>): FileSystem {
  const namesIn = (directory: string): string[] =>
    [...contents.keys()].flatMap((file) =>
      file !== directory && isWithin(directory, file) ? path.relative(directory, file).split(path.sep, 1) : [],
    );
  const realPath = (file: string): string =>
    base.kind(file) === "missing" && file !== path.dirname(file)
      ? path.join(realPath(path.dirname(file)), path.basename(file))
      : base.realPath(file);
  return {
    kind(file) {
      if (contents.has(file)) return "file";
      return base.kind(file) === "missing" && namesIn(file).length > 0 ? "directory" : base.kind(file);
    },
    list(directory) {
      const added = namesIn(directory);
      return added.length === 0
        ? base.list(directory)
        : [...new Set([...(base.list(directory) ?? []), ...added])].sort(compareStrings);
    },
    read: (file) => contents.get(file) ?? base.read(file),
    realPath,
  };
}
