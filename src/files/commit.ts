import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { isInWorkTree } from "./confined.js";
import { sortedEntries, type EntryKind, type FileSystem } from "./file-system.js";
import {
  git,
  gitDirectoryOf,
  GitError,
  gitWithInput,
  isBlob,
  LINK,
  SUBMODULE,
  TREE,
  treeEntriesIn,
  type TreeEntry,
} from "./git.js";
import { inside, isWithin, relativePath } from "./paths.js";

// The files of a commit, read from git's objects. Nothing is checked out, and nothing is fetched.

const MAX_LINKS = 32;

/**
 * The disk, with one repository as it is in a commit. Repositories that lie inside it untracked stay as they are.
 * @param directory A part of the repository that is listed at once, since most of it will be needed.
 */
export class CommitFiles implements FileSystem {
  /** Why something could not be read, if that was tried and has failed. */
  whyUnread: string | undefined;
  /** False once something has come from a repository that the commit does not pin. */
  isPinned = true;
  private readonly listings = new Map<string, Map<string, TreeEntry> | undefined>();

  constructor(
    private readonly disk: FileSystem,
    private readonly repository: string,
    private readonly commit: string,
    directory: string,
  ) {
    if (this.entryAt(directory)?.mode === TREE) this.load(directory, "-r", "-t");
  }

  readonly kind: FileSystem["kind"] = (file) => {
    const real = this.realPath(file);
    const other = this.otherFilesAt(real);
    if (other) return other.kind(real);
    const mode = this.entryAt(real)?.mode;
    if (mode === undefined) return this.whyUnread === undefined ? "missing" : "unknown";
    if (mode === LINK || mode === SUBMODULE) return "unknown";
    return mode === TREE ? "directory" : "file";
  };

  readonly list: FileSystem["list"] = (directory) => {
    const real = this.realPath(directory);
    const other = this.otherFilesAt(real);
    if (other) return other.list(real);
    const entries = this.listingOf(real);
    return entries && sortedEntries(Array.from(entries, ([name, { mode }]) => [name, KINDS.get(mode) ?? "file"]));
  };

  readonly read: FileSystem["read"] = (file) => {
    const real = this.realPath(file);
    const other = this.otherFilesAt(real);
    if (other) return other.read(real);
    const entry = this.entryAt(real);
    if (!entry || KINDS.has(entry.mode)) throw new Error("Cannot read this: it is no file in that commit.");
    // Most files have not changed, and starting git for each would take long.
    const now = catching(Error, () => Buffer.from(this.disk.read(real)));
    return now instanceof Error || !isBlob(now, entry.object) ? this.git("cat-file", "blob", entry.object) : now;
  };

  readonly realPath = memoize((file: string): string => this.followed(file, 0));

  private followed(file: string, links: number): string {
    if (file === this.repository || !isWithin(this.repository, file)) return this.disk.realPath(file);
    const real = inside(this.followed(path.dirname(file), links), path.basename(file));
    const entry = this.entryAt(real);
    if (entry?.mode !== LINK || links === MAX_LINKS) return real;
    const target = catching(GitError, () => this.git("cat-file", "blob", entry.object).toString());
    return target instanceof GitError ? real : this.followed(path.resolve(path.dirname(real), target), links + 1);
  }

  /** What answers for a path that the commit does not. */
  private readonly otherFilesAt = memoize((file: string): FileSystem | undefined => {
    if (file === this.repository) return undefined;
    if (!isInWorkTree(this.repository, file)) return this.disk;
    const above = this.otherFilesAt(path.dirname(file));
    const entry = this.entryAt(file);
    if (above || (entry && entry.mode !== SUBMODULE) || gitDirectoryOf(file) === undefined) return above;
    this.isPinned &&= !!entry;
    return entry ? new CommitFiles(this.disk, file, entry.object, file) : this.disk;
  });

  private entryAt(file: string): TreeEntry | undefined {
    if (file === this.repository) return { mode: TREE, object: this.commit, name: "" };
    return isWithin(this.repository, file) ? this.listingOf(path.dirname(file))?.get(path.basename(file)) : undefined;
  }

  private listingOf(directory: string): Map<string, TreeEntry> | undefined {
    if (!this.listings.has(directory)) this.load(directory);
    return this.listings.get(directory);
  }

  private load(directory: string, ...options: string[]): void {
    const tree = this.entryAt(directory);
    const listing = tree?.mode === TREE && catching(GitError, () => this.git("ls-tree", "-z", ...options, tree.object));
    this.listings.set(directory, listing instanceof Buffer ? new Map() : undefined);
    for (const entry of listing instanceof Buffer ? treeEntriesIn(listing) : []) {
      const file = path.join(directory, entry.name);
      this.listings.get(path.dirname(file))?.set(path.basename(file), entry);
      if (entry.mode === TREE && options.length > 0) this.listings.set(file, new Map());
    }
  }

  /** @throws GitError */
  private git(...args: string[]): Buffer {
    const output = catching(GitError, () => git(this.repository, ...args));
    if (!(output instanceof GitError)) return output;
    this.whyUnread ??= `git does not have all of ${this.commit.slice(0, 12)}, as happens in a partial clone, and lucifmt fetches none of it. (${output.message})`;
    throw output;
  }
}

const KINDS: ReadonlyMap<string, EntryKind> = new Map([
  [TREE, "directory"],
  [SUBMODULE, "directory"],
  [LINK, "link"],
]);

/** The last commit that has changed any of some files, if there is one. */
export function lastCommitOf(repository: string, files: readonly string[]): string | undefined {
  const names = files.filter((file) => isWithin(repository, file)).map((file) => relativePath(repository, file));
  const input = ["HEAD", "--", ...names.filter((name) => !name.includes("\n")), ""].join("\n");
  const output = catching(GitError, () => gitWithInput(repository, ["rev-list", "-1", "--stdin"], input));
  return output instanceof GitError || names.length === 0 ? undefined : output.toString().trim() || undefined;
}
