// Which tracked files differ from a commit. `git diff` would rewrite the index, and overlooks what it is told to.
import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { encodeName, statsOf } from "./disk.js";
import { ABSENT, GitError, gitList, gitWithInput, isBlob, SUBMODULE } from "./git.js";
import { relativePath } from "./paths.js";

export interface Difference {
  /** Absolute. */
  readonly file: string;
  /** Its mode in the commit, and now. */
  readonly before: string;
  readonly now: string;
  /** What the commit has there. */
  readonly object: string;
}

/** @throws GitError */
export function differencesFrom(repository: string, commit: string): Difference[] {
  const items = gitList(
    repository,
    "diff-index",
    "--raw",
    "--no-abbrev",
    "--no-renames",
    "--ignore-submodules=none",
    commit,
    "--",
  );
  const suspects = new Map<string, Difference>();
  for (let index = 0; index < items.length; index += 2) {
    const [before = "", now = "", object = ""] = items[index]?.slice(1).split(" ") ?? [];
    const file = path.join(repository, items[index + 1] ?? "");
    suspects.set(file, { file, before, now, object });
  }
  for (const each of overlooked(repository)) suspects.set(each.file, { ...each, ...suspects.get(each.file) });
  return withOtherContent(repository, [...suspects.values()]);
}

/** The files under `assume-unchanged` or `skip-worktree`, but for those that a sparse checkout leaves out. */
function overlooked(repository: string): Difference[] {
  return gitList(repository, "ls-files", "-v", "--stage").flatMap((entry) => {
    const [, tag, mode = "", object = "", name = ""] = /^([Sa-z]) (\d+) (\w+) \d\t(.*)$/s.exec(entry) ?? [];
    if (tag === undefined || mode === SUBMODULE) return [];
    const file = path.join(repository, name);
    const isThere = statsOf(file) !== undefined;
    if (!isThere && tag.toUpperCase() === "S") return [];
    return [{ file, before: mode, now: isThere ? mode : ABSENT, object }];
  });
}

/** git goes by timestamps, so a file that was only touched is among the suspects. */
function withOtherContent(repository: string, suspects: readonly Difference[]): Difference[] {
  const alike = suspects.filter(({ before, now }) => before === now && now !== SUBMODULE);
  const plain = alike.filter(({ file }) => statsOf(file)?.isFile());
  const names = plain.map(({ file }) => `${quotedForGit(relativePath(repository, file))}\n`).join("");
  const hashed = names && catching(GitError, () => gitWithInput(repository, ["hash-object", "--stdin-paths"], names));
  // If a file cannot be read, all count as changed, and checking that one will say why.
  const objects = hashed instanceof GitError ? [] : hashed.toString().split("\n");
  const same = new Set([
    ...plain.filter(({ object }, index) => object === objects[index]),
    ...alike.filter(isSameLink),
  ]);
  return suspects.filter((each) => !same.has(each));
}

/** `hash-object` would follow the link. */
function isSameLink({ file, object }: Difference): boolean {
  if (!statsOf(file)?.isSymbolicLink()) return false;
  return isBlob(fs.readlinkSync(encodeName(file), "buffer"), object);
}

function quotedForGit(name: string): string {
  return `"${Array.from(Buffer.from(encodeName(name)), (byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("")}"`;
}
