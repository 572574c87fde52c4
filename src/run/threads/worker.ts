// The entry point of a worker thread.
import { parentPort, workerData } from "node:worker_threads";
import { MemoryResults } from "../../engine/results.js";
import { Snapshot } from "../../engine/snapshot.js";
import { diskFiles } from "../../files/disk.js";
import { loadCatalogue } from "../plugins.js";
import { type Delivery, work, type WorkOrder } from "./pool.js";

async function main(order: WorkOrder): Promise<void> {
  const results = order.keepsResults ? new MemoryResults() : undefined;
  const snapshot = new Snapshot(diskFiles(), order.options, { catalogue: await loadCatalogue(order.plugins), results });
  await work(order, snapshot, (delivery) => {
    parentPort?.postMessage({ ...delivery, learned: results } satisfies Delivery);
    results?.files.clear();
    results?.scripts.clear();
  });
  // A timer that a plugin left must not keep the thread alive.
  process.exit();
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-argument -- pool.ts, which starts this thread, fixes the type.
void main(workerData);
