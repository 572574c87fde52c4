import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { BuildOptions } from "esbuild";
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

/** What the bundles of dist/ and the single file have in common. */
export const BUNDLE_OPTIONS = {
  bundle: true,
  platform: "node",
  target: "es2023",
  format: "cjs",
  banner: { js: '"use strict";const bundleUrl = require("node:url").pathToFileURL(__filename).href;' },
  define: {
    "import.meta.url": "bundleUrl",
    LUCIFMT_VERSION: JSON.stringify(manifest.version),
    LUCIFMT_BUILD_ID: JSON.stringify(buildId()),
  },
  logLevel: "warning",
} satisfies BuildOptions;
