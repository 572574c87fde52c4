import path from "node:path";
import { catching } from "../base/catching.js";
import { compareStrings } from "../base/order.js";
import type { Planner } from "../config/planner.js";
import { LEADS_OUT } from "../files/confined.js";
import type { FileSystem } from "../files/file-system.js";
import { GitError } from "../files/git.js";
import { GitIgnore } from "../files/git-ignore.js";
import { inside, isWithin } from "../files/paths.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";

export interface Found {
  /** Absolute. A file that several paths lead to is here once, under a path that is no link if there is one. */
  readonly files: string[];
  /** About what was skipped or could not be searched. */
  readonly findings: Finding[];
}

/** The locks of Emacs, and the metadata that macOS leaves beside a file on foreign disks and in archives. */
const CLUTTER = /^\.[#_]/;

/** Takes the files that are named, and searches the directories for Starlark. Paths are absolute. */
export function findFiles(paths: readonly string[], planner: Planner, asLucicfg: boolean): Found {
  const search = new Search(planner, asLucicfg);
  for (const named of new Set(paths)) search.takeNamed(named);
  return { files: [...search.byRealPath.values()], findings: [...search.findings.values()] };
}

class Search {
  readonly byRealPath = new Map<string, string>();
  readonly findings = new Map<string, Finding>();
  private readonly files: FileSystem;

  /** @param takesAll Like lucicfg, take every `*.star`, whatever git ignores. */
  constructor(
    private readonly planner: Planner,
    private readonly takesAll: boolean,
  ) {
    this.files = planner.ancestry.files;
  }

  takeNamed(named: string): void {
    const isDirectory = this.files.kind(named) === "directory";
    if (this.planner.filter.isExcluded(named, isDirectory)) return;
    if (!isDirectory) this.take(named, true);
    else this.searchIn(named, named, this.takesAll ? undefined : GitIgnore.at(this.planner.ancestry, named));
  }

  private searchIn(directory: string, named: string, ignore: GitIgnore | undefined): void {
    const { files, planner, takesAll } = this;
    const entries = files.list(directory);
    if (!entries) return this.note(directory, whyUnreadable(files, directory), true);
    const includes = planner.filter.inclusionIn(directory);
    for (const [name, kind] of entries) {
      const isDirectory = kind === "directory";
      if (isDirectory ? !takesAll && (name === ".git" || name === "node_modules") : CLUTTER.test(name)) continue;
      if (!isDirectory && !name.endsWith(".star") && !includes?.(inside(directory, name))) continue;
      const file = inside(directory, name);
      if (planner.filter.isExcluded(file, isDirectory) || this.isIgnored(ignore, file, isDirectory, named)) continue;
      if (isDirectory) this.searchIn(file, named, ignore?.enter(file));
      else if (kind === "link") this.takeLink(file, named);
      else this.take(file, false);
    }
  }

  private isIgnored(ignore: GitIgnore | undefined, file: string, isDirectory: boolean, named: string): boolean {
    const verdict = catching(GitError, () => ignore?.ignores(file, isDirectory));
    if (verdict instanceof GitError)
      this.note(
        named,
        `All that matches an ignore pattern is skipped, even if it is tracked: ${verdict.message}`,
        false,
      );
    return !!verdict;
  }

  private takeLink(link: string, named: string): void {
    const { files, planner } = this;
    const target = files.realPath(link);
    // A link that cannot be followed is its own real path.
    if (files.kind(link) === "directory" || target === inside(files.realPath(path.dirname(link)), path.basename(link)))
      return;
    const isLoose = planner.ancestry.repositoryRoot(path.dirname(link)) === undefined;
    if (!isLoose || this.takesAll || isWithin(files.realPath(named), target)) return this.take(link, false);
    this.note(
      link,
      "This link leads out of the directory that is searched, so it is skipped. Name it to follow it.",
      false,
    );
  }

  private take(file: string, isNamed: boolean): void {
    if (this.planner.leadsOut(file)) return this.note(file, LEADS_OUT, isNamed && !this.takesAll);
    const reason = this.files.kind(file) === "missing" ? undefined : this.planner.filter.whyNotStarlark(file);
    if (reason !== undefined) return this.note(file, reason, false);
    const realPath = this.files.realPath(file);
    const other = this.byRealPath.get(realPath);
    if (other === undefined || file === realPath || (other !== realPath && compareStrings(file, other) < 0))
      this.byRealPath.set(realPath, file);
  }

  private note(file: string, message: string, failsRun: boolean): void {
    if (!this.findings.get(file)?.actionable) this.findings.set(file, wholeFileFinding(file, "io", message, failsRun));
  }
}

function whyUnreadable(files: FileSystem, directory: string): string {
  const error = catching(Error, () => files.read(directory));
  return error instanceof Error ? error.message : "Cannot read this directory.";
}
