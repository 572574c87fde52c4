import path from "node:path";
import { type Ancestry, isWithin } from "../analysis/file-system.js";
import { loadPackage } from "../packages.js";
import { UsageError } from "./usage-error.js";

/** Those of the files, which were found under the named paths, that `--since` keeps. */
export function changedSince(
  ref: string,
  files: readonly string[],
  named: readonly string[],
  ancestry: Ancestry,
): string[] {
  const { kind } = ancestry.files;
  const repositoryOf = (each: string): string | undefined =>
    ancestry.repositoryRoot(kind(each) === "directory" ? each : path.dirname(each));
  // A directory outside any repository may hold several checkouts.
  const repositories = new Set(
    named.flatMap((each) => repositoryOf(each) ?? files.filter((file) => isWithin(each, file)).map(repositoryOf)),
  );
  const changed = new Set(
    [...repositories].flatMap((repository) => {
      if (repository === undefined) throw new UsageError("--since works only on files inside a git repository.");
      return changedFiles(repository, ref);
    }),
  );
  // A misspelt path must still be reported.
  return files.filter((file) => changed.has(file) || (named.includes(file) && kind(file) === "missing"));
}

/** The files of a repository that differ from its merge base with `ref`, uncommitted and untracked ones included. */
function changedFiles(repository: string, ref: string): string[] {
  const git = (...args: string[]): { output: string; failure: string | undefined } => {
    // A partial clone must not fetch, and no hook of the repository must run.
    const env = { ...process.env, GIT_OPTIONAL_LOCKS: "0", GIT_NO_LAZY_FETCH: "1" };
    const options = { cwd: repository, env, encoding: "utf8", maxBuffer: Infinity } as const;
    const { error, status, stdout, stderr } = loadPackage("node:child_process").spawnSync(
      "git",
      ["-c", "core.fsmonitor=false", ...args],
      options,
    );
    if (error) throw new UsageError(`--since needs git, which could not be run: ${error.message}.`);
    return { output: stdout, failure: status === 0 ? undefined : (stderr.trim().split("\n")[0] ?? "") };
  };
  const must = (...args: string[]): string => {
    const { output, failure } = git(...args);
    if (failure !== undefined) throw new UsageError(`--since: git ${args[0]} failed in ${repository}: ${failure}`);
    return output;
  };

  const isShallow = must("rev-parse", "--is-shallow-repository").trim() === "true";
  const hint = isShallow
    ? " The clone is shallow: fetch that ref and more history, as with `git fetch --unshallow`."
    : "";
  const commit = git("rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`);
  if (commit.failure !== undefined)
    throw new UsageError(`--since: there is no commit \`${ref}\` in ${repository}.${hint}`);
  const base = git("merge-base", commit.output.trim(), "HEAD");
  if (base.failure !== undefined)
    throw new UsageError(`--since: \`${ref}\` and HEAD have no commit in common in ${repository}.${hint}`);
  const changed = must("diff", "--name-only", "-z", "--no-renames", "--diff-filter=d", base.output.trim(), "--");
  const untracked = must("ls-files", "-z", "--others", "--exclude-standard");
  return (changed + untracked)
    .split("\0")
    .filter(Boolean)
    .map((name) => path.join(repository, name));
}
