// Bundles the entry points into dist/, and writes the code cache and the library's type declarations.
// Node starts one CommonJS file much faster than a graph of ES modules.
import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { buildSync } from "esbuild";
import manifest from "../package.json";

const INPUTS = ["src", "rules", "data", "proto"];

function buildId(): string {
  const hash = createHash("sha256").update(JSON.stringify(manifest));
  for (const directory of INPUTS) {
    for (const name of fs.readdirSync(directory, { recursive: true, encoding: "utf8" }).sort()) {
      const file = path.join(directory, name);
      if (fs.statSync(file).isFile()) hash.update(file).update(fs.readFileSync(file));
    }
  }
  return hash.digest("hex").slice(0, 16);
}

fs.rmSync("dist", { recursive: true, force: true });
buildSync({
  entryPoints: { cli: "src/cli/main.ts", lsp: "src/lsp/main.ts", worker: "src/run/worker.ts", index: "src/index.ts" },
  outdir: "dist",
  bundle: true,
  packages: "external",
  platform: "node",
  target: "es2023",
  format: "cjs",
  define: {
    "import.meta.url": "__filename",
    LUCIFMT_VERSION: JSON.stringify(manifest.version),
    LUCIFMT_BUILD_ID: JSON.stringify(buildId()),
  },
  logLevel: "warning",
});

// The cache holds the functions that a run has used, so it is written at the end of one.
const WARM_UP = `
  process.argv = ["node", "lucifmt", "--no-cache", "examples"];
  const script = require("./bin/start.js").start("cli");
  process.on("exit", () => require("node:fs").writeFileSync("dist/cli.js.cache", script.createCachedData()));`;
spawnSync(process.execPath, ["--eval", WARM_UP]);

execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--project", "tsconfig.types.json"], {
  stdio: "inherit",
});
