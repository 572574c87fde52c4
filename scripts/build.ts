// Bundles the entry points into dist/, and writes the code cache and the library's type declarations.
// Node starts one CommonJS file much faster than a graph of ES modules.
import { spawn, spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { buildSync, type BuildOptions } from "esbuild";
import { BUNDLE_OPTIONS } from "./bundle-options.js";

fs.rmSync("dist", { recursive: true, force: true });

// This runs while the rest is built.
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
spawn(process.execPath, [tsc, "--project", "tsconfig.types.json"], { stdio: "inherit" }).on("exit", (status) => {
  if (status !== 0) process.exitCode = 1;
});

const OPTIONS = {
  ...BUNDLE_OPTIONS,
  outdir: "dist",
  packages: "external",
  // esbuild copies all members of a built-in module for each file that imports it. Through these, it does so once.
  alias: { "node:fs": "./scripts/shared-imports/fs.ts", "node:path": "./scripts/shared-imports/path.ts" },
} satisfies BuildOptions;

buildSync({
  ...OPTIONS,
  entryPoints: {
    start: "src/cli/start.ts",
    "wasm-thread": "src/syntax/parse/tree-sitter/wasm-thread.ts",
    "project-check": "src/ide/project-check/thread.ts",
    worker: "src/run/threads/worker.ts",
    index: "src/index.ts",
  },
});

// src/cli/start.ts runs these as functions. Wrapping them there would copy the whole bundle at each start.
buildSync({
  ...OPTIONS,
  entryPoints: { cli: "src/cli/main.ts", lsp: "src/lsp/main.ts" },
  banner: { js: `(function (require, __filename) {${OPTIONS.banner.js}` },
  footer: { js: "})" },
});

// Where its addon can be neither loaded nor compiled, npm removes the grammar's package, and its WebAssembly with it.
const grammar = path.dirname(createRequire(import.meta.url).resolve("tree-sitter-python/package.json"));
fs.copyFileSync(path.join(grammar, "tree-sitter-python.wasm"), "dist/tree-sitter-python.wasm");
fs.copyFileSync(path.join(grammar, "LICENSE"), "dist/tree-sitter-python.LICENSE");

// The code cache holds the functions that runs have used. Each of these starts from it, and adds its own at its end.
// They must leave V8's flags alone, since V8 refuses a cache that was saved under other flags than it starts with.
const cacheDirectory = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-build-"));
for (const args of [["examples"], ["examples"], ["lint", "examples"]]) {
  const input = `
    process.argv = ["node", "lucifmt", ...${JSON.stringify(args)}];
    require("node:v8").setFlagsFromString = () => {};
    process.on("exit", require("./dist/start.js").start("cli").saveCodeCache);`;
  spawnSync(process.execPath, ["-"], { input, env: { ...process.env, LUCIFMT_CACHE_DIR: cacheDirectory } });
}
fs.rmSync(cacheDirectory, { recursive: true });
