import fs from "node:fs";
import type { FileSystem } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { compareStrings } from "../syntax/strings.js";
import { messageOf } from "./finding.js";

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
    if (stats.isFile() && stats.size <= MAX_FILE_SIZE) return fs.readFileSync(descriptor);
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

export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file;
  }
}

/** The disk as one run sees it: whether a path exists is asked only once. */
export function diskFiles(): FileSystem {
  return { kind: memoize(kindOf), list: memoize(listOf), read: readFile, realPath: memoize(realPathOf) };
}

function kindOf(file: string): ReturnType<FileSystem["kind"]> {
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: false });
    return !stats ? "missing" : stats.isFile() ? "file" : stats.isDirectory() ? "directory" : "unknown";
  } catch (error) {
    return codeOf(error) === "ENOTDIR" ? "missing" : "unknown";
  }
}

function listOf(directory: string): string[] | undefined {
  try {
    return fs.readdirSync(directory).sort(compareStrings);
  } catch {
    return undefined;
  }
}
