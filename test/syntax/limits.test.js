import { beforeAll, describe, expect, it } from "vitest";
import { PACKAGE } from "../support/golden.js";
import { LARGE_INPUTS } from "../support/large-inputs.js";
import { FORMAT_ONLY, Project } from "../support/project.js";

describe("large inputs", () => {
  let result;

  // One run does them all, each in a package of its own, since much of a run's time goes into warming up.
  beforeAll(() => {
    const files = Object.entries(LARGE_INPUTS).flatMap(([name, make]) => [
      [`${name}/PACKAGE.star`, PACKAGE],
      [`${name}/a.star`, make(1)],
    ]);
    const paths = Object.keys(LARGE_INPUTS).map((name) => `${name}/a.star`);
    const args = ["--fix", "--unsafe-fixes", "--checks", "all", "--jobs", "1", ...paths];
    result = new Project(Object.fromEntries(files)).json(args);
  });

  it.each(Object.keys(LARGE_INPUTS))("checks and fixes %s", (name) => {
    const findings = result.findings.filter(({ path }) => path === `${name}/a.star`);
    expect([result.status, findings.some(({ actionable }) => actionable)]).toEqual([1, true]);
    expect(findings.filter(({ category, fix }) => fix || category === "syntax")).toEqual([]);
  });
});

it.each([
  ["brackets", (depth) => `x = ${"[".repeat(depth)}${"]".repeat(depth)}\n`],
  ["calls", (depth) => `x = ${"f(a=".repeat(depth)}1${")".repeat(depth)}\n`],
  [
    "blocks",
    (depth) =>
      `${Array.from({ length: depth }, (_, level) => `${" ".repeat(level)}if a:\n`).join("")}${" ".repeat(depth)}pass\n`,
  ],
  ["signs", (depth) => `x = ${"-".repeat(depth)}1\n`],
  ["lambdas", (depth) => `x = ${"lambda: ".repeat(depth)}1\n`],
])("takes %s 200 deep, and refuses more", (_, make) => {
  const project = new Project({ "a.star": make(200), "b.star": make(201), "c.star": make(3000) });
  const { findings } = project.json(["--fix", ...FORMAT_ONLY]);
  expect(findings.map(({ path, message }) => [path, /nested more than 200/.test(message)])).toEqual([
    ["b.star", true],
    ["c.star", true],
  ]);
});

it("takes 32 MiB, and refuses more", () => {
  const comment = (size) => `#${"a".repeat(size - 2)}\n`;
  const project = new Project({ "a.star": comment(32 << 20), "b.star": comment((32 << 20) + 1) });
  expect(project.json()).toMatchObject({
    status: 2,
    findings: [{ path: "b.star", category: "io", message: expect.stringContaining("32 MiB") }],
  });
});

it("follows a chain and a cycle of thousands of loads", () => {
  const module = (index) => [`m${index}.star`, `load("//m${index + 1}.star", _x = "x")\n\nx = _x\n`];
  const project = new Project({
    "PACKAGE.star": PACKAGE,
    ...Object.fromEntries(Array.from({ length: 3000 }, (_, index) => module(index))),
    "m3000.star": "x = 1\n",
  });
  expect(project.json(["--checks", "none,+semantic"]).brief).toEqual([]);
  const { findings } = project
    .write({ "m3000.star": 'load("//m0.star", _x = "x")\n\nx = _x\n' })
    .json(["--checks", "none,+semantic"]);
  expect(findings).toHaveLength(3001);
  expect(findings[0].message).toMatch(/m0\.star -> m1\.star -> .* -> 2993 more\./);
});
