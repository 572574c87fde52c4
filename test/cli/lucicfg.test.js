import { expect, it } from "vitest";
import { PACKAGE } from "../support/golden.js";
import { DOC, Project } from "../support/project.js";

const FILES = {
  "bad.star": "x = (\n",
  "good.star": "x = 1\n",
  "out/ugly.star": "x=1\n",
  ".gitignore": "out/\n",
  ".lucifmt.json": "broken",
};

it("fmt formats every file, and lists them", () => {
  const project = new Project(FILES);
  const [bad, good, ugly] = ["bad.star", "good.star", "out/ugly.star"].map((name) => project.path(name));
  expect(project.run(["fmt", "-dry-run", "-log-level", "info", "-json-output", "o.json"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining(`${ugly}: needs formatting\n`),
  });
  expect(JSON.parse(project.read("o.json"))).toMatchObject({
    generator: expect.stringMatching(/^lucifmt v/),
    result: { good: [good], unformatted: [bad, ugly], failed: [bad] },
  });
  expect(project.run(["fmt", "--dry-run=false", "--json-output=o.json", "out"])).toMatchObject({
    status: 0,
    stderr: `${ugly}: formatted\n`,
  });
  expect(JSON.parse(project.read("o.json"))).toEqual({ generator: expect.any(String), result: { formatted: [ugly] } });
});

it("fmt -stdio filters, and prints nothing on an error", () => {
  const project = new Project({ ".lucicfgfmtrc": 'rules { path: "." function_args_sort {} }' });
  expect(project.run(["fmt", "-stdio", "new.star"], { input: "f(b=1,a=2)" })).toMatchObject({
    status: 0,
    stdout: "f(a = 2, b = 1)\n",
    stderr: "",
  });
  expect(project.run(["fmt", "-stdio", "new.star"], { input: "x = (" })).toMatchObject({ status: 1, stdout: "" });
});

it("lint reports relative to the root, without advice", () => {
  const project = new Project({
    "p/PACKAGE.star": `${PACKAGE}\npkg.options.lint_checks(["-name-conventions"])\n`,
    "p/a.star": `${DOC}myName=true\n`,
  });
  expect(project.run(["lint"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(/^a\.star: formatting: .*\n1 finding needs/),
  });
  expect(project.run(["lint", "-checks", "-formatting,+nope", "-json-output=o.json"]).stderr).toMatch(
    /^a\.star:3: name-conventions: /m,
  );
  const { errors, result } = JSON.parse(project.read("o.json"));
  expect(errors).toHaveLength(1);
  expect(result.linter_findings).toEqual([
    { root: project.root, path: "", string: "linter", message: expect.any(String) },
    {
      root: project.path("p"),
      path: "a.star",
      start: { line: 3, column: 1, offset: 12 },
      end: { line: 3, column: 7, offset: 18 },
      string: "name-conventions",
      message: expect.any(String),
      actionable: true,
    },
  ]);
});

it.each([[["lint", "-nope"]], [["lint", "-checks=load"]], [["fmt", "gone.star"]]])("%j exits with 1", (args) => {
  expect(new Project().run(args)).toMatchObject({ status: 1, stdout: "" });
});
