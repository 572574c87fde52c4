import { type Ancestry, inside } from "../analysis/file-system.js";
import { Patterns } from "../config/patterns.js";
import { Source } from "../syntax/source.js";
import { compareStrings } from "../syntax/strings.js";
import { type Disk, readFile } from "./disk.js";

export interface Search {
  readonly disk: Disk;
  readonly ancestry: Ancestry;
  /** Like lucicfg, take every `*.star`, whatever `.gitignore` says. */
  readonly takesAll: boolean;
  readonly isExcluded: (file: string, isDirectory: boolean) => boolean;
}

export interface Found {
  /** Absolute. A file that several paths lead to is here once, under a path that is no link if there is one. */
  readonly files: string[];
  readonly unreadable: Map<string, string>;
}

/** Takes the files that are named, and searches the directories for `*.star`. Paths are absolute. */
export function findFiles(paths: readonly string[], search: Search): Found {
  const { disk } = search;
  const byRealPath = new Map<string, string>();
  const unreadable = new Map<string, string>();
  const take = (file: string): void => {
    const realPath = disk.realPath(file);
    const other = byRealPath.get(realPath);
    if (other === undefined || file === realPath || (other !== realPath && compareStrings(file, other) < 0))
      byRealPath.set(realPath, file);
  };

  const searchIn = (directory: string, inherited: readonly Patterns[]): void => {
    const entries = disk.entries(directory);
    if (entries instanceof Error)
      return void unreadable.set(directory, `Cannot read this directory: ${entries.message}.`);
    const holds = (name: string): boolean => !search.takesAll && entries.has(name);
    // A directory that is searched although a list ignores it was named, or taken back in by a nearer list.
    const kept = holds(".git") ? [] : inherited.filter((patterns) => !patterns.verdict(directory, true));
    const ignores = holds(".gitignore") ? [...kept, ...gitignoreOf(directory)] : kept;
    for (const [name, entry] of entries) {
      const isDirectory = entry.isDirectory();
      if (isDirectory ? !search.takesAll && (name === ".git" || name === "node_modules") : !name.endsWith(".star"))
        continue;
      const file = inside(directory, name);
      const isIgnored = ignores.reduce<boolean | undefined>(
        (verdict, patterns) => patterns.verdict(file, isDirectory) ?? verdict,
        undefined,
      );
      if (isIgnored || search.isExcluded(file, isDirectory)) continue;
      if (isDirectory) searchIn(file, ignores);
      else if (!entry.isSymbolicLink() || disk.kind(file) !== "directory") take(file);
    }
  };

  for (const named of new Set(paths)) {
    const isDirectory = search.ancestry.files.kind(named) === "directory";
    if (search.isExcluded(named, isDirectory)) continue;
    const above =
      isDirectory && !search.takesAll && search.ancestry.repositoryRoot(named)
        ? search.ancestry.of(named).slice(1)
        : [];
    if (isDirectory) searchIn(named, above.toReversed().flatMap(gitignoreOf));
    else take(named);
  }
  return { files: [...byRealPath.values()], unreadable };
}

function gitignoreOf(directory: string): Patterns[] {
  try {
    const patterns = Patterns.of(directory, Source.of(readFile(inside(directory, ".gitignore"))).text.split("\n"));
    return patterns ? [patterns] : [];
  } catch {
    return [];
  }
}
