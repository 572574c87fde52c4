import fs from "node:fs";
import path from "node:path";
import { memoize } from "../analysis/memo.js";
import { BUILD_ID } from "../build-info.js";
import { loadPackage } from "../packages.js";
import { digest } from "./digest.js";
import { readFile } from "./disk.js";
import type { FileFinding } from "./finding.js";
import type { Job, Outcome, Processor, Receipt, Task } from "./processor.js";

interface Entry {
  readonly findings: readonly FileFinding[];
  readonly receipt: Receipt;
}

/** The entries of one directory, by file name. */
interface Shard {
  readonly file: string;
  readonly entries: Map<string, Entry>;
  readonly storedSize: number;
}

const MAX_SIZE = 128 * 1024 * 1024;
const BLOCK_SIZE = 4096;
const OWN_FILE = /^[\w-]{27}\.lucifmt(?:\.\d+\.tmp)?$/;

/** The content is ours and carries a checksum, so its shape is known. */
const parseEntries: (json: string) => [string, Entry][] = JSON.parse;

export function cacheDirectory(): string | undefined {
  const { LUCIFMT_CACHE_DIR, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (LUCIFMT_CACHE_DIR) return path.resolve(LUCIFMT_CACHE_DIR);
  try {
    const usual = path.join(
      loadPackage("node:os").homedir(),
      process.platform === "darwin" ? "Library/Caches" : ".cache",
    );
    const base = [process.platform === "win32" ? LOCALAPPDATA : XDG_CACHE_HOME, usual].find(
      (each) => each && path.isAbsolute(each),
    );
    return base && path.join(base, "lucifmt");
  } catch {
    return undefined;
  }
}

/**
 * Outcomes of earlier runs, in one file for each checked directory. The files are replaced whole and carry a checksum,
 * so a damaged one, or another run at the same time, costs only time. No error of the cache is ever reported.
 */
export class Cache {
  private readonly changed = new Map<string, Shard>();

  constructor(
    private readonly directory: string,
    private readonly job: Job,
  ) {}

  /** The outcome of each task that needs no work. */
  recall(tasks: readonly Task[], processor: Processor): (Outcome | undefined)[] {
    const { mode, unsafeFixes } = this.job;
    // All files are recognized first, since confirming one asks what the others load.
    const entries = tasks.map(({ file }) => {
      const entry = this.shardOf(path.dirname(file)).entries.get(path.basename(file));
      return entry && processor.recognizes(file, entry.receipt) ? entry : undefined;
    });
    return tasks.map((task, index) => {
      const entry = entries[index];
      const needsFixing = mode !== "check" && entry?.findings.some(({ fix }) => fix && (fix.safe || unsafeFixes));
      return entry && !needsFixing && processor.confirms(task, entry.receipt)
        ? { findings: entry.findings }
        : undefined;
    });
  }

  remember({ file }: Task, { findings, receipt }: Outcome): void {
    if (!receipt) return;
    const directory = path.dirname(file);
    const shard = this.shardOf(directory);
    shard.entries.set(path.basename(file), { findings, receipt });
    this.changed.set(directory, shard);
  }

  save(): void {
    try {
      if (this.changed.size > 0) fs.mkdirSync(this.directory, { recursive: true, mode: 0o700 });
      let hasGrown = false;
      for (const [directory, shard] of this.changed)
        hasGrown = blocks(write(directory, shard)) > blocks(shard.storedSize) || hasGrown;
      if (hasGrown) prune(this.directory, MAX_SIZE);
    } catch {
      // The next run does the work again.
    }
  }

  private readonly shardOf = memoize((directory: string): Shard => {
    const { withAdvice, detail } = this.job;
    const file = path.join(
      this.directory,
      `${digest(JSON.stringify([BUILD_ID, directory, withAdvice, detail]))}.lucifmt`,
    );
    try {
      const stored = readFile(file);
      const body = stored.subarray(stored.indexOf("\n") + 1);
      const isWhole = stored.toString("latin1", 0, stored.indexOf("\n")) === checksum(file, body);
      return { file, entries: new Map(isWhole ? parseEntries(body.toString()) : []), storedSize: stored.length };
    } catch {
      return { file, entries: new Map(), storedSize: 0 };
    }
  });
}

function checksum(file: string, body: string | Uint8Array): string {
  return path.basename(file) + digest(body);
}

function blocks(size: number): number {
  return Math.ceil(size / BLOCK_SIZE);
}

/** Drops the entries of files that are gone, and returns the size. */
function write(directory: string, { file, entries }: Shard): number {
  const present = new Set(fs.readdirSync(directory));
  const body = JSON.stringify([...entries].filter(([name]) => present.has(name)));
  const content = `${checksum(file, body)}\n${body}`;
  const temporary = `${file}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(temporary, content, { flag: "wx" });
    fs.renameSync(temporary, file);
  } catch (error) {
    fs.rmSync(temporary, { force: true });
    throw error;
  }
  return content.length;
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
