// What src/base/shipped.ts gives, from inside the single file. build.ts writes the module `lucifmt:contents`.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { files, libraries } from "lucifmt:contents";
import type { ShippedFile } from "../../src/base/shipped.js";

const requireBuiltIn = createRequire(import.meta.url);

/** @throws Error for the parser's addons, which cannot be inside a script. WebAssembly serves in their place. */
export function requireFromPackage(id: string): unknown {
  if (id.startsWith("node:")) return requireBuiltIn(id);
  const load = libraries[id];
  if (!load) throw new Error(`${id} is no part of the single file`);
  return load();
}

export function readShipped(file: ShippedFile): Buffer {
  return Buffer.from(files[file], "base64");
}

export function scriptOf(): string {
  return fileURLToPath(import.meta.url);
}

export function checksPage(): undefined {
  return undefined;
}
