import fs from "node:fs";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { digest } from "./digest.js";
import { causeOf, readFile, realPathOf } from "./disk.js";

/**
 * Replaces a file so that it is at all times wholly old or wholly new: a temporary file beside it is filled, synced
 * and renamed over it. Returns why the file was left alone, or undefined.
 * @param expected The digest of the content that was read. Undefined if the file may be new.
 */
export function safeWrite(link: string, text: string, expected: string | undefined): string | undefined {
  const file = realPathOf(link);
  const temporary = path.join(path.dirname(file), `.lucifmt-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  let isCreated = false;
  try {
    const stats = fs.statSync(file, { throwIfNoEntry: expected !== undefined });
    // Renaming needs no permission on the file itself, and the superuser is never refused, so look at the mode.
    if (stats && (stats.mode & 0o222) === 0) return "it is read-only";
    if (stats && !stats.isFile()) return "it is not a regular file";
    if (stats) fs.accessSync(file, fs.constants.W_OK);
    const descriptor = fs.openSync(temporary, "wx", stats ? 0o600 : 0o666);
    isCreated = true;
    try {
      fs.writeFileSync(descriptor, text);
      if (stats && !keepOwner(descriptor, stats)) return "its owner could not be kept";
      if (stats) fs.fchmodSync(descriptor, stats.mode & 0o7777);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    if (expected !== undefined && digest(readFile(file)) !== expected) return "it changed on disk after it was read";
    fs.renameSync(temporary, file);
    isCreated = false;
    return undefined;
  } catch (error) {
    return causeOf(error);
  } finally {
    if (isCreated) fs.rmSync(temporary, { force: true });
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

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Runs the writes in turn. A signal ends the process between two of them, so no temporary file is left. */
export async function writeUninterrupted(writes: readonly (() => void)[]): Promise<void> {
  if (writes.length === 0) return;
  const release = (): void => SIGNALS.forEach((each) => process.off(each, onSignal));
  const onSignal = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  for (const write of writes) {
    write();
    await setImmediate();
  }
  release();
}
