// The files of a package, as they come out of a zip or a clone.
import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { loadPackage } from "../base/packages.js";
import { MAX_FILE_SIZE, type Content } from "./file-system.js";
import { git, GitError, LINK, SUBMODULE, treeEntriesIn } from "./git.js";

/** Files by their paths with `/`. Each can be read, unless it has not been downloaded. */
export type Archive = ReadonlyMap<string, () => Content | undefined>;

export interface ArchiveEntry {
  readonly name: string;
  /** Then its content is the path that it leads to. */
  readonly isLink: boolean;
  readonly read: () => Content | undefined;
}

export const MAX_UNPACKED_SIZE = 4 * MAX_FILE_SIZE;
const MAX_LINKS = 16;
const LINK_MODE = 0o120000;

export class ArchiveTooLarge extends Error {}

/** All is unpacked at once, so that damage shows before any of it is used. @throws Error */
export function unzip(content: Content): Archive {
  const entries = new (loadPackage("adm-zip"))(Buffer.from(content))
    .getEntries()
    .filter(({ isDirectory }) => !isDirectory);
  if (entries.reduce((size, { header }) => size + header.size, 0) > MAX_UNPACKED_SIZE) throw new ArchiveTooLarge();
  return archiveOf(
    entries.map((entry) => {
      const data = entry.getData();
      return { name: entry.entryName, isLink: ((entry.attr >>> 16) & 0o170000) === LINK_MODE, read: () => data };
    }),
  );
}

export function zip(entries: readonly ArchiveEntry[]): Buffer {
  const archive = new (loadPackage("adm-zip"))();
  for (const { name, isLink, read } of entries.filter((each) => isPlain(each.name))) {
    const entry = archive.addFile(name, Buffer.from(read() ?? ""));
    if (isLink) entry.attr = ((LINK_MODE | 0o777) << 16) >>> 0;
  }
  return archive.toBuffer();
}

/** lucicfg's clones have only the blobs that it has needed. @throws GitError */
export function filesOfClone(clone: string, commit: string): Archive {
  const blobOf = memoize((object: string): Content | undefined => {
    const blob = catching(GitError, () => git(clone, "--git-dir=.", "cat-file", "blob", object));
    return blob instanceof GitError ? undefined : blob;
  });
  const files = treeEntriesIn(git(clone, "--git-dir=.", "ls-tree", "-r", "-z", commit)).filter(
    ({ mode }) => mode !== SUBMODULE,
  );
  return archiveOf(
    files.map(({ name, mode, object }) => ({ name, isLink: mode === LINK, read: () => blobOf(object) })),
  );
}

function isPlain(name: string): boolean {
  return name.split("/").every((part) => !/^\.{0,2}$|\\/.test(part));
}

/** A link stands for the file that it leads to. One that leads to no file of the archive cannot be read. */
function archiveOf(entries: readonly ArchiveEntry[]): Archive {
  const byName = new Map(entries.filter(({ name }) => isPlain(name)).map((entry) => [entry.name, entry]));
  const read = (name: string, links: number): Content | undefined => {
    const entry = byName.get(name);
    const content = entry?.read();
    if (!entry?.isLink || content === undefined) return content;
    const target = Buffer.from(content).toString();
    if (links === MAX_LINKS || target.startsWith("/")) return undefined;
    return read(path.posix.join(path.posix.dirname(name), target), links + 1);
  };
  return new Map(Array.from(byName.keys(), (name) => [name, () => read(name, 0)]));
}
