import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { memoize } from "../base/memo.js";
import { messageOf } from "../base/wording.js";
import { MAX_FILE_SIZE, sortedEntries, TOO_LARGE, type EntryKind, type FileSystem } from "./file-system.js";
import { absolutePath, inside } from "./paths.js";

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
  if (!file.isWellFormed()) throw new Error("Cannot read this: its path is not UTF-8. Rename it, or exclude it.");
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
    const isDangling = codeOf(error) === "ENOENT" && isLink(file);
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

export function textIfReadable(file: string): string | undefined {
  const bytes = kindOf(file) === "file" ? catching(Error, () => readFile(file)) : undefined;
  return bytes instanceof Error ? undefined : bytes?.toString();
}

/** Of the entry itself, without following it. Undefined if it cannot be looked at. */
export function statsOf(file: string): fs.Stats | undefined {
  const stats = catching(Error, () => fs.lstatSync(encodeName(file), { throwIfNoEntry: false }));
  return stats instanceof Error ? undefined : stats;
}

export function isLink(file: string): boolean {
  return !!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink();
}

export function realPathOf(file: string): string {
  try {
    return absolutePath(file, fs.realpathSync.native(file));
  } catch {
    return file;
  }
}

/** The disk as one run sees it: each directory is listed once, and whether a path exists is asked once. */
export function diskFiles(): FileSystem {
  const listings = new Map<string, ReadonlyMap<string, EntryKind> | undefined>();
  const entryAt = (file: string): EntryKind | undefined => listings.get(path.dirname(file))?.get(path.basename(file));
  const lowerCaseNames = memoize(
    (entries: ReadonlyMap<string, EntryKind>) => new Set([...entries.keys()].map((name) => name.toLowerCase())),
  );
  // Some file systems ignore case or accents, so only a plain name that no entry resembles is surely absent.
  const isKnownToLack = (directory: string, name: string): boolean => {
    const entries = listings.get(directory);
    return !!entries && /^[\w.-]+$/.test(name) && !lowerCaseNames(entries).has(name.toLowerCase());
  };
  const realPath = memoize((file: string): string => {
    const directory = path.dirname(file);
    const entry = entryAt(file);
    const real = entry && entry !== "link" ? file : realPathOf(file);
    if (real !== file || directory === file) return real;
    // The same string, where possible, is quicker to compare and look up.
    const realDirectory = realPath(directory);
    return realDirectory === directory ? file : inside(realDirectory, path.basename(file));
  });
  return {
    kind: memoize((file: string) => {
      const entry = entryAt(file);
      if (entry === "file" || entry === "directory") return entry;
      const directory = path.dirname(file);
      return file !== directory && isKnownToLack(directory, path.basename(file)) ? "missing" : kindOf(file);
    }),
    list(directory) {
      if (!listings.has(directory)) listings.set(directory, entriesOf(directory));
      return listings.get(directory);
    },
    read: readFile,
    realPath,
    isKnownToLack,
  };
}

function kindOf(file: string): ReturnType<FileSystem["kind"]> {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return !stats ? "missing" : stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "unknown";
  } catch (error) {
    return codeOf(error) === "ENOTDIR" ? "missing" : "unknown";
  }
}

function entriesOf(directory: string): ReadonlyMap<string, EntryKind> | undefined {
  const kind = (entry: fs.Dirent<string | Buffer>): EntryKind =>
    entry.isFile() ? "file" : entry.isDirectory() ? "directory" : entry.isSymbolicLink() ? "link" : "other";
  try {
    const entries = fs.readdirSync(encodeName(directory), { withFileTypes: true });
    if (!entries.some(({ name }) => name.includes("\ufffd")))
      return sortedEntries(entries.map((entry) => [entry.name, kind(entry)]));
    const raw = fs.readdirSync(encodeName(directory), { withFileTypes: true, encoding: "buffer" });
    return sortedEntries(raw.map((entry) => [decodeName(entry.name), kind(entry)]));
  } catch {
    return undefined;
  }
}

/** In a name that is not UTF-8, each byte above ASCII becomes half of a surrogate pair, so that nothing is lost. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString("latin1").replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xdc00 + byte.charCodeAt(0)));
}

export function encodeName(name: string): string | Buffer {
  if (name.isWellFormed()) return name;
  return Buffer.concat([...name].map((each) => Buffer.from(each, each.isWellFormed() ? "utf8" : "latin1")));
}
