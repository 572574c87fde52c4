import { catching } from "../../base/catching.js";
import { git, GitError } from "../../files/git.js";

// From the refs that a user types to commits.

/** @throws GitError */
export function commitAt(repository: string, ref: string): string {
  const commit = catching(GitError, () =>
    lineOf(repository, "rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`),
  );
  if (commit instanceof GitError)
    throw new GitError(`there is no commit \`${ref}\` in ${repository}.${hintOnDepth(repository)}`);
  return commit;
}

/** @throws GitError */
export function mergeBase(repository: string, ref: string, other = "HEAD"): string {
  const commits = [commitAt(repository, ref), commitAt(repository, other)];
  const base = catching(GitError, () => lineOf(repository, "merge-base", ...commits));
  if (base instanceof GitError)
    throw new GitError(`\`${ref}\` and ${other} have no commit in common in ${repository}.${hintOnDepth(repository)}`);
  return base;
}

/** `REF` is its merge base with HEAD, against the working tree. `A..B` and `A...B` are as in `git diff`. @throws GitError */
export function commitsIn(repository: string, range: string): { before: string; after: string | undefined } {
  const [, from, dots, to] = /^(.*?)(\.\.\.?)(.*)$/s.exec(range) ?? [];
  if (!dots) return { before: mergeBase(repository, range), after: undefined };
  const [first, second] = [from || "HEAD", to || "HEAD"];
  return {
    before: dots === ".." ? commitAt(repository, first) : mergeBase(repository, first, second),
    after: commitAt(repository, second),
  };
}

/** @throws GitError, with git's own advice if it does not take the repository at all. */
function hintOnDepth(repository: string): string {
  const isShallow = lineOf(repository, "rev-parse", "--is-shallow-repository") === "true";
  return isShallow ? " The clone is shallow: fetch that ref and more history, as with `git fetch --unshallow`." : "";
}

function lineOf(repository: string, ...args: string[]): string {
  return git(repository, ...args)
    .toString()
    .trim();
}
