// Start-up time counts, so libraries and data that many runs do without are loaded at their first use.
import { createRequire } from "node:module";
import type * as ChildProcess from "node:child_process";
import type * as Crypto from "node:crypto";
import type * as Os from "node:os";
import type * as V8 from "node:v8";
import type * as WorkerThreads from "node:worker_threads";
import type * as Chalk from "chalk";
import type * as Diff from "diff";
import type ignore from "ignore";
import type * as Jsonc from "jsonc-parser";
import type * as Protobuf from "protobufjs";
import type * as TextFormat from "protobufjs/ext/textformat.js";
import type * as Re2 from "re2js";

interface Packages {
  "node:child_process": typeof ChildProcess;
  "node:crypto": typeof Crypto;
  "node:worker_threads": typeof WorkerThreads;
  "node:os": typeof Os;
  "node:v8": typeof V8;
  "../bin/start.js": {
    importModule(specifier: "chalk"): Promise<typeof Chalk>;
    importModule(specifier: string): Promise<unknown>;
  };
  diff: typeof Diff;
  ignore: typeof ignore;
  "jsonc-parser": typeof Jsonc;
  protobufjs: typeof Protobuf;
  "protobufjs/ext/textformat.js": typeof TextFormat;
  re2js: typeof Re2;
}

const nodeRequire = createRequire(import.meta.url);

export const loadPackage: <Id extends keyof Packages>(id: Id) => Packages[Id] = nodeRequire;

/** Reads a JSON file that ships with lucifmt. */
export const loadData: <Data>(id: "../data/luci-api.json") => Data = nodeRequire;

/** The path of a file that ships with lucifmt, relative to `src` and `dist` alike. */
export function shippedFile(id: "../proto/lucicfgfmtrc.proto" | "../dist/worker.js"): string {
  return nodeRequire.resolve(id);
}
