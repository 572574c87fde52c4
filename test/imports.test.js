import { buildSync } from "esbuild";
import { expect, it } from "vitest";

/** Expressions hold expressions, so the files that read and print them call each other. */
const RECURSIVE = /^src\/(?:syntax\/parse\/read|format\/print)-/;

it("has no files that import each other in a circle", () => {
  const entryPoints = ["src/cli/main.ts", "src/lsp/main.ts", "src/ide/project-check/thread.ts", "src/index.ts"];
  const options = {
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    outdir: "unused",
    write: false,
  };
  const { inputs } = buildSync({ ...options, entryPoints, metafile: true }).metafile;
  const circles = [];
  const done = new Set();
  const visit = (file, chain) => {
    if (chain.includes(file)) return circles.push(chain.slice(chain.indexOf(file)));
    if (!done.has(file)) for (const { path } of inputs[file]?.imports ?? []) visit(path, [...chain, file]);
    done.add(file);
  };
  for (const file of entryPoints) visit(file, []);
  expect(circles.filter((circle) => !circle.every((file) => RECURSIVE.test(file)))).toEqual([]);
});
