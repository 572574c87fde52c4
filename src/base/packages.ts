// Start-up time counts, so libraries and data that many runs do without are loaded at their first use.
import type AdmZip from "adm-zip";
import type * as Chalk from "chalk";
import type * as Chokidar from "chokidar";
import type * as Diff from "diff/lib/diff/array.js";
import type envPaths from "env-paths";
import type ignore from "ignore";
import type * as Jsonc from "jsonc-parser";
import type * as ChildProcess from "node:child_process";
import type * as Crypto from "node:crypto";
import type * as Os from "node:os";
import type * as V8 from "node:v8";
import type * as WorkerThreads from "node:worker_threads";
import type * as Protobuf from "protobufjs";
import type * as Re2 from "re2js";
import type stringWidth from "string-width";
import { requireFromPackage, scriptOf, type ThreadName } from "./shipped.js";

interface Packages {
  "node:child_process": typeof ChildProcess;
  "node:crypto": typeof Crypto;
  "node:worker_threads": typeof WorkerThreads;
  "node:os": typeof Os;
  "node:v8": typeof V8;
  "./bin/import.js": {
    importModule(specifier: "chalk"): Promise<typeof Chalk>;
    importModule(specifier: string): Promise<unknown>;
  };
  chokidar: typeof Chokidar;
  "diff/lib/diff/array.js": typeof Diff;
  "env-paths": typeof envPaths;
  ignore: typeof ignore;
  "string-width": typeof stringWidth;
  "jsonc-parser": typeof Jsonc;
  "adm-zip": typeof AdmZip;
  protobufjs: typeof Protobuf;
  re2js: typeof Re2;
  "regenerate-unicode-properties/General_Category/Unassigned.js": { characters: { contains(text: string): boolean } };
}

/** The npm packages in that list. The single file has to bundle them. */
export const LIBRARIES: readonly (keyof Packages)[] = [
  "adm-zip",
  "chokidar",
  "diff/lib/diff/array.js",
  "env-paths",
  "ignore",
  "jsonc-parser",
  "protobufjs",
  "re2js",
  "regenerate-unicode-properties/General_Category/Unassigned.js",
  "string-width",
];

export const loadPackage: <Id extends keyof Packages>(id: Id) => Packages[Id] = requireFromPackage;

/** Reads a JSON file that ships with lucifmt. */
export const loadData: <Data>(id: `./data/${string}.json`) => Data = requireFromPackage;

/** The single file is the script of every thread, and tells them apart by their argument. */
export function startThread(name: ThreadName, options: WorkerThreads.WorkerOptions): WorkerThreads.Worker {
  return new (loadPackage("node:worker_threads").Worker)(scriptOf(name), { ...options, argv: [name] });
}
