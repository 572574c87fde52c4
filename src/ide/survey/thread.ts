// The thread in which surveys run. It is a bundle of its own.

import { parentPort } from "node:worker_threads";
import { catching } from "../../base/catching.js";
import { Survey } from "./survey.js";
import type { ThreadAnswer, ThreadRequest } from "./surveyor.js";

class Cancelled extends Error {}

let current: ThreadRequest | undefined;

function interrupt(): void {
  if (current && Atomics.load(current.isCancelled, 0) === 1) throw new Cancelled();
}

const survey = new Survey(interrupt);

function answer({ request, trial }: ThreadRequest): ThreadAnswer {
  const result = catching(Cancelled, () =>
    trial ? { objection: survey.tryRename(trial, request.packages) } : { result: survey.take(request) },
  );
  return result instanceof Cancelled ? { isCancelled: true } : result;
}

parentPort?.on("message", (message: ThreadRequest) => {
  current = message;
  parentPort?.postMessage(answer(message));
});
