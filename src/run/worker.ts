// The entry point of a worker thread.
import { parentPort, workerData } from "node:worker_threads";
import { diskFiles } from "./disk.js";
import { loadCatalogue } from "./plugins.js";
import { type Assignment, work } from "./pool.js";
import { Processor } from "./processor.js";

async function main(assignment: Assignment): Promise<void> {
  const processor = new Processor(assignment.job, await loadCatalogue(assignment.job.plugins), diskFiles());
  await work(assignment, processor, (delivery) => parentPort?.postMessage(delivery));
  // A timer that a plugin left must not keep the thread alive.
  process.exit();
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-argument -- pool.ts, which starts this thread, fixes the type.
void main(workerData);
