import path from "node:path";
import { memoize } from "../base/memo.js";
import { type Content, type EntryKind, type FileSystem, sortedEntries } from "./file-system.js";

/** Gives a file's content when it is needed. Undefined stands for a file that is not there. */
export type Overlaid = (() => Content) | undefined;

/** A file system in which some files differ: unsaved buffers, standard input, fixed texts, or an earlier commit. */
export function overlay(base: FileSystem, contents: ReadonlyMap<string, Overlaid>): FileSystem {
  const changes = new Map<string, Map<string, EntryKind | undefined>>();
  const note = (file: string, kind: EntryKind | undefined): void => {
    const directory = path.dirname(file);
    if (directory === file) return;
    changes.set(directory, (changes.get(directory) ?? new Map<string, EntryKind>()).set(path.basename(file), kind));
    if (kind && base.kind(directory) === "missing") note(directory, "directory");
  };
  for (const [file, content] of contents) note(file, content && "file");
  const realPath = (file: string): string =>
    base.kind(file) === "missing" && file !== path.dirname(file)
      ? path.join(realPath(path.dirname(file)), path.basename(file))
      : base.realPath(file);
  // Other files may reach an overlaid one through a link.
  const byRealPath = new Map([...contents].map(([file, content]) => [realPath(file), content]));
  return {
    kind(file) {
      if (contents.has(file)) return contents.get(file) ? "file" : "missing";
      return changes.get(path.dirname(file))?.get(path.basename(file)) === "directory" ? "directory" : base.kind(file);
    },
    list: memoize((directory: string) => {
      const changed = changes.get(directory);
      if (!changed) return base.list(directory);
      const entries = new Map([...(base.list(directory) ?? []), ...changed]);
      return sortedEntries([...entries].flatMap(([name, kind]) => (kind ? [[name, kind] as const] : [])));
    }),
    read(file) {
      const real = realPath(file);
      if (!byRealPath.has(real)) return base.read(file);
      const content = byRealPath.get(real);
      if (!content) throw new Error("Cannot read this: it does not exist.");
      return content();
    },
    realPath,
  };
}

export function withTexts(base: FileSystem, texts: ReadonlyMap<string, string>): FileSystem {
  return overlay(base, new Map([...texts].map(([file, text]) => [file, () => text])));
}
