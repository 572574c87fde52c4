import path from "node:path";
import { catching } from "../../base/catching.js";
import { UsageError } from "../../base/usage-error.js";
import { isLink } from "../../files/disk.js";
import { differencesFrom } from "../../files/git-differences.js";
import { ABSENT, git, gitDirectoryOf, GitError, gitList, LINK, SUBMODULE } from "../../files/git.js";
import type { Overlaid } from "../../files/overlay.js";
import { isWithin, relativePath } from "../../files/paths.js";
import { mergeBase } from "./commits.js";

/** How the work trees differ from a merge base, uncommitted and untracked files and those of submodules included. */
export class Changes {
  /** Each changed file by its real path, with its content at the base. */
  readonly files = new Map<string, Overlaid>();
  /** Directories that are new as a whole, or whose earlier state is not available. */
  readonly directories: string[] = [];
  /** Whether a link has changed, so that any path through one may lead somewhere else now. */
  hasChangedLink = false;
  /** Why the earlier content of some file could not be read, if that was tried and has failed. */
  whyUnread: string | undefined;

  /** @throws UsageError */
  constructor(repositories: Iterable<string>, ref: string) {
    try {
      for (const repository of repositories) this.compare(repository, mergeBase(repository, ref));
    } catch (error) {
      throw error instanceof GitError ? new UsageError(`--since: ${error.message}`) : error;
    }
  }

  has(file: string): boolean {
    return this.files.has(file) || this.directories.some((directory) => isWithin(directory, file));
  }

  /** Whether `files` is enough to rebuild the whole tree as it was at the base. */
  get isComplete(): boolean {
    return !this.hasChangedLink && this.directories.length === 0;
  }

  private compare(repository: string, base: string): void {
    for (const { file, before, now, object } of differencesFrom(repository, base)) {
      this.hasChangedLink ||= before === LINK || now === LINK;
      if (before === SUBMODULE && now === SUBMODULE) this.compareSubmodule(file, object);
      else if (before === SUBMODULE || now === SUBMODULE) this.directories.push(file);
      else this.files.set(file, before === ABSENT ? undefined : () => this.read(repository, object, file));
    }
    for (const name of gitList(repository, "ls-files", "--others", "--exclude-standard")) {
      const file = path.resolve(repository, name);
      // git lists a repository that it does not track as one directory.
      if (name.endsWith("/")) this.directories.push(file);
      else if (!this.files.has(file)) this.files.set(file, undefined);
      this.hasChangedLink ||= isLink(file);
    }
  }

  private read(repository: string, object: string, file: string): Buffer {
    const content = catching(GitError, () => git(repository, "cat-file", "blob", object));
    if (!(content instanceof GitError)) return content;
    const name = relativePath(repository, file);
    this.whyUnread ??= `git does not have the earlier content of ${name}, as happens in a partial clone, and lucifmt fetches no blobs. Run \`git diff\` against that ref once, or clone without \`--filter\`. (${content.message})`;
    throw content;
  }

  private compareSubmodule(directory: string, base: string): void {
    const failure = gitDirectoryOf(directory) === undefined || catching(GitError, () => this.compare(directory, base));
    if (failure) this.directories.push(directory);
  }
}

/** A text that changes when the merge base of a ref with HEAD does, in the repository of any of these directories. */
export function stateOfBases(directories: readonly string[], ref: string): string {
  return directories.map((directory) => String(catching(GitError, () => mergeBase(directory, ref)))).join("\n");
}
