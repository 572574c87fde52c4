// The entry point of the thread that wasm.ts starts.
import { workerData } from "node:worker_threads";
import type * as WebTreeSitter from "web-tree-sitter";
import { readShipped, requireFromPackage } from "../../../base/shipped.js";
import { messageOf } from "../../../base/wording.js";
import { type Outline, outlineAt } from "./outline.js";
import type { Answer, Channel } from "./wasm.js";

const load: (id: "web-tree-sitter") => typeof WebTreeSitter = requireFromPackage;
let started: Promise<WebTreeSitter.Parser> | undefined;

async function start(): Promise<WebTreeSitter.Parser> {
  const { Language, Parser } = load("web-tree-sitter");
  // A failure is also thrown, and reported once by whoever asked.
  await Parser.init({ printErr: () => undefined, wasmBinary: readShipped("web-tree-sitter/web-tree-sitter.wasm") });
  return new Parser().setLanguage(await Language.load(readShipped("./dist/tree-sitter-python.wasm")));
}

async function outlineOf(program: string): Promise<Outline> {
  const tree = (await (started ??= start())).parse(program);
  if (!tree) throw new Error("tree-sitter gave no tree");
  const cursor = tree.walk();
  const outline = outlineAt(cursor, tree.rootNode.hasError);
  // The garbage collector does not see WebAssembly's memory.
  cursor.delete();
  tree.delete();
  return outline;
}

function serve({ port, answered }: Channel): void {
  const send = (answer: Answer): void => {
    port.postMessage(answer);
    Atomics.store(answered, 0, 1);
    Atomics.notify(answered, 0);
  };
  const fail = (error: unknown): void => send({ failure: messageOf(error) });
  process.on("uncaughtException", fail);
  port.on("message", (program: string) => void outlineOf(program).then((outline) => send({ outline }), fail));
}

// eslint-disable-next-line @typescript-eslint/no-unsafe-argument -- wasm.ts, which starts this thread, fixes the type.
serve(workerData);
