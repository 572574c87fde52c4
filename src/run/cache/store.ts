import fs from "node:fs";
import path from "node:path";
import { BUILD_ID } from "../../base/build-info.js";
import { deriveWith, parseStored } from "./derived.js";
import { digest } from "../../base/digest.js";
import { cacheDirectory } from "../../files/cache-directories.js";
import { readFile } from "../../files/disk.js";

const MAX_SIZE = 128 * 1024 * 1024;
const BLOCK_SIZE = 4096;
const OWN_FILE = /^[\w-]{27}\.lucifmt(?:\.\d+\.tmp)?$/;

/**
 * JSON by key, in the cache directory. Its files are replaced whole and carry a checksum, so a damaged one, or another
 * run at the same time, costs only time. No error is ever reported.
 */
export class Store {
  private readonly sizes = new Map<string, number>();
  private hasGrown = false;

  private constructor(private readonly directory: string) {}

  /** Undefined if the user has no cache directory. */
  static open(): Store | undefined {
    const directory = cacheDirectory();
    return directory === undefined ? undefined : new Store(directory);
  }

  read<Data>(key: readonly unknown[]): Data | undefined {
    const file = this.fileOf(key);
    // An error would take longer to make than a file takes to read.
    if (!fs.existsSync(file)) return undefined;
    try {
      const stored = readFile(file);
      const lineEnd = stored.indexOf("\n");
      const body = stored.subarray(lineEnd + 1);
      this.sizes.set(file, stored.length);
      return stored.toString("latin1", 0, lineEnd) === checksum(file, body) ? parseStored(body.toString()) : undefined;
    } catch {
      return undefined;
    }
  }

  write(key: readonly unknown[], data: unknown): void {
    const file = this.fileOf(key);
    try {
      const body = JSON.stringify(data);
      const content = `${checksum(file, body)}\n${body}`;
      fs.mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      replace(file, content);
      this.hasGrown ||= blocks(content.length) > blocks(this.sizes.get(file) ?? 0);
    } catch {
      // The next run does the work again.
    }
  }

  /** Each result is written at once, to a file of its own. */
  readonly derive = deriveWith((topic) => ({
    get: (file) => this.read([topic, file]),
    set: (file, item) => this.write([topic, file], item),
  }));

  /** Keeps the store within its size. */
  trim(): void {
    try {
      if (this.hasGrown) prune(this.directory, MAX_SIZE);
    } catch {
      // The next run that adds to it tries again.
    }
    this.hasGrown = false;
  }

  private fileOf(key: readonly unknown[]): string {
    return path.join(this.directory, `${digest(JSON.stringify([BUILD_ID, ...key]))}.lucifmt`);
  }
}

function checksum(file: string, body: string | Uint8Array): string {
  return path.basename(file) + digest(body);
}

function blocks(size: number): number {
  return Math.ceil(size / BLOCK_SIZE);
}

function replace(file: string, content: string): void {
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(temporary, content, { flag: "wx" });
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
}

/** Deletes the oldest of lucifmt's own files until the rest fit. */
export function prune(directory: string, maxSize: number): void {
  const files = fs
    .readdirSync(directory)
    .filter((name) => OWN_FILE.test(name))
    .map((name) => path.join(directory, name));
  const newestFirst = files
    .map((file) => ({ file, stats: fs.lstatSync(file, { throwIfNoEntry: false }) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  let size = 0;
  for (const { file, stats } of newestFirst) {
    size += blocks(stats?.size ?? 0) * BLOCK_SIZE;
    if (size > maxSize) fs.rmSync(file, { force: true });
  }
}
