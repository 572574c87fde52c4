import fs from "node:fs";
import path from "node:path";
import { type FileSystem, inside } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { compareStrings } from "../syntax/strings.js";
import { messageOf } from "../analysis/wording.js";

export const MAX_FILE_SIZE = 32 * 1024 * 1024;
export const TOO_LARGE = "The file is larger than 32 MiB, which is lucifmt's limit. Split it or exclude it.";

const CAUSES: ReadonlyMap<unknown, string> = new Map([
  ["ENOENT", "it does not exist"],
  ["ENOTDIR", "it does not exist"],
  ["EACCES", "permission is denied"],
  ["EPERM", "permission is denied"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EFBIG", "it would pass the limit on file sizes"],
  ["EROFS", "the file system is read-only"],
  ["ENAMETOOLONG", "its name is too long"],
]);

export function codeOf(error: unknown): unknown {
  return error instanceof Error && "code" in error ? error.code : undefined;
}

/** The cause of a failed file operation, as it goes on after a colon. */
export function causeOf(error: unknown): string {
  return CAUSES.get(codeOf(error)) ?? messageOf(error);
}

/** Reads a regular file, and never waits on a pipe or device. The message of what it throws is fit for users. */
export function readFile(file: string): Buffer {
  let descriptor: number | undefined;
  let refusal: string;
  try {
    descriptor = fs.openSync(file, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const stats = fs.fstatSync(descriptor);
    if (stats.isFile() && stats.size <= MAX_FILE_SIZE) return readAll(descriptor, stats.size);
    refusal = stats.isFile()
      ? TOO_LARGE
      : `This is ${stats.isDirectory() ? "a directory" : "a pipe or device"}, not a regular file.`;
  } catch (error) {
    const isDangling = codeOf(error) === "ENOENT" && fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
    refusal = `Cannot read this: ${isDangling ? "it is a link to nothing" : causeOf(error)}.`;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
  throw new Error(refusal);
}

function readAll(descriptor: number, size: number): Buffer {
  // One byte more than expected shows at once whether the file has grown.
  const bytes = Buffer.allocUnsafe(size + 1);
  const count = fs.readSync(descriptor, bytes, 0, bytes.length, 0);
  return count === size ? bytes.subarray(0, size) : fs.readFileSync(descriptor);
}

export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

const USUALLY_ABSENT = new Set([".git", ".citc", ".lucicfgfmtrc", ".lucifmt.json", "PACKAGE.star", "main.star"]);

export interface Disk extends FileSystem {
  /** The entries of a directory by name, or the error that reading it gave. */
  readonly entries: (directory: string) => ReadonlyMap<string, fs.Dirent> | Error;
}

/** The disk as one run sees it: each directory is listed once, and whether a path exists is asked once. */
export function diskFiles(): Disk {
  const listings = new Map<string, ReadonlyMap<string, fs.Dirent> | Error>();
  const entries: Disk["entries"] = (directory) => {
    const listing = listings.get(directory) ?? entriesOf(directory);
    listings.set(directory, listing);
    return listing;
  };
  const listingAround = (file: string): ReadonlyMap<string, fs.Dirent> | undefined => {
    const listing = listings.get(path.dirname(file));
    return listing instanceof Error ? undefined : listing;
  };
  // Every directory is asked for the same few files, and nearly all lack them. Its listing says so without a call.
  const kind = memoize((file: string) => {
    const name = path.basename(file);
    return USUALLY_ABSENT.has(name) && listingAround(file)?.has(name) === false ? "missing" : kindOf(file);
  });
  const realPath = memoize((file: string): string => {
    const entry = listingAround(file)?.get(path.basename(file));
    return entry && !entry.isSymbolicLink() ? inside(realPath(path.dirname(file)), entry.name) : realPathOf(file);
  });
  const list = memoize((directory: string) => {
    const listing = entries(directory);
    return listing instanceof Error ? undefined : [...listing.keys()].sort(compareStrings);
  });
  return { kind, list, read: readFile, realPath, entries };
}

function kindOf(file: string): ReturnType<FileSystem["kind"]> {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return !stats ? "missing" : stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "unknown";
  } catch (error) {
    return codeOf(error) === "ENOTDIR" ? "missing" : "unknown";
  }
}

function entriesOf(directory: string): ReadonlyMap<string, fs.Dirent> | Error {
  try {
    return new Map(fs.readdirSync(directory, { withFileTypes: true }).map((entry) => [entry.name, entry]));
  } catch (error) {
    return new Error(causeOf(error));
  }
}
