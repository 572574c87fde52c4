import path from "node:path";
import { catching } from "../base/catching.js";
import type { Ancestry } from "./ancestry.js";
import { textIfReadable } from "./disk.js";
import type { FileSystem } from "./file-system.js";
import { gitDirectoryOf, GitError, gitList } from "./git.js";
import { inside, relativePath } from "./paths.js";
import { Patterns, verdictOf } from "./patterns.js";

/** What git ignores among the entries of one directory. A search takes a new one for each directory that it enters. */
export class GitIgnore {
  private constructor(
    private readonly files: FileSystem,
    private readonly repository: Repository | undefined,
    /** From the weakest to the strongest. */
    private readonly lists: readonly Patterns[],
    private readonly isInIgnoredDirectory: boolean,
  ) {}

  /** For a directory that the user has named. It is searched even if git ignores it. */
  static at(ancestry: Ancestry, directory: string): GitIgnore {
    const { files } = ancestry;
    const chain = ancestry.repositoryRoot(directory) === undefined ? [directory] : ancestry.of(directory).toReversed();
    return chain.reduce(
      (above, each) => {
        const lists = above.matches(each, true) ? above.lists.filter((list) => !list.verdict(each, true)) : above.lists;
        return new GitIgnore(files, above.repository, lists, false).enter(each);
      },
      new GitIgnore(files, undefined, [], false),
    );
  }

  enter(directory: string): GitIgnore {
    const entries = this.files.list(directory);
    const own = entries?.has(".git") ? new Repository(directory) : undefined;
    const repository = own ?? this.repository;
    const isIgnored = !own && this.matches(directory, true);
    const lists = own?.lists ?? (isIgnored ? [] : this.lists.map((list) => list.entering(directory)));
    // git does not follow a `.gitignore` that is a link.
    const text = entries?.get(".gitignore") === "file" ? this.textOf(inside(directory, ".gitignore")) : "";
    return new GitIgnore(this.files, repository, [...lists, ...listIn(text, directory, repository)], isIgnored);
  }

  /** @throws GitError if a pattern matches and git cannot say whether the path is tracked all the same. */
  ignores(file: string, isDirectory: boolean): boolean {
    return this.matches(file, isDirectory) && !this.repository?.tracksIgnored(file);
  }

  /** Through the file system of the run, so that `--watch` notices a change. An unreadable file counts as empty. */
  private textOf(file: string): string {
    const content = catching(Error, () => this.files.read(file));
    return content instanceof Error ? "" : Buffer.from(content).toString();
  }

  private matches(file: string, isDirectory: boolean): boolean {
    return this.isInIgnoredDirectory || !!verdictOf(this.lists, file, isDirectory);
  }
}

/** What git knows beyond the `.gitignore` files. */
class Repository {
  readonly lists: readonly Patterns[];
  readonly ignoresCase: boolean;
  private readonly gitDirectory: string | undefined;
  private tracked: ReadonlySet<string> | GitError | undefined;

  constructor(private readonly root: string) {
    this.gitDirectory = gitDirectoryOf(root);
    const settings = this.gitDirectory === undefined ? new Map<string, string>() : settingsOf(root);
    this.ignoresCase = /^(?:true|yes|on|1|)$/i.test(settings.get("core.ignorecase") ?? "false");
    const { XDG_CONFIG_HOME, HOME, USERPROFILE } = process.env;
    const usual = path.join(XDG_CONFIG_HOME || path.join(HOME ?? USERPROFILE ?? root, ".config"), "git", "ignore");
    const personal = path.resolve(root, settings.get("core.excludesfile") ?? usual);
    const local = path.join(this.gitDirectory ?? inside(root, ".git"), "info", "exclude");
    this.lists = [personal, local].flatMap((file) => listIn(textIfReadable(file) ?? "", root, this));
  }

  /** Whether a path that the patterns match is tracked, or is a directory that holds such a path. */
  tracksIgnored(file: string): boolean {
    if (this.gitDirectory === undefined) return false;
    this.tracked ??= catching(GitError, () => {
      const names = gitList(this.root, "ls-files", "--cached", "--ignored", "--exclude-standard");
      return new Set(names.flatMap((name) => name.split("/").map((_, at, all) => all.slice(0, at + 1).join("/"))));
    });
    if (this.tracked instanceof GitError) throw this.tracked;
    return this.tracked.has(relativePath(this.root, file));
  }
}

function settingsOf(root: string): Map<string, string> {
  const wanted = "^core\\.(excludesfile|ignorecase)$";
  // git also fails if neither is set.
  const found = catching(GitError, () => gitList(root, "config", "--path", "--get-regexp", wanted));
  const pairs = found instanceof GitError ? [] : found.map((item) => item.split("\n"));
  return new Map(pairs.map(([key = "", value = ""]) => [key, value]));
}

function listIn(text: string, directory: string, repository: Repository | undefined): Patterns[] {
  const lines = text.replace(/^\ufeff/, "").split(/\r?\n/);
  return lines.some((line) => /^[^#]/.test(line)) ? [new Patterns(directory, lines, repository?.ignoresCase)] : [];
}
