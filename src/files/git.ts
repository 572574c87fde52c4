import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { loadPackage } from "../base/packages.js";
import { shortened } from "../base/wording.js";
import { decodeName, realPathOf, textIfReadable } from "./disk.js";
import { inside, isWithin } from "./paths.js";

const PROGRAM = process.platform === "win32" ? "git.exe" : "git";

/** git could not be run, or it failed. The message is the cause. */
export class GitError extends Error {}

/** Runs a command of git that only reads. @throws GitError */
export function git(repository: string, ...args: string[]): Buffer {
  return gitWithInput(repository, args, "");
}

/** @throws GitError */
export function gitWithInput(repository: string, args: readonly string[], input: string): Buffer {
  const { program, env } = gitProcess(repository);
  // A partial clone must not fetch, and no hook of the repository must run.
  const { error, status, stdout, stderr } = loadPackage("node:child_process").spawnSync(
    program,
    ["-c", "core.fsmonitor=false", "--literal-pathspecs", ...args],
    {
      cwd: repository,
      env: { ...env, GIT_NO_LAZY_FETCH: "1", GIT_ALLOW_PROTOCOL: "none" },
      input,
      maxBuffer: Infinity,
    },
  );
  if (error) throw new GitError(`git could not be run (${error.message})`);
  if (status !== 0) throw new GitError(`git ${args[0]} failed in ${repository}: ${reasonIn(stderr)}`);
  return stdout;
}

/** How to start the user's git. @param tree The files that are checked, none of which must be run. @throws GitError */
export function gitProcess(tree: string): { program: string; env: NodeJS.ProcessEnv } {
  const env: NodeJS.ProcessEnv = { ...process.env, GIT_OPTIONAL_LOCKS: "0" };
  // In a hook, git sets these for the repository of the hook, which need not be this one.
  for (const name of ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_OBJECT_DIRECTORY"])
    delete env[name];
  const directories = trustedSearchPath(tree);
  const program = directories.map((directory) => path.join(directory, PROGRAM)).find(isExecutable);
  if (program === undefined) throw new GitError("git could not be run (it is not on the PATH)");
  env[Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH"] = directories.join(path.delimiter);
  return { program, env };
}

/** All that git has said, on one line. Its advice comes after the error. */
export function reasonIn(stderr: Buffer | string): string {
  return shortened(
    stderr
      .toString()
      .trim()
      .replace(/\s*\n\s*/g, " "),
    1000,
  );
}

/**
 * The directories of the PATH in which the checked tree cannot have put a program. Started by its bare name, git would
 * also be looked for in the working directory: always on Windows, and elsewhere through a relative entry.
 */
function trustedSearchPath(repository: string): string[] {
  const tree = realPathOf(repository);
  const isInTree = (directory: string): boolean => tree !== path.dirname(tree) && isWithin(tree, realPathOf(directory));
  const entries = (process.env.PATH ?? "").split(path.delimiter).map((entry) => entry.replace(/^"(.*)"$/, "$1"));
  return entries.filter((directory) => path.isAbsolute(directory) && !isInTree(directory));
}

function isExecutable(file: string): boolean {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** The items that a command prints with `-z`. @throws GitError */
export function gitList(repository: string, command: string, ...args: string[]): string[] {
  const items = git(repository, command, "-z", ...args)
    .toString("latin1")
    .split("\0");
  return items.slice(0, -1).map((item) => decodeName(Buffer.from(item, "latin1")));
}

/** Where git keeps what all work trees of a repository share, or undefined if this is no repository to git. */
export function gitDirectoryOf(repository: string): string | undefined {
  const pointer = (file: string, prefix: string): string | undefined => {
    const text = textIfReadable(file);
    return text?.startsWith(prefix) ? path.resolve(path.dirname(file), text.slice(prefix.length).trim()) : undefined;
  };
  const own = pointer(inside(repository, ".git"), "gitdir:") ?? inside(repository, ".git");
  return fs.existsSync(inside(own, "HEAD")) ? (pointer(inside(own, "commondir"), "") ?? own) : undefined;
}

/** The paths that git has but has not checked out: what a sparse checkout leaves out, and submodules. */
export function pathsLeftOut(repository: string): string[] {
  if (gitDirectoryOf(repository) === undefined) return [];
  const entries = catching(GitError, () => gitList(repository, "ls-files", "-t", "--stage"));
  // If git cannot tell, anything may have been left out.
  if (entries instanceof GitError) return [repository];
  return entries.flatMap((entry) =>
    /^(?:S |. 160000)/.test(entry) ? [path.join(repository, entry.slice(entry.indexOf("\t") + 1))] : [],
  );
}

/** The files that git tracks, or undefined if git cannot tell. */
export function trackedFiles(repository: string): Set<string> | undefined {
  const names = gitDirectoryOf(repository) && catching(GitError, () => gitList(repository, "ls-files"));
  return Array.isArray(names) ? new Set(names.map((name) => path.join(repository, name))) : undefined;
}

/** The modes that git gives what is no plain file. */
export const [TREE, LINK, SUBMODULE, ABSENT] = ["040000", "120000", "160000", "000000"];

export interface TreeEntry {
  readonly mode: string;
  readonly object: string;
  readonly name: string;
}

/** Reads what `ls-tree -z` prints. */
export function treeEntriesIn(listing: Buffer): TreeEntry[] {
  const matches = listing.toString("latin1").matchAll(/(\d+) \w+ (\w+)\t([^\0]*)\0/g);
  return Array.from(matches, ([, mode = "", object = "", name = ""]) => ({
    mode,
    object,
    name: decodeName(Buffer.from(name, "latin1")),
  }));
}

/** Whether some bytes are the blob of that name. */
export function isBlob(content: Uint8Array, object: string): boolean {
  const hash = loadPackage("node:crypto").createHash(object.length === 40 ? "sha1" : "sha256");
  return hash.update(`blob ${content.length}\0`).update(content).digest("hex") === object;
}
