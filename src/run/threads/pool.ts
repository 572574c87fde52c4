import { setImmediate } from "node:timers/promises";
import { startThread } from "../../base/packages.js";
import { messageOf } from "../../base/wording.js";
import type { MemoryResults } from "../../engine/results.js";
import type { Snapshot, SnapshotOptions, Task } from "../../engine/snapshot.js";
import { type Finding, wholeFileFinding } from "../../findings/finding.js";
import { treeSitter } from "../../syntax/parse/tree-sitter/parser.js";
import { type Job, type Processed, processFile } from "../process-file.js";
import type { Workload } from "./workload.js";

/** What all threads are to do. It is plain data. */
export interface Work {
  readonly job: Job;
  readonly tasks: readonly Task[];
  readonly options: SnapshotOptions;
  readonly plugins: readonly string[];
  readonly keepsResults: boolean;
}

/** What a thread is started with. */
export interface WorkOrder extends Work {
  /** Shared by all threads: 1 for each task that one of them has taken. */
  readonly taken: Uint8Array;
  /** The group of each task. The thread that takes one task of a group does all of them. */
  readonly groups: readonly number[];
  /** Shared by all threads: for each group, the `id` of its thread, or 0. */
  readonly owners: Int32Array;
  readonly id: number;
  /** Where this thread starts to look. Threads start far apart, so that few directories are studied by two. */
  readonly first: number;
  /** The task that this thread is on, or -1. */
  readonly current: Int32Array;
}

export interface Delivery {
  readonly index: number;
  readonly processed: Processed;
  /** From another thread: the results that it has to store since its last delivery. */
  readonly learned?: MemoryResults | undefined;
}

const YIELD_AFTER_MS = 25;

/**
 * Takes tasks until none is left. It lets the event loop turn now and then, which delivers messages and frees
 * tree-sitter's native trees.
 */
export async function work(
  { job, plugins, tasks, taken, groups, owners, id, first, current }: WorkOrder,
  snapshot: Snapshot,
  deliver: (delivery: Delivery) => void,
): Promise<void> {
  let lastTurn = Date.now();
  for (let step = 0; step < tasks.length; step++) {
    const index = (first + step) % tasks.length;
    const task = tasks[index];
    const owner = Atomics.compareExchange(owners, groups[index] ?? index, 0, id) || id;
    if (!task || owner !== id || Atomics.exchange(taken, index, 1) === 1) continue;
    Atomics.store(current, 0, index);
    const processed = processFile(snapshot, task, job);
    const late = plugins.length > 0 ? await lateFaults(snapshot, task) : [];
    deliver({ index, processed: late.length > 0 ? { findings: late } : processed });
    Atomics.store(current, 0, -1);
    if (Date.now() - lastTurn < YIELD_AFTER_MS) continue;
    await setImmediate();
    lastTurn = Date.now();
  }
}

async function lateFaults({ catalogue }: Snapshot, { file }: Task): Promise<Finding[]> {
  await setImmediate();
  return catalogue.flatMap(({ name, lateFault }) => {
    const fault = lateFault?.();
    return fault === undefined ? [] : [wholeFileFinding(file, "internal", `The check \`${name}\` failed: ${fault}`)];
  });
}

/** Does the tasks on the workload's threads, this one usually among them, and calls `onDone` once for each. */
export async function runTasks(
  all: Work,
  { threads, hasLargeFile, groups }: Workload,
  snapshot: Snapshot,
  onDone: (task: Task, delivery: Delivery) => void,
): Promise<void> {
  const { tasks, plugins } = all;
  // Without a parser there is one message to give, not one for each thread that dies.
  if (tasks.length > 0) treeSitter();
  const owners = new Int32Array(new SharedArrayBuffer(4 * tasks.length));
  const taken = new Uint8Array(new SharedArrayBuffer(tasks.length));
  const order = (thread: number): WorkOrder => {
    const current = new Int32Array(new SharedArrayBuffer(4)).fill(-1);
    return {
      ...all,
      taken,
      groups,
      owners,
      id: thread + 1,
      first: Math.floor((tasks.length * thread) / threads),
      current,
    };
  };
  const pending = new Map(tasks.entries());
  const deliver = (delivery: Delivery): void => {
    const task = pending.get(delivery.index);
    if (task && pending.delete(delivery.index)) onDone(task, delivery);
  };
  // A plugin or a large file can kill its thread, so the main thread then leaves all work to the workers.
  const standsBy = hasLargeFile || (threads > 1 && plugins.length > 0);
  const workers = Array.from({ length: standsBy ? threads : threads - 1 }, (_, thread) =>
    superviseWorker(() => order(thread), deliver),
  );
  if (standsBy) await Promise.all(workers);
  // This also does the share of a worker that could not start.
  await work(order(threads - 1), snapshot, (delivery) => deliver(tasks.length > 100 ? detached(delivery) : delivery));
  await Promise.all(workers);
  for (const [index, task] of pending) deliver({ index, processed: lost(task, "it ended early") });
}

/** A copy holds no slices of its file's text, which would keep all of that in memory. Files share their outcomes. */
function detached({ index, processed: { outcomes, ...own } }: Delivery): Delivery {
  return { index, processed: { ...structuredClone(own), outcomes } };
}

/** If the worker dies on a file, that file gets a finding and a new worker goes on with the rest. */
async function superviseWorker(order: () => WorkOrder, deliver: (delivery: Delivery) => void): Promise<void> {
  for (;;) {
    const workerData = order();
    const cause = await new Promise<string>((resolve) => {
      let failure: string | undefined;
      startThread("worker", { workerData })
        .on("message", deliver)
        .on("error", (error) => (failure = messageOf(error)))
        .on("exit", (status) => resolve(failure ?? `it exited with status ${status}`));
    }).catch(messageOf);
    const index = Atomics.load(workerData.current, 0);
    const task = workerData.tasks[index];
    if (!task) return;
    deliver({ index, processed: lost(task, cause) });
  }
}

function lost({ file }: Task, cause: string): Processed {
  return {
    findings: [
      wholeFileFinding(
        file,
        "internal",
        `The thread that worked on this file died, and the file is left alone: ${cause}.`,
      ),
    ],
  };
}
