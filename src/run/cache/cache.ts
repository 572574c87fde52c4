import fs from "node:fs";
import path from "node:path";
import { BUILD_ID } from "../../base/build-info.js";
import { digest } from "../../base/digest.js";
import { memoize } from "../../base/memo.js";
import { loadPackage } from "../../base/packages.js";
import type { Task } from "../../engine/engine.js";
import { readFile } from "../../files/disk.js";
import type { Finding } from "../../findings/finding.js";
import type { Job, Outcome, Processor } from "../processor.js";
import type { Inputs, InputTracker, StoredScript } from "./inputs.js";

interface CacheEntry {
  readonly findings: readonly Finding[];
  readonly inputs: Inputs;
}

/** The entries of one directory, by file name. */
interface Shard {
  readonly file: string;
  readonly entries: Map<string, CacheEntry>;
  readonly scripts: Map<string, StoredScript>;
  readonly storedSize: number;
}

const MAX_SIZE = 128 * 1024 * 1024;
const BLOCK_SIZE = 4096;
const OWN_FILE = /^[\w-]{27}\.lucifmt(?:\.\d+\.tmp)?$/;

/** The content is ours and carries a checksum, so its shape is known. */
const parseEntries: (json: string) => [[string, CacheEntry][], [string, StoredScript][]] = JSON.parse;

function cacheDirectory(): string | undefined {
  const { LUCIFMT_CACHE_DIR } = process.env;
  if (LUCIFMT_CACHE_DIR) return path.resolve(LUCIFMT_CACHE_DIR);
  try {
    const { cache } = loadPackage("env-paths")("lucifmt", { suffix: "" });
    // A relative one would put the cache into the user's project.
    return path.isAbsolute(cache) ? cache : undefined;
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

  private constructor(
    private readonly directory: string,
    private readonly job: Job,
    private readonly tracker: InputTracker,
  ) {}

  static open(job: Job, processor: Processor): Cache | undefined {
    const { tracker } = processor;
    const directory = tracker && cacheDirectory();
    if (!tracker || !directory) return undefined;
    const cache = new Cache(directory, job, tracker);
    processor.storedScript = (file) => cache.shardOf(path.dirname(file)).scripts.get(path.basename(file));
    return cache;
  }

  /** The outcome of each task that needs no work. */
  recall(tasks: readonly Task[]): (Outcome | undefined)[] {
    const { mode, unsafeFixes } = this.job;
    const entries = tasks.map(({ file }) => this.shardOf(path.dirname(file)).entries.get(path.basename(file)));
    const unchanged = this.tracker.areUnchanged(
      tasks,
      entries.map((entry) => entry?.inputs),
    );
    return entries.map((entry, index) => {
      const needsFixing = mode !== "check" && entry?.findings.some(({ fix }) => fix && (fix.safe || unsafeFixes));
      return entry && !needsFixing && unchanged[index] ? { findings: entry.findings } : undefined;
    });
  }

  remember({ file }: Task, { findings, inputs, scripts = [] }: Outcome): void {
    if (inputs) this.shardToChange(file).entries.set(path.basename(file), { findings, inputs });
    this.rememberScripts(scripts);
  }

  rememberScripts(scripts: readonly StoredScript[]): void {
    for (const script of scripts) this.shardToChange(script.file).scripts.set(path.basename(script.file), script);
  }

  private shardToChange(file: string): Shard {
    const shard = this.shardOf(path.dirname(file));
    this.changed.set(path.dirname(file), shard);
    return shard;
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
    const { withAdvice, detail, evaluation, packages } = this.job;
    const file = path.join(
      this.directory,
      `${digest(JSON.stringify([BUILD_ID, directory, withAdvice, detail, evaluation?.maxSteps, packages]))}.lucifmt`,
    );
    try {
      const stored = readFile(file);
      const body = stored.subarray(stored.indexOf("\n") + 1);
      const isWhole = stored.toString("latin1", 0, stored.indexOf("\n")) === checksum(file, body);
      const [entries = [], scripts = []] = isWhole ? parseEntries(body.toString()) : [];
      return { file, entries: new Map(entries), scripts: new Map(scripts), storedSize: stored.length };
    } catch {
      return { file, entries: new Map(), scripts: new Map(), storedSize: 0 };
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
function write(directory: string, { file, entries, scripts }: Shard): number {
  const present = new Set(fs.readdirSync(directory));
  const body = JSON.stringify([entries, scripts].map((map) => [...map].filter(([name]) => present.has(name))));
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
