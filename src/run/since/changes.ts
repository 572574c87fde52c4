import path from "node:path";
import { catching } from "../../base/catching.js";
import { UsageError } from "../../base/usage-error.js";
import { isLink } from "../../files/disk.js";
import { git, gitDirectoryOf, GitError, gitList } from "../../files/git.js";
import type { Overlaid } from "../../files/overlay.js";
import { isWithin } from "../../files/paths.js";

const [LINK, SUBMODULE, ABSENT] = ["120000", "160000", "000000"];

/** How the work trees differ from a merge base, uncommitted and untracked files and those of submodules included. */
export class Changes {
  /** Each changed file by its real path, with its content at the base. */
  readonly files = new Map<string, Overlaid>();
  /** Directories that are new as a whole, or whose earlier state is not at hand. */
  readonly directories: string[] = [];
  /** Whether a link has changed, so that any path through one may lead somewhere else now. */
  hasChangedLink = false;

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
    const options = ["--raw", "--no-abbrev", "--no-renames", "--no-relative", "--ignore-submodules=none"];
    const items = gitList(repository, "diff", ...options, base, "--");
    for (let index = 0; index < items.length; index += 2) {
      const [before, now, object = ""] = items[index]?.slice(1).split(" ") ?? [];
      const file = path.join(repository, items[index + 1] ?? "");
      this.hasChangedLink ||= before === LINK || now === LINK;
      if (before === SUBMODULE && now === SUBMODULE) this.compareSubmodule(file, object);
      else if (before === SUBMODULE || now === SUBMODULE) this.directories.push(file);
      else this.files.set(file, before === ABSENT ? undefined : () => git(repository, "cat-file", "blob", object));
    }
    for (const name of gitList(repository, "ls-files", "--others", "--exclude-standard")) {
      const file = path.resolve(repository, name);
      // git lists a repository that it does not track as one directory.
      if (name.endsWith("/")) this.directories.push(file);
      else if (!this.files.has(file)) this.files.set(file, undefined);
      this.hasChangedLink ||= isLink(file);
    }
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

function mergeBase(repository: string, ref: string): string {
  const line = (...args: string[]): string =>
    git(repository, ...args)
      .toString()
      .trim();
  const isShallow = line("rev-parse", "--is-shallow-repository") === "true";
  const hint = isShallow
    ? " The clone is shallow: fetch that ref and more history, as with `git fetch --unshallow`."
    : "";
  const commit = catching(GitError, () =>
    line("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`),
  );
  if (commit instanceof GitError) throw new GitError(`there is no commit \`${ref}\` in ${repository}.${hint}`);
  const base = catching(GitError, () => line("merge-base", commit, "HEAD"));
  if (base instanceof GitError)
    throw new GitError(`\`${ref}\` and HEAD have no commit in common in ${repository}.${hint}`);
  return base;
}
