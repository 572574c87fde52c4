// The thread in which project checks run. It is a bundle of its own.

import { parentPort } from "node:worker_threads";
import { catching } from "../../base/catching.js";
import type { ThreadAnswer, ThreadRequest } from "./background.js";
import { ProjectCheck } from "./project-check.js";

class Cancelled extends Error {}

let current: ThreadRequest | undefined;

function interrupt(): void {
  if (current && Atomics.load(current.isCancelled, 0) === 1) throw new Cancelled();
}

const projectCheck = new ProjectCheck(interrupt);

function answer({ request, trial }: ThreadRequest): ThreadAnswer {
  const result = catching(Cancelled, () =>
    trial ? { objection: projectCheck.tryRename(trial, request.packages) } : { result: projectCheck.run(request) },
  );
  return result instanceof Cancelled ? { isCancelled: true } : result;
}

parentPort?.on("message", (message: ThreadRequest) => {
  current = message;
  parentPort?.postMessage(answer(message));
});
