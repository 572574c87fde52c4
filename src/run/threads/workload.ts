// How many threads a run gets. docs/performance.md has the measurements behind these numbers.
import fs from "node:fs";
import { loadPackage } from "../../base/packages.js";
import type { Task } from "../../engine/snapshot.js";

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

  /** For each file, the index of the first one that the same entry scripts may reach, or else its own. */
  readonly groups: readonly number[];
}

/**
 * @param jobs The most threads to use, if the user has said.
 * @param projectOf The same for files whose checking runs the same entry scripts. Each script then runs in one thread.
 */
export function measureWorkload(
  tasks: readonly Task[],
  jobs: number | undefined,
  projectOf: (task: Task) => string | undefined,
): Workload {
  const sizes = tasks.map(({ file }) => sizeOf(file));
  const bytes = sizes.reduce((sum, size) => sum + size + BYTES_PER_FILE, 0);
  const cores = bytes < BYTES_PER_THREAD ? 1 : loadPackage("node:os").availableParallelism();
  const most = Math.min(
    jobs ?? Math.max(cores / 2, Math.min(cores, bytes / BYTES_PER_CROWDED_THREAD)),
    bytes / BYTES_PER_THREAD,
  );
  const firstOf = new Map<string | undefined, number>();
  const groups = (most < 2 ? [] : tasks).map((task, index) => {
    const project = projectOf(task);
    if (project === undefined || !firstOf.has(project)) firstOf.set(project, index);
    return firstOf.get(project) ?? index;
  });
  const threads = Math.max(1, Math.floor(Math.min(most, new Set(groups).size)));
  return { bytes, threads, groups, hasLargeFile: sizes.some((size) => size > LARGE_FILE) };
}

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}
