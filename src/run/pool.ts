import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { loadPackage, shippedFile } from "../packages.js";
import { messageOf, wholeFileFinding } from "./finding.js";
import type { Job, Outcome, Processor, Task } from "./processor.js";

/** What a worker is started with. */
export interface Assignment {
  readonly job: Job;
  readonly tasks: readonly Task[];
  /** Shared by all threads: the index of the next task that nobody has taken. */
  readonly next: Int32Array;
  /** The task that this worker is on, or -1. */
  readonly current: Int32Array;
}

export interface Delivery {
  readonly index: number;
  readonly outcome: Outcome;
}

/** A thread takes about as long to start and warm up as this many bytes take to check. */
const BYTES_PER_THREAD = 750_000;
/** A file costs as much as this many bytes of text, however short it is. */
const BYTES_PER_FILE = 1500;
const YIELD_AFTER_MS = 25;

/**
 * Takes tasks until none is left. It lets the event loop turn now and then, which delivers messages and frees
 * tree-sitter's native trees.
 */
export async function work(
  { tasks, next, current }: Assignment,
  processor: Processor,
  deliver: (delivery: Delivery) => void,
): Promise<void> {
  let lastTurn = Date.now();
  for (;;) {
    const index = Atomics.add(next, 0, 1);
    const task = tasks[index];
    if (!task) return;
    Atomics.store(current, 0, index);
    deliver({ index, outcome: processor.process(task) });
    Atomics.store(current, 0, -1);
    if (Date.now() - lastTurn < YIELD_AFTER_MS) continue;
    await setImmediate();
    lastTurn = Date.now();
  }
}

/** Does the tasks on up to `jobs` threads, this one among them, and calls `onOutcome` once for each. */
export async function runTasks(
  unsorted: readonly Task[],
  job: Job,
  jobs: number,
  processor: Processor,
  onOutcome: (task: Task, outcome: Outcome) => void,
): Promise<void> {
  const { tasks, threads } = deal(unsorted, jobs);
  const next = sharedNumber(0);
  const assignment = (): Assignment => ({ job, tasks, next, current: sharedNumber(-1) });
  const pending = new Map(tasks.entries());
  const deliver = ({ index, outcome }: Delivery): void => {
    const task = pending.get(index);
    if (task && pending.delete(index)) onOutcome(task, outcome);
  };
  // A plugin can bring down its thread, so where there are workers anyway, this one stays out of it.
  const workers = threads === 1 ? 0 : job.plugins.length > 0 ? threads : threads - 1;
  const running = Array.from({ length: workers }, () => superviseWorker(assignment, deliver));
  if (workers === threads) await Promise.all(running);
  // A copy holds no slices of the file's text, which would keep all of it in memory.
  await work(assignment(), processor, (delivery) => deliver(tasks.length > 100 ? structuredClone(delivery) : delivery));
  await Promise.all(running);
  for (const index of pending.keys()) deliver({ index, outcome: lost("it ended early") });
}

/** If the worker dies on a file, that file gets a finding and a new worker goes on with the rest. */
async function superviseWorker(assignment: () => Assignment, deliver: (delivery: Delivery) => void): Promise<void> {
  for (;;) {
    const workerData = assignment();
    const cause = await new Promise<string>((resolve) => {
      let failure: string | undefined;
      new (loadPackage("node:worker_threads").Worker)(shippedFile("#worker"), { workerData })
        .on("message", deliver)
        .on("error", (error) => (failure = messageOf(error)))
        .on("exit", (status) => resolve(failure ?? `it exited with status ${status}`));
    }).catch(messageOf);
    const index = Atomics.load(workerData.current, 0);
    if (index < 0) return;
    deliver({ index, outcome: lost(cause) });
  }
}

function lost(cause: string): Outcome {
  return {
    findings: [
      wholeFileFinding("internal", `The thread that worked on this file died, and the file is left alone: ${cause}.`),
    ],
  };
}

/** How many threads are worth starting. The largest files go first, so that no thread ends long after the others. */
function deal(tasks: readonly Task[], jobs: number): { tasks: readonly Task[]; threads: number } {
  if (jobs === 1 || tasks.length < 2) return { tasks, threads: 1 };
  const sized = tasks.map((task) => ({ task, size: BYTES_PER_FILE + sizeOf(task.file) }));
  const total = sized.reduce((sum, { size }) => sum + size, 0);
  const threads = Math.max(1, Math.min(jobs, tasks.length, Math.floor(total / BYTES_PER_THREAD)));
  return { tasks: threads === 1 ? tasks : sized.sort((a, b) => b.size - a.size).map(({ task }) => task), threads };
}

function sizeOf(file: string): number {
  try {
    return fs.statSync(file).size;
  } catch {
    return 0;
  }
}

function sharedNumber(value: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4)).fill(value);
}
