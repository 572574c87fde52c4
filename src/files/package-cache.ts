// The remote packages that lucicfg has downloaded. Its cache is only read, and nothing is ever fetched.

import { createHash } from "node:crypto";
import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { loadPackage } from "../base/packages.js";
import { type Content, type FileSystem, MAX_FILE_SIZE, sortedEntries, TOO_LARGE } from "./file-system.js";
import { git, GitError } from "./git.js";
import { absolutePath, inside, isWithin, relativePath } from "./paths.js";

/** Where a remote package lies: in a directory of a repository on `googlesource.com`, at one revision. */
export interface RemoteSource {
  readonly host: string;
  readonly repo: string;
  readonly path: string;
  readonly revision: string;
}

/** Where a package lies, or why it cannot be read, as that goes on after its name. */
export type Whereabouts = { readonly root: string } | { readonly whyNot: string };

/** The files of a zip or a commit, by their paths with `/`. Each can be read, unless it has not been downloaded. */
type Archive = ReadonlyMap<string, () => Content | undefined>;

const NOT_AT_HAND = { whyNot: "is not at hand" };

/** `remote_gitiles/REPOSITORY/DIRECTORY@REVISION.zip` or `remote_git/REPOSITORY/@REVISION`, and a path inside that. */
const IN_ARCHIVE = /^(remote_gitiles\/([\w-]+)\/[\w-]+@([^/]+)\.zip|remote_git\/([\w-]+)\/@([\da-f]+))(?:\/(.*))?$/s;

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url");
}

/** As Go's `os.UserCacheDir` finds it. */
export function lucicfgCacheDirectory(): string | undefined {
  const { LUCICFG_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME, HOME } = process.env;
  if (LUCICFG_CACHE_DIR) return absolutePath(".", LUCICFG_CACHE_DIR);
  const usual =
    process.platform === "darwin" ? HOME && `${HOME}/Library/Caches` : XDG_CACHE_HOME || (HOME && `${HOME}/.cache`);
  const base = process.platform === "win32" ? LOCALAPPDATA : usual;
  return base && path.isAbsolute(base) ? absolutePath(base, "lucicfg") : undefined;
}

interface PlaceInArchive {
  readonly archive: string;
  readonly repository: string;
  readonly revision: string;
  /** The path inside the repository. */
  readonly entry: string;
}

/** Undefined if the file is not in a zip or clone of lucicfg's cache. */
function placeInArchive(cache: string | undefined, file: string): PlaceInArchive | undefined {
  const match = cache !== undefined && isWithin(cache, file) && IN_ARCHIVE.exec(relativePath(cache, file));
  if (!match) return undefined;
  const [, archive = "", ofZip, zipRevision, ofClone = "", commit = "", entry = ""] = match;
  return { archive: path.join(cache, archive), repository: ofZip ?? ofClone, revision: zipRevision ?? commit, entry };
}

/** For reports. The full path of a file in an archive is made of hashes, and no other program can open it. */
export function shortPathInCache(file: string): string | undefined {
  const place = placeInArchive(lucicfgCacheDirectory(), file);
  return place && `<lucicfg's cache>/${place.entry}`;
}

/** A file system in which each zip in lucicfg's cache, and each commit of a clone there, is a directory. */
export class PackageCache implements FileSystem {
  private readonly directory = lucicfgCacheDirectory();

  constructor(private readonly files: FileSystem) {}

  find({ host, repo, path: directory, revision }: RemoteSource): Whereabouts {
    return this.findIn(hashOf(`https://${host}.googlesource.com/${repo}`), directory, revision);
  }

  /** A local dependency of a package in the cache. Undefined if the package is not in the cache. */
  findBeside(root: string, relative: string): Whereabouts | undefined {
    const place = this.locate(root);
    return place && this.findIn(place.repository, path.posix.join(place.entry, relative), place.revision);
  }

  holds(file: string): boolean {
    return !!this.locate(file);
  }

  readonly kind: FileSystem["kind"] = (file) => {
    const place = this.locate(file);
    if (!place) return this.files.kind(file);
    const read = this.entriesAt(place.archive).get(place.entry);
    if (read) return read() === undefined ? "unknown" : "file";
    return this.list(file)?.size ? "directory" : "missing";
  };

  readonly list: FileSystem["list"] = (directory) => {
    const place = this.locate(directory);
    if (!place) return this.files.list(directory);
    const prefix = place.entry && `${place.entry}/`;
    const below = [...this.entriesAt(place.archive).keys()].filter((name) => name.startsWith(prefix));
    const parts = below.map((name) => name.slice(prefix.length).split("/"));
    return sortedEntries(parts.map(([name = "", more]) => [name, more === undefined ? "file" : "directory"]));
  };

  readonly read: FileSystem["read"] = (file) => {
    const place = this.locate(file);
    const content = place ? this.entriesAt(place.archive).get(place.entry)?.() : this.files.read(file);
    if (content === undefined) throw new Error("Cannot read this: it is not in lucicfg's cache.");
    return content;
  };

  readonly realPath: FileSystem["realPath"] = (file) => (this.holds(file) ? file : this.files.realPath(file));

  readonly isKnownToLack = (directory: string, name: string): boolean => !!this.files.isKnownToLack?.(directory, name);

  private findIn(repository: string, written: string, revision: string): Whereabouts {
    const directory = written.replace(/^\.$|\/$/, "");
    // The revision may be any text, and must not become a path.
    if (this.directory === undefined || /[/\\\0]/.test(revision) || /^\.\.(?:\/|$)/.test(directory)) return NOT_AT_HAND;
    const zip = path.join(this.directory, "remote_gitiles", repository, `${hashOf(directory)}@${revision}.zip`);
    const commit = /^[\da-f]{40,64}$/.test(revision)
      ? [path.join(this.directory, "remote_git", repository, `@${revision}`)]
      : [];
    const roots = [zip, ...commit].map((archive) => path.resolve(archive, `./${directory}`));
    const root = roots.find((each) => this.kind(inside(each, "PACKAGE.star")) === "file");
    if (root !== undefined) return { root };
    return this.files.kind(zip) === "file"
      ? { whyNot: `has a damaged archive in lucicfg's cache, ${zip}` }
      : NOT_AT_HAND;
  }

  private locate(file: string): PlaceInArchive | undefined {
    return placeInArchive(this.directory, file);
  }

  /** One that is absent or damaged is empty. */
  private readonly entriesAt = memoize((archive: string): Archive => {
    const entries = catching(Error, () => {
      if (archive.endsWith(".zip")) return unzip(this.files.read(archive));
      return this.files.kind(path.dirname(archive)) === "directory"
        ? filesOfCommit(path.dirname(archive), path.basename(archive).slice(1))
        : [];
    });
    const isPlain = (name: string): boolean => name.split("/").every((part) => !/^\.{0,2}$|\\/.test(part));
    return new Map(entries instanceof Error ? [] : entries.filter(([name]) => isPlain(name)));
  });
}

type ArchiveEntry = readonly [name: string, read: () => Content | undefined];

/** All is unpacked at once, so that damage shows before any of it is used. @throws Error */
function unzip(content: Content): ArchiveEntry[] {
  const entries = new (loadPackage("adm-zip"))(Buffer.from(content))
    .getEntries()
    .filter(({ isDirectory }) => !isDirectory);
  if (entries.reduce((size, { header }) => size + header.size, 0) > 4 * MAX_FILE_SIZE) throw new Error(TOO_LARGE);
  return entries.map((entry) => {
    const data = entry.getData();
    return [entry.entryName, () => data];
  });
}

/** lucicfg's clones have only the blobs that it has needed. @throws GitError */
function filesOfCommit(clone: string, commit: string): ArchiveEntry[] {
  const blobOf = memoize((object: string): Content | undefined => {
    const blob = catching(GitError, () => git(clone, "--git-dir=.", "cat-file", "blob", object));
    return blob instanceof GitError ? undefined : blob;
  });
  const lines = git(clone, "--git-dir=.", "ls-tree", "-r", "-z", commit).toString().split("\0");
  return lines.flatMap((line): ArchiveEntry[] => {
    const [, object, name] = /^100\d+ blob (\w+)\t(.*)$/s.exec(line) ?? [];
    return object && name ? [[name, () => blobOf(object)]] : [];
  });
}
