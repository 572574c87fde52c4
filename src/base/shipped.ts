// Where the libraries and files that come with lucifmt are. The single file has scripts/standalone/shipped.ts in its
// place.
// eslint-disable-next-line no-restricted-imports -- These files are our own, and no part of a checked project.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { BUILD_ID } from "./build-info.js";

export type ThreadName = "worker" | "project-check" | "wasm-thread";
export type ShippedFile = "./dist/tree-sitter-python.wasm" | "web-tree-sitter/web-tree-sitter.wasm";

/** This module is in `dist` when it is bundled, and in `src/base` when a test imports it. */
const PACKAGE_ROOT = fileURLToPath(new URL(BUILD_ID === "source" ? "../.." : "..", import.meta.url));

export const requireFromPackage = createRequire(path.join(PACKAGE_ROOT, "package.json"));

export function readShipped(file: ShippedFile): Buffer {
  return fs.readFileSync(requireFromPackage.resolve(file));
}

/** The path of the script that a thread or a command starts from. */
export function scriptOf(name: ThreadName | "cli" | "lsp"): string {
  return path.join(PACKAGE_ROOT, "dist", `${name}.js`);
}

/** The path of the manual's page on checks, if it is available. */
export function checksPage(): string | undefined {
  return path.join(PACKAGE_ROOT, "docs", "checks.md");
}
