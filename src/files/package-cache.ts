// The remote packages that have been downloaded, by `--fetch` or by lucicfg. Here they are only read.
import { createHash } from "node:crypto";
import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { ArchiveTooLarge, filesOfClone, unzip, type Archive } from "./archives.js";
import { fetchedDirectory, lucicfgCacheDirectory } from "./cache-directories.js";
import { sortedEntries, TOO_LARGE, type FileSystem } from "./file-system.js";
import { isWithin, relativePath } from "./paths.js";
import { urlOf, type RemoteSource } from "./remote-source.js";

/** Where a package lies, or why it cannot be read, as that goes on after its name. */
export type Whereabouts = ({ readonly root: string } | { readonly whyNot: string; readonly remedy?: string }) & {
  /** Whether to fetch it. A clone of lucicfg's may lack files, so it does not count. */
  readonly isMissing?: boolean;
};

/** `remote_gitiles/REPOSITORY/DIRECTORY@REVISION.zip` or `remote_git/REPOSITORY/@REVISION`, and a path inside that. */
const IN_ARCHIVE = /^(remote_gitiles\/([\w-]+)\/[\w-]+@([^/]+)\.zip|remote_git\/([\w-]+)\/@([\da-f]+))(?:\/(.*))?$/s;

function hashOf(text: string): string {
  return createHash("sha256").update(text).digest("base64url");
}

/** Where a cache keeps the zip of a package. */
export function zipOf(cache: string, source: RemoteSource): string {
  return zipIn(cache, hashOf(urlOf(source)), source.path, source.revision);
}

function zipIn(cache: string, repository: string, directory: string, revision: string): string {
  return path.join(
    cache,
    "remote_gitiles",
    repository,
    `${hashOf(directory === "." ? "" : directory)}@${revision}.zip`,
  );
}

/** In the order in which they are searched. */
function cacheDirectories(): string[] {
  return [fetchedDirectory(), lucicfgCacheDirectory()].filter((each) => each !== undefined);
}

interface PlaceInArchive {
  readonly archive: string;
  readonly repository: string;
  readonly revision: string;
  /** The path inside the repository. */
  readonly entry: string;
}

/** A quick test, since it is made for every path. */
function mayBeInArchive(file: string): boolean {
  return file.includes("remote_git");
}

/** Undefined if the file is not in a zip or clone of a cache. */
function placeInArchive(caches: readonly string[], file: string): PlaceInArchive | undefined {
  const cache = caches.find((each) => isWithin(each, file));
  const match = cache !== undefined && IN_ARCHIVE.exec(relativePath(cache, file));
  if (!match) return undefined;
  const [, archive = "", ofZip, zipRevision, ofClone = "", commit = "", entry = ""] = match;
  return { archive: path.join(cache, archive), repository: ofZip ?? ofClone, revision: zipRevision ?? commit, entry };
}

/** For reports. The full path of a file in an archive is made of hashes, and no other program can open it. */
export function shortPathInCache(file: string): string | undefined {
  if (!mayBeInArchive(file)) return undefined;
  const place = placeInArchive(cacheDirectories(), file);
  const owner = isWithin(fetchedDirectory() ?? "", file) ? "lucifmt" : "lucicfg";
  return place && `<${owner}'s cache>/${place.entry}`;
}

/** A file system in which each zip in a cache, and each commit of a clone there, is a directory. */
export class PackageCache implements FileSystem {
  private readonly caches = cacheDirectories();

  constructor(private readonly files: FileSystem) {}

  find(source: RemoteSource): Whereabouts {
    return this.findIn(hashOf(urlOf(source)), source.path, source.revision);
  }

  /** A local dependency of a package in a cache. Undefined if the package is in none. */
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
    if (this.list(file)?.size) return "directory";
    // What lies behind a link to a directory is not known.
    return place.entry !== "" && this.kind(path.dirname(file)) === "unknown" ? "unknown" : "missing";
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
    if (content === undefined) throw new Error("Cannot read this: it has not been downloaded.");
    return content;
  };

  readonly realPath: FileSystem["realPath"] = (file) => (this.holds(file) ? file : this.files.realPath(file));

  readonly isKnownToLack = (directory: string, name: string): boolean => !!this.files.isKnownToLack?.(directory, name);

  private findIn(repository: string, written: string, revision: string): Whereabouts {
    const directory = written.replace(/\/$/, "");
    const missing = { whyNot: "has not been downloaded", isMissing: true };
    // The revision may be any text, and must not become a path.
    if (/[/\\\0]/.test(revision) || /^\.\.(?:\/|$)/.test(directory)) return missing;
    const caches = this.caches.filter((cache) => this.files.kind(cache) === "directory");
    const zips = caches.map((cache) => zipIn(cache, repository, directory, revision));
    const clones = /^[\da-f]{40,64}$/.test(revision)
      ? caches.map((cache) => path.join(cache, "remote_git", repository, `@${revision}`))
      : [];
    const holdsPackage = (archive: string): boolean =>
      this.kind(path.resolve(archive, `./${directory}/PACKAGE.star`)) === "file";
    const archive = [...zips, ...clones].find(holdsPackage);
    if (archive !== undefined) {
      return { root: path.resolve(archive, `./${directory}`), isMissing: clones.includes(archive) };
    }
    const unusable = zips.find((each) => this.files.kind(each) === "file");
    if (unusable === undefined) return missing;
    if (this.open(unusable) instanceof ArchiveTooLarge)
      return {
        whyNot: `is too large for lucifmt, which reads archives of up to 32 MiB, and 128 MiB unpacked: ${unusable}`,
        remedy: "Name a checkout of it with `--package`.",
      };
    return {
      whyNot: `has a damaged archive, ${unusable}`,
      remedy: "Delete that file, and run `lucifmt --fetch`.",
      isMissing: true,
    };
  }

  private locate(file: string): PlaceInArchive | undefined {
    return mayBeInArchive(file) ? placeInArchive(this.caches, file) : undefined;
  }

  /** One that is absent or damaged is empty. */
  private entriesAt(archive: string): Archive {
    const opened = this.open(archive);
    return opened instanceof Error ? new Map() : opened;
  }

  private readonly open = memoize((archive: string): Archive | Error => {
    const clone = path.dirname(archive);
    if (this.files.kind(clone) !== "directory") return new Map();
    const opened = catching(Error, () =>
      archive.endsWith(".zip") ? unzip(this.files.read(archive)) : filesOfClone(clone, path.basename(archive).slice(1)),
    );
    return opened instanceof Error && opened.message === TOO_LARGE ? new ArchiveTooLarge() : opened;
  });
}
