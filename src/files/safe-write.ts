import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { digest } from "../base/digest.js";
import { causeOf, codeOf, isLink, readFile, realPathOf } from "./disk.js";
import { type Content } from "./file-system.js";

/** A file was left as it was. The message is the cause, as it goes on after a colon. */
export class WriteError extends Error {}

/**
 * Replaces a file so that it is at all times wholly old or wholly new: a temporary file beside it is filled, synced
 * and renamed over it.
 * @param expected The digest of the content that was read. Undefined if the file may be new.
 * @throws WriteError
 */
export function safeWrite(link: string, text: Content, expected: string | undefined): void {
  const file = realPathOf(link);
  const temporary = path.join(path.dirname(file), `.lucifmt-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  let isCreated = false;
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: expected !== undefined });
    if (!stats && isLink(file)) throw new Error("it is a link to nothing");
    // Renaming needs no permission on the file itself, and the superuser is never refused, so look at the mode.
    if (stats && (stats.mode & 0o222) === 0) throw new Error("it is read-only");
    if (stats && !stats.isFile()) throw new Error("it is not a regular file");
    if (stats) fs.accessSync(file, fs.constants.W_OK);
    const descriptor = createBeside(temporary, stats ? 0o600 : 0o666);
    isCreated = true;
    try {
      fs.writeFileSync(descriptor, text);
      if (stats && !keepOwner(descriptor, stats)) throw new Error("its owner could not be kept");
      if (stats) fs.fchmodSync(descriptor, stats.mode & 0o7777);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (expected !== undefined && digest(readFile(file)) !== expected)
      throw new Error("it changed on disk after it was read");
    fs.renameSync(temporary, file);
    isCreated = false;
  } catch (error) {
    throw new WriteError(causeOf(error));
  } finally {
    if (isCreated) fs.rmSync(temporary, { force: true });
  }
}

/** The user expects trouble with the file, so a failure has to say that it lies with the directory. */
function createBeside(temporary: string, mode: number): number {
  try {
    return fs.openSync(temporary, "wx", mode);
  } catch (error) {
    if (codeOf(error) === "ENOENT") throw new Error("its directory does not exist", { cause: error });
    throw new Error(`no temporary file can be made in its directory, because ${causeOf(error)}`, { cause: error });
  }
}

function keepOwner(descriptor: number, { uid, gid }: fs.Stats): boolean {
  const current = fs.fstatSync(descriptor);
  try {
    if (current.uid !== uid || current.gid !== gid) fs.fchownSync(descriptor, uid, gid);
    return true;
  } catch {
    return false;
  }
}

export const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Writes the items in turn. A signal ends the process between two of them, so no temporary file is left. */
export async function writeUninterrupted<Item>(items: readonly Item[], write: (item: Item) => void): Promise<void> {
  if (items.length === 0) return;
  const release = (): void => SIGNALS.forEach((each) => process.off(each, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  for (const item of items) {
    write(item);
    await setImmediate();
  }
  release();
}
