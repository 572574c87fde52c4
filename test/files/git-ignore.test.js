import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, it, vi } from "vitest";
import { Planner } from "../../src/config/planner.js";
import { diskFiles } from "../../src/files/disk.js";
import { relativePath } from "../../src/files/paths.js";
import { findFiles } from "../../src/run/find-files.js";
import { Project } from "../support/project.js";
import { runs } from "../support/property.js";

const NAMES = ["a", "b", "out", "Out", "a b", "[a]", "#c", "é"];
const PARTS = [
  ...NAMES,
  "*",
  "**",
  "?",
  "a*",
  "*.star",
  "a.star",
  "[ab]",
  "[!a]",
  "[a-o]*",
  "\\[a]",
  "\\#c",
  "[[:upper:]]*",
];
const directory = fc
  .array(fc.constantFrom(...NAMES), { maxLength: 3 })
  .map((names) => names.map((name) => `${name}/`).join(""));
const file = fc.tuple(directory, fc.constantFrom("a.star", "b.star")).map((parts) => parts.join(""));
const pattern = fc
  .tuple(
    fc.constantFrom("", "", "!", "/", "!/"),
    fc.array(fc.constantFrom(...PARTS), { minLength: 1, maxLength: 2 }),
    fc.constantFrom("", "", "/", " ", "\r"),
  )
  .map(([start, parts, end]) => start + parts.join("/") + end);
const list = fc.array(pattern, { minLength: 1, maxLength: 3 }).map((lines) => `${lines.join("\n")}\n`);
const place = fc.constantFrom(
  ".gitignore",
  ".git/info/exclude",
  "../personal",
  ...NAMES.map((name) => `${name}/.gitignore`),
);

it("finds what git does not ignore", () => {
  const project = new Project();
  vi.stubEnv("GIT_CONFIG_GLOBAL", project.env.GIT_CONFIG_GLOBAL);
  const trees = [
    fc.uniqueArray(file, { minLength: 25, maxLength: 40 }),
    fc.array(fc.tuple(place, list), { minLength: 2, maxLength: 6 }),
  ];
  const property = fc.property(...trees, (files, lists) => {
    const tree = new Project(Object.fromEntries(files.map((name) => [name, ""])));
    tree.git("init", "-q");
    tree.git("config", "core.excludesFile", tree.path("../personal"));
    tree.git("--literal-pathspecs", "add", ...files.slice(0, 3));
    tree.write(Object.fromEntries(lists));
    const options = { cwd: tree.root, env: tree.env, input: files.join("\0"), encoding: "utf8" };
    const ignored = spawnSync("git", ["check-ignore", "-z", "--stdin"], options).stdout.split("\0");
    // `check-ignore` takes a name for a pattern when it looks whether the file is tracked, so those are told apart here.
    const byPattern = spawnSync("git", ["check-ignore", "-z", "--stdin", "--no-index"], options).stdout.split("\0");
    const expected = files.filter(
      (name, index) => index < 3 || !(name.includes("[") ? byPattern : ignored).includes(name),
    );
    const found = findFiles([tree.root], new Planner(diskFiles(), [], { cwd: tree.root }), false).files;
    expect(found.map((each) => relativePath(tree.root, each)).sort()).toEqual(expected.sort());
  });
  fc.assert(property, { ...runs(30), endOnFailure: true });
});
