// The thread in which project checks run. It is a bundle of its own.

import { parentPort, receiveMessageOnPort } from "node:worker_threads";
import { catching } from "../../base/catching.js";
import { faultReport } from "../../base/wording.js";
import { runErrand } from "./errands.js";
import type { FromThread, JobResult, ToThread } from "./messages.js";
import { ProjectCheck } from "./project-check.js";

class Cancelled extends Error {}

let isCancelled: Int32Array | undefined;
const projectCheck = new ProjectCheck(interrupt);

function send(message: FromThread): void {
  parentPort?.postMessage(message);
}

/** Is called now and then during a job, so that a question does not wait for its end. */
function interrupt(): void {
  const nextMessage = (): { message: ToThread } | undefined =>
    parentPort ? receiveMessageOnPort(parentPort) : undefined;
  for (let next = nextMessage(); next; next = nextMessage()) receive(next.message);
  if (isCancelled && Atomics.load(isCancelled, 0) === 1) throw new Cancelled();
}

function receive(message: ToThread): void {
  if (message.kind === "question") {
    const text = catching(Error, () => projectCheck.answer(message.question));
    return send({ kind: "answer", id: message.id, text: text instanceof Error ? `# ${faultReport(text)}` : text });
  }
  if (message.kind === "errand")
    return void runErrand(message.errand).then((errand) => send({ kind: "done", result: { errand } }));

  isCancelled = message.isCancelled;
  const result = catching(Cancelled, (): JobResult => {
    if (message.kind === "trial") return { verdict: projectCheck.tryRename(message.trial, message.request.packages) };
    return { check: projectCheck.run(message.request, (findings) => send({ kind: "early", findings })) };
  });
  isCancelled = undefined;
  send({ kind: "done", result: result instanceof Cancelled ? {} : result });
}

parentPort?.on("message", receive);
