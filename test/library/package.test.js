// The package as it is published, unpacked outside the checkout. Only its declared dependencies are there.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { beforeAll, expect, it } from "vitest";
import { CHECKOUT, manyFiles, Project } from "../support/project.js";

const user = new Project({ "package.json": "{}" });
const examples = [
  ...fs
    .readFileSync("docs/library.md", "utf8")
    .matchAll(/^## (.*)\n(?:(?!^## )[^])*?```js\n([^]*?)```\n\n```text\n([^]*?)```/gm),
];

beforeAll(() => {
  // Some versions of npm build even with --ignore-scripts, which must not happen under the other tests.
  const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
  const copy = new Project({ "package.json": JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of manifest.files) fs.cpSync(name, copy.path(name), { recursive: true });
  const filename = execFileSync("npm", ["pack", "--silent", "--pack-destination", user.root], {
    cwd: copy.root,
    encoding: "utf8",
  }).trim();
  const installed = user.path("node_modules/lucifmt");
  fs.mkdirSync(installed, { recursive: true });
  execFileSync("tar", ["-xzf", user.path(filename), "--strip-components=1", "-C", installed]);
  for (const name of Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies })) {
    fs.symlinkSync(path.join(CHECKOUT, "node_modules", name), user.path(`node_modules/${name}`));
  }
  fs.cpSync("examples/project", user.path("infra"), { recursive: true });
});

const node = (...args) =>
  execFileSync(process.execPath, args, { cwd: user.root, env: user.env, encoding: "utf8", stdio: "pipe" });

it("has examples for each part of the library", () => {
  expect(examples.length).toBeGreaterThanOrEqual(5);
});

it.each(examples.map(([, title, code, output]) => [title, code, output]))(
  "runs the example under %s",
  (_, code, output) => {
    expect(node(user.write({ "example.mjs": code }).path("example.mjs"))).toBe(output);
  },
);

it("has types that accept those examples and the example plugin", () => {
  const sources = [
    ...examples.map(([, , code]) => code),
    fs.readFileSync("examples/plugins/tree-name.mjs", "utf8").replace(/const named[^]*\n {4}\},/, "},"),
    ...["contact", "on-a-view"].map((name) => fs.readFileSync(`examples/plugins/${name}.mjs`, "utf8")),
  ];
  const files = sources.map((code, index) => user.write({ [`typed${index}.mjs`]: code }).path(`typed${index}.mjs`));
  const program = ts.createProgram(files, {
    strict: true,
    checkJs: true,
    allowJs: true,
    noEmit: true,
    types: [],
    skipDefaultLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  });
  expect(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n")),
  ).toEqual([]);
});

it("runs its command, with its data files and its workers", () => {
  user.write(manyFiles());
  expect(node("node_modules/lucifmt/bin/lucifmt.js", "infra")).toBe("");
  expect(node("node_modules/lucifmt/bin/lucifmt.js", "--checks", "none", "--jobs", "2")).toBe("");
});
