// Makes lucifmt.cjs, which needs only Node: the parser, the data, the threads and the language server are all inside.
//
//   npm run standalone -- [FILE]

import fs from "node:fs";
import path from "node:path";
import { build, type Plugin } from "esbuild";
import { LIBRARIES } from "../../src/base/packages.js";
import { requireFromPackage, type ShippedFile } from "../../src/base/shipped.js";
import { BUNDLE_OPTIONS } from "../bundle-options.js";
import { licenceNotices } from "../licence-notices.js";
import { PROJECT } from "../reference.js";

const GRAMMAR = "node_modules/tree-sitter-python/tree-sitter-python.wasm";
const FILES: Readonly<Record<ShippedFile, string>> = {
  "./dist/tree-sitter-python.wasm": GRAMMAR,
  "web-tree-sitter/web-tree-sitter.wasm": requireFromPackage.resolve("web-tree-sitter/web-tree-sitter.wasm"),
};

function contents(): string {
  const required = [...LIBRARIES, "web-tree-sitter", "./data/luci-protos.json"].map(
    (id) => `"${id}": () => require("${id}"),`,
  );
  const files = Object.entries(FILES).map(([id, file]) => [id, fs.readFileSync(path.resolve(PROJECT, file), "base64")]);
  return `
    const importModule = (specifier) => (specifier === "chalk" ? import("chalk") : import(specifier));
    export const libraries = { ${required.join("")} "./bin/import.js": () => ({ importModule }) };
    export const files = ${JSON.stringify(Object.fromEntries(files))};`;
}

const inside: Plugin = {
  name: "all inside",
  setup(bundler) {
    bundler.onResolve({ filter: /\/shipped\.js$/ }, () => ({ path: path.join(import.meta.dirname, "shipped.ts") }));
    bundler.onResolve({ filter: /^lucifmt:contents$/ }, () => ({ path: "contents", namespace: "lucifmt" }));
    bundler.onLoad({ filter: /^/, namespace: "lucifmt" }, () => ({ contents: contents(), resolveDir: PROJECT }));
  },
};

async function main(target: string): Promise<void> {
  const { outputFiles, metafile } = await build({
    ...BUNDLE_OPTIONS,
    entryPoints: ["scripts/standalone/main.ts"],
    // The main build of jsonc-parser hides its imports from a bundler.
    alias: { "jsonc-parser": "jsonc-parser/lib/esm/main.js" },
    plugins: [inside],
    legalComments: "none",
    metafile: true,
    write: false,
  });
  const own = fs.readFileSync(path.join(PROJECT, "LICENSE"), "utf8");
  const notices = `${own}\n${licenceNotices([...Object.keys(metafile.inputs), GRAMMAR])}`.replace(/^/gm, "// ");
  const head =
    "#!/usr/bin/env node\n// lucifmt, a formatter and linter for Starlark. The licences are at the end of this file.";
  fs.writeFileSync(target, `${head}\n${outputFiles[0]?.text}\n${notices}\n`, { mode: 0o755 });
}

void main(process.argv[2] ?? "lucifmt.cjs");
