import path from "node:path";
import { loadPackage } from "../packages.js";
import { UsageError } from "./usage-error.js";

/** The files of a repository that differ from its merge base with `ref`, uncommitted and untracked ones included. */
export function changedFiles(repository: string, ref: string): string[] {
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
