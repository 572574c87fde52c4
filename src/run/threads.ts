// How many threads a run gets. docs/performance.md has the measurements behind these numbers.
import fs from "node:fs";
import { loadPackage } from "../packages.js";

/** A file costs as much as this many bytes of text, however short it is. */
const BYTES_PER_FILE = 1500;
/** A thread takes about as long to start and warm up as this many bytes take to check. */
const BYTES_PER_THREAD = 750_000;
/** While a thread warms up, V8's compiler keeps a second core busy. Taking that core pays only for this much work. */
const BYTES_PER_CROWDED_THREAD = 4_000_000;
/** A larger file could exhaust the heap, which a worker survives and the process does not. */
const LARGE_FILE = 4_000_000;

export interface Workload {
  readonly bytes: number;
  readonly threads: number;
  readonly hasLargeFile: boolean;
}

/** @param jobs The most threads to use, if the user has said. */
export function weigh(files: readonly string[], jobs: number | undefined): Workload {
  const sizes = files.map(sizeOf);
  const bytes = sizes.reduce((sum, size) => sum + size + BYTES_PER_FILE, 0);
  const cores = bytes < BYTES_PER_THREAD ? 1 : loadPackage("node:os").availableParallelism();
  const most = jobs ?? Math.max(cores / 2, Math.min(cores, bytes / BYTES_PER_CROWDED_THREAD));
  const threads = Math.max(1, Math.floor(Math.min(most, files.length, bytes / BYTES_PER_THREAD)));
  return { bytes, threads, hasLargeFile: sizes.some((size) => size > LARGE_FILE) };
}

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

/**
 * The time of a run is spread over hundreds of small functions. With Node 20's usual inlining, V8 spends longer
 * compiling them than they run. Later versions have a quicker compiler in between, and are left alone.
 *
 * Only this budget may change while V8 runs. A compile job in the background relies on `--max-inlined-bytecode-size`
 * staying as it is, and aborts the process otherwise.
 */
export function tuneCompiler({ bytes }: Workload): void {
  if (bytes < BYTES_PER_THREAD || !process.versions.node.startsWith("20.")) return;
  loadPackage("node:v8").setFlagsFromString("--max-inlined-bytecode-size-cumulative=0");
}
