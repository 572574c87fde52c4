// The entry point of a worker thread.
import { parentPort, workerData } from "node:worker_threads";
import { diskFiles } from "../../files/disk.js";
import { loadCatalogue } from "../plugins.js";
import { Processor } from "../processor.js";
import { work, type WorkOrder } from "./pool.js";

async function main(order: WorkOrder): Promise<void> {
  const processor = new Processor(order.job, await loadCatalogue(order.job.plugins), diskFiles());
  await work(order, processor, (delivery) => parentPort?.postMessage(delivery));
  // A timer that a plugin left must not keep the thread alive.
  process.exit();
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-argument -- pool.ts, which starts this thread, fixes the type.
void main(workerData);
