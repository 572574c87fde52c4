// A whole run with Windows' rules for paths, on files in memory.
import { expect, it, vi } from "vitest";
import { overlay } from "../../src/files/overlay.js";
import { absolutePath, shownPath } from "../../src/files/paths.js";
import { run } from "../../src/run/run.js";

vi.mock("node:path", async (original) => {
  const { win32 } = await original();
  return { default: { ...win32, resolve: (...parts) => win32.resolve("C:\\", ...parts) } };
});
// These would ask the real disk for lucifmt's own files, by paths that it does not have.
vi.mock("../../src/base/shipped.js", async () => {
  const require = (await import("node:module")).createRequire(new URL("../../package.json", import.meta.url));
  return { requireFromPackage: require, readShipped: (file) => require("node:fs").readFileSync(require.resolve(file)) };
});

const FILES = {
  ".git\\config": "",
  ".lucifmt.json": '{"exclude": ["vendor\\\\old"]}',
  ".lucicfgfmtrc": 'rules { path: "ci/linux" function_args_sort {} }',
  "main.star": '#!/usr/bin/env lucicfg\nload("//ci/linux/a.star", "x")\nload("ci/gone.star", "y")\n',
  "ci\\linux\\a.star": "x = dict(b = 1, a = 2)\n",
  "gen\\a.star": "x=1\n",
  "vendor\\old\\a.star": "x=1\n",
};
const EMPTY = { kind: () => "missing", list: () => undefined, realPath: (file) => file };
const disk = overlay(EMPTY, new Map(Object.entries(FILES).map(([name, text]) => [`C:\\repo\\${name}`, () => text])));

async function findingsOf(directory, paths, exclude = []) {
  const cwd = absolutePath(directory, ".");
  const checks = ["none", "+formatting", "+missing-module", "+missing-export"];
  const options = {
    cwd,
    paths: paths.map((each) => absolutePath(cwd, each)),
    checks,
    exclude,
    mode: "check",
    detail: {},
  };
  return (await run(options, { disk: () => disk })).findings.map(
    ({ file, category }) => `${shownPath(cwd, file)} ${category}`,
  );
}

it.each(["C:\\repo", "c:\\repo", "c:/repo/"])("checks the same files from %s", async (cwd) => {
  expect(await findingsOf(cwd, ["."])).toEqual([
    "ci/linux/a.star formatting",
    "gen/a.star formatting",
    "main.star missing-module",
  ]);
});

it("takes a file once, however it is spelled", async () => {
  const spellings = [
    "ci\\linux\\a.star",
    ".\\ci/linux\\a.star",
    "c:\\repo\\ci\\linux\\a.star",
    "C:/repo/ci/",
    "\\repo\\ci",
  ];
  expect(await findingsOf("c:\\repo", spellings)).toEqual(["ci/linux/a.star formatting"]);
});

it.each(["gen\\", ".\\gen", "gen\\*.star", "c:\\repo\\gen", "C:/repo/gen/a.star", "..\\repo\\gen"])(
  "excludes %s",
  async (pattern) => {
    expect(await findingsOf("C:\\repo", ["gen", "c:\\repo\\vendor\\old\\a.star", "ci"], [pattern])).toEqual([
      "ci/linux/a.star formatting",
    ]);
  },
);

it("takes an editor's URI for the same file", () => {
  expect(absolutePath("c:\\repo\\main.star", "c:\\repo\\main.star")).toBe("C:\\repo\\main.star");
});
