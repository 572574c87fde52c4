import fs from "node:fs";
import path from "node:path";
import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import { MAX_UNPACKED_SIZE, zip, type ArchiveEntry } from "../../files/archives.js";
import { fetchedDirectory } from "../../files/cache-directories.js";
import { causeOf, statsOf } from "../../files/disk.js";
import { git, GitError, gitWithInput, LINK, SUBMODULE, treeEntriesIn } from "../../files/git.js";
import { zipOf } from "../../files/package-cache.js";
import { urlOf, type RemoteSource } from "../../files/remote-source.js";
import { safeWrite } from "../../files/safe-write.js";
import { PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import { remoteGit, type Downloading } from "./remote-git.js";

// Downloads one revision of one package with the user's git. This is the only code that uses the network.

const DAY = 86_400_000;

export class FetchError extends Error {}

/** Puts the package into the cache as one zip, which appears whole or not at all. @throws FetchError */
export async function download(source: RemoteSource, options: Downloading): Promise<void> {
  const cache = fetchedDirectory();
  if (cache === undefined) throw new FetchError("there is no cache directory. Set LUCIFMT_CACHE_DIR");
  requirePlain(source);
  let clone: string | undefined;
  try {
    fs.mkdirSync(cache, { recursive: true, mode: 0o700 });
    removeAbandoned(cache);
    clone = fs.mkdtempSync(path.join(cache, "fetching-"));
    const archive = zip(await entriesOf(source, clone, options));
    const target = zipOf(cache, source);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    safeWrite(target, archive, undefined);
  } catch (error) {
    throw new FetchError(causeOf(error));
  } finally {
    if (clone !== undefined) fs.rmSync(clone, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Nothing in a `PACKAGE.star` may become another host, a path or an option. */
function requirePlain({ host, repo, revision }: RemoteSource): void {
  if (!/^[a-z0-9][a-z0-9-]*$/i.test(host)) throw new FetchError(`${quoted(host)} is not the name of a host`);
  if (!/^\w[\w.+-]*(?:\/\w[\w.+-]*)*$/.test(repo))
    throw new FetchError(`${quoted(repo)} is not the path of a repository`);
  if (!/^\w[\w.-]*$/.test(revision)) throw new FetchError(`${quoted(revision)} is not the name of a commit`);
}

/** Clones that a killed process has left behind. */
function removeAbandoned(cache: string): void {
  for (const name of fs.readdirSync(cache).filter((each) => each.startsWith("fetching-"))) {
    const clone = path.join(cache, name);
    if (Date.now() - (statsOf(clone)?.mtimeMs ?? Infinity) > DAY) fs.rmSync(clone, { recursive: true, force: true });
  }
}

/** Takes the commit without its blobs, if the server allows, and then the blobs of the package's directory. */
async function entriesOf(source: RemoteSource, clone: string, options: Downloading): Promise<ArchiveEntry[]> {
  const local = (...args: string[]): Buffer => git(clone, "--git-dir=.", ...args);
  const fetch = (wanted: readonly string[], ...flags: string[]): Promise<void> =>
    remoteGit(
      clone,
      [
        "--git-dir=.",
        "-c",
        "fetch.negotiationAlgorithm=noop",
        "-c",
        "gc.auto=0",
        "-c",
        "maintenance.auto=false",
        "fetch",
        "--progress",
        "--no-tags",
        "--recurse-submodules=no",
        "--filter=blob:none",
        "--stdin",
        ...flags,
        "origin",
      ],
      wanted.join("\n"),
      options,
    );
  git(clone, "init", "--quiet", "--bare", "--template=");
  local("config", "remote.origin.url", urlOf(source));
  await fetch([source.revision], "--depth=1");
  const directory = source.path === "." ? "" : source.path;
  const tree = catching(GitError, () =>
    local("rev-parse", "--verify", "--quiet", `FETCH_HEAD:${directory}`).toString().trim(),
  );
  const entries =
    tree instanceof GitError
      ? []
      : treeEntriesIn(local("ls-tree", "-r", "-z", tree)).filter(({ mode }) => mode !== SUBMODULE);
  if (tree instanceof GitError || !entries.some(({ name }) => name === PACKAGE_FILE))
    throw new FetchError(`that commit has no ${path.posix.join(directory, PACKAGE_FILE)}`);
  const missing = local("rev-list", "--objects", "--missing=print", tree)
    .toString()
    .match(/(?<=^\?)\w+/gm);
  if (missing) await fetch(missing);
  const blobs = blobsOf(
    clone,
    entries.map(({ object }) => object),
  );
  return entries.map(({ name, mode }, index) => ({
    name: path.posix.join(directory, name),
    isLink: mode === LINK,
    read: () => blobs[index],
  }));
}

function blobsOf(clone: string, objects: readonly string[]): Buffer[] {
  const batch = (option: string): Buffer =>
    gitWithInput(clone, ["--git-dir=.", "cat-file", option], `${objects.join("\n")}\n`);
  const sizes = batch("--batch-check=%(objectsize)").toString().trim().split("\n").map(Number);
  if (sizes.some(Number.isNaN)) throw new FetchError("the server has not sent all of its files");
  if (sizes.reduce((sum, size) => sum + size, 0) > MAX_UNPACKED_SIZE)
    throw new FetchError("it is too large for lucifmt, which takes 128 MiB. Name a checkout of it with `--package`");
  // Each blob stands between two line feeds.
  const all = batch("--batch=");
  let end = -1;
  return sizes.map((size) => {
    const start = end + 2;
    end = start + size;
    return all.subarray(start, end);
  });
}
