// web-tree-sitter can only start asynchronously, and the library's functions are synchronous from their first call. So
// it runs on a thread of its own, and this one blocks until the answer is there.
import type { MessagePort } from "node:worker_threads";
import { loadPackage, startThread } from "../../../base/packages.js";
import type { Outline, Parser } from "./outline.js";

export interface Channel {
  /** Takes a program, and gives an `Answer`. */
  readonly port: MessagePort;
  /** Becomes 1 when an answer has been sent. */
  readonly answered: Int32Array;
}

export type Answer = { readonly outline: Outline } | { readonly failure: string };

/** A blocked thread cannot see another one die, so it waits only this long. The largest file takes under a minute. */
const TIMEOUT_MS = 180_000;

/** Throws where web-tree-sitter does not load. */
export function startWasm(): Parser {
  let channel: Channel | undefined;
  const outline = (program: string): Outline => {
    channel ??= openChannel();
    const answer = ask(channel, program);
    if ("outline" in answer) return answer.outline;
    // WebAssembly that has aborted stays broken, so the next file gets a new thread.
    channel.port.close();
    channel = undefined;
    throw new Error(answer.failure);
  };
  outline("");
  return { name: "WebAssembly", outline };
}

function openChannel(): Channel {
  const { MessageChannel } = loadPackage("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData: Channel = { port: port2, answered };
  // Flags meant for the host's own script, such as `--input-type`, would keep this one from starting.
  startThread("wasm-thread", { workerData, transferList: [port2], execArgv: [] })
    .on("error", () => port1.close())
    .unref();
  return { port: port1, answered };
}

function ask({ port, answered }: Channel, program: string): Answer {
  const receive: (from: MessagePort) => { message: Answer } | undefined =
    loadPackage("node:worker_threads").receiveMessageOnPort;
  Atomics.store(answered, 0, 0);
  port.postMessage(program);
  // The signal for the previous answer may arrive late, so waking up does not yet mean that this one is there.
  while (Atomics.wait(answered, 0, 0, TIMEOUT_MS) === "ok");
  return receive(port)?.message ?? { failure: "the parser's thread does not answer" };
}
