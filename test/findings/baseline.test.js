import fs from "node:fs";
import { expect, it } from "vitest";
import { Project } from "../support/project.js";

const OLD = "myName=1\ndef f(a):\n  otherName='x'\n  return otherName\n";
const USE = ["--baseline", "known.json"];

/** Format version 1, as users have stored it. It must open in every later release. */
const VERSION_1 = `{
  "version": 1,
  "findings": [
    { "path": "a.star", "category": "formatting" },
    { "path": "a.star", "category": "module-docstring" },
    { "path": "a.star", "category": "name-conventions", "subject": "myName" },
    { "path": "a.star", "category": "name-conventions", "function": "f", "subject": "otherName" },
    { "path": "a.star", "category": "unused-variable", "function": "f", "subject": "a" },
    { "path": "b/c.star", "category": "confusing-name", "function": "_g", "subject": "l", "count": 2 }
  ]
}
`;
const FILES = { "a.star": OLD, "b/c.star": '"""Doc."""\n\ndef _g():\n    l = 1\n    l = l + 1\n\n_g()\n' };
const failing = (project, ...args) => project.json([...USE, ...args]).brief.filter((each) => !each.endsWith("?"));

it("records the findings in a sorted file, and then passes", () => {
  const project = new Project(FILES);
  expect(project.run([...USE, "--update-baseline"]).status).toBe(0);
  expect(project.read("known.json")).toBe(VERSION_1);
  expect(project.run(["--baseline", "../known.json"], { cwd: "b" }).status).toBe(0);
});

it("knows its findings after lines move and the file is formatted", () => {
  const project = new Project({ ...FILES, "known.json": VERSION_1, "a.star": `# New.\nx = 0\n\n\n${OLD}` });
  expect(failing(project)).toEqual([]);
  expect(failing(project, "--fix")).toEqual([]);
  expect(failing(project)).toEqual([]);
});

it("fails on a new finding, even one like a known one", () => {
  const project = new Project({ ...FILES, "known.json": VERSION_1, "a.star": `newName = 0\n${OLD}  otherName = 1\n` });
  expect(failing(project, "--checks", "-unreachable")).toEqual([
    "a.star:1 name-conventions",
    "a.star:6 name-conventions",
  ]);
});

it("keeps what a partial update did not look at, and drops what is gone", () => {
  const project = new Project({ ...FILES, "known.json": VERSION_1 });
  project.run([...USE, "--update-baseline", "a.star", "--checks", "none,+formatting"]);
  expect(project.read("known.json")).toBe(VERSION_1);
  fs.rmSync(project.path("b"), { recursive: true });
  project.write({ "a.star": '"""Doc."""\n' }).run([...USE, "--update-baseline"]);
  expect(JSON.parse(project.read("known.json"))).toEqual({ version: 1, findings: [] });
});

it("can be named in .lucifmt.json", () => {
  const project = new Project({ "p/a.star": OLD, "p/.lucifmt.json": '{"baseline": "known.json"}' });
  expect(project.run()).toMatchObject({ status: 2, stdout: expect.stringContaining("--update-baseline") });
  expect([project.run(["--update-baseline"]).status, project.run().status, project.list("p")]).toEqual([
    0,
    0,
    [".lucifmt.json", "a.star", "known.json"],
  ]);
});

it.each([
  ['{"version": 2, "entries": []}', "newer lucifmt"],
  ['{"name": "some-package"}', "no baseline"],
  [VERSION_1.replace("    {", "<<<<<<< ours\n    {"), "conflict marker"],
  [VERSION_1.replace('"count": 2', '"count": -2'), "whole number"],
])("never overwrites a file that it cannot read", (content, cause) => {
  const project = new Project({ ...FILES, "known.json": content });
  expect(project.run([...USE, "--update-baseline"])).toMatchObject({
    status: 2,
    stdout: expect.stringContaining(cause),
  });
  expect(project.read("known.json")).toBe(content);
});
