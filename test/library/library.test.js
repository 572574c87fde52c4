import fs from "node:fs";
import { expect, it } from "vitest";
import * as lucifmt from "../../src/index.js";
import { Project } from "../support/project.js";

const { diskLoader, findingDetail, format, lint, loadRules, LucifmtError, memoryLoader, ruleFor, visitFiles } = lucifmt;
const brief = (findings) => findings.map(({ path, category }) => `${path} ${category}`);

it("exports what it promises, and no more", () => {
  expect(Object.keys(lucifmt).sort().join(" ")).toBe(
    "LucifmtError diskLoader findingDetail findingSummary format lint loadRules memoryLoader ruleFor visitFiles",
  );
});

it("throws an error that holds the finding", async () => {
  const thrown = (category, line) =>
    expect.objectContaining({
      name: "LucifmtError",
      finding: expect.objectContaining({ category, start: expect.objectContaining({ line }) }),
    });
  expect(() => format("x = 1\ny = (")).toThrow(thrown("syntax", 2));
  expect(() => loadRules("rc", memoryLoader({ rc: "\nrules {}" }))).toThrow(thrown("config", 2));
  expect(() => loadRules("rc", memoryLoader({}))).toThrow(LucifmtError);
  await expect(lint([], { checks: ["load"] })).rejects.toThrow(LucifmtError);
});

it("lints the same from disk and from memory", async () => {
  const files = {
    "PACKAGE.star": "",
    "ci/a.star": 'load("//lib/b.star", "y")\n\ny(b = 1, a = 2)\n',
    "lib/b.star": "x = 1\n",
  };
  const options = { checks: ["-module-docstring", "+nope"], rules: [{ paths: ["ci"], argumentOrder: [] }] };
  const paths = ["lib/b.star", "ci/a.star", "gone.star", "../out.star"];
  const result = await lint(paths, { ...options, loader: memoryLoader(files) });
  expect(brief(result.findings)).toEqual([
    "<checks> linter",
    "../out.star io",
    "ci/a.star missing-export",
    "ci/a.star formatting",
    "gone.star io",
  ]);
  expect(await lint(paths, { ...options, loader: diskLoader(new Project(files).root) })).toEqual(result);
  expect(findingDetail(result.findings[2])).toContain('1 | load("//lib/b.star", "y")');
  expect((await lint(["ci/a.star"], { loader: memoryLoader(files), checks: ["-module-docstring"] })).actionable).toBe(
    false,
  );
});

it("does not follow a link out of a disk loader's root", async () => {
  const project = new Project({ "secret.star": "", "root/a.star": "" });
  fs.symlinkSync("../secret.star", project.path("root/link.star"));
  expect(brief((await lint(["link.star"], { loader: diskLoader(project.path("root")) })).findings)).toEqual([
    "link.star io",
  ]);
});

it("visits every file, whatever goes wrong with the others", async () => {
  const seen = [];
  const visit = async ({ path }) => {
    if (seen.push(path) === 1) throw new Error("oops");
  };
  const errors = await visitFiles(
    ["bad.star", "gone.star", "a.star", "b.star"],
    visit,
    memoryLoader({ "bad.star": "(", "a.star": "", "b.star": "" }),
  );
  expect([brief(errors), seen]).toEqual([
    ["bad.star syntax", "gone.star io", "a.star visitor"],
    ["a.star", "b.star"],
  ]);
});

it("finds the rule for a path", () => {
  const rules = [{ paths: ["a"] }, { paths: ["a/b", "c"] }];
  expect(
    ["a/x.star", "./a/b/c/x.star", "ab/x.star", "a.star", "../a/x.star"].map((path) =>
      rules.indexOf(ruleFor(rules, path)),
    ),
  ).toEqual([0, 1, -1, -1, -1]);
});
