// The entry point of the single file, which is the command, the language server and each of their threads.
import { isMainThread } from "node:worker_threads";
import type { ThreadName } from "../../src/base/shipped.js";

const THREADS: Readonly<Record<ThreadName, () => Promise<unknown>>> = {
  worker: () => import("../../src/run/threads/worker.js"),
  "project-check": () => import("../../src/ide/project-check/thread.js"),
  "wasm-thread": () => import("../../src/syntax/parse/tree-sitter/wasm-thread.js"),
};

const [, , first = ""] = process.argv;
if (!isMainThread) void new Map(Object.entries(THREADS)).get(first)?.();
else if (first === "lsp") void import("../../src/lsp/main.js");
else void import("../../src/cli/main.js");
