import { describe, expect, it } from "vitest";
import { DOC, FORMAT_ONLY, manyFiles, Project } from "../support/project.js";

const UGLY = "x=1\n";

describe("modes", () => {
  it("checks by default, and writes nothing", () => {
    const project = new Project({ "a.star": "x = 1\nmyName = 2\ny=3\n" });
    expect(project.json()).toMatchObject({
      status: 1,
      brief: ["a.star:1 module-docstring", "a.star:2 name-conventions", "a.star:3 formatting"],
    });
    expect(project.read("a.star")).toContain("y=3");
  });

  it("fixes, and reports what remains at its new position", () => {
    const project = new Project({
      "a.star": `${DOC}\n\nload("//m.star", "a", "b")\nmyName=b\n`,
      "m.star": `${DOC}b = 1\n`,
    });
    expect(project.json(["--fix"])).toMatchObject({
      status: 1,
      brief: ["a.star:5 name-conventions"],
      stderr: "Checked 2 files: 1 changed, 1 error left.\n",
    });
    expect(project.read("a.star")).toBe(`${DOC}load("//m.star", "b")\n\nmyName = b\n`);
  });

  it("applies unsafe fixes only on request, and says how many there are", () => {
    const project = new Project({ "a.star": `${DOC}x = 4 / 2\n` });
    expect(project.run(["--fix"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("1 with --fix --unsafe-fixes"),
    });
    expect(project.run(["--fix", "--unsafe-fixes"]).status).toBe(0);
    expect(project.read("a.star")).toBe(`${DOC}x = 4 // 2\n`);
  });

  it("prints a diff that git applies to just what --fix writes", () => {
    const files = {
      "a b.star": `load("//m.star", "a", "b")\n${"b()\n".repeat(20)}y=2`,
      'quo"te\té.star': "x='é'\r\ny = 1\r\n",
      "mark.star": "\ufeffx = 1\n",
      "wide.star": Buffer.from("\ufeffx = 1\r\n", "utf16le"),
      "blank.star": "\n\n",
    };
    const [patched, fixed] = [new Project(files), new Project(files)];
    const { status, stdout } = patched.run(["--diff"], { encoding: "buffer" });
    patched.write({ patch: stdout }).git("apply", "patch");
    fixed.run(["--fix"]);
    expect(status).toBe(1);
    for (const name of Object.keys(files)) expect(patched.read(name)).toBe(fixed.read(name));
    expect(patched.run(["--diff"])).toMatchObject({ status: 0, stdout: "" });
  });
});

describe("standard input", () => {
  const project = new Project({
    ".lucicfgfmtrc": 'rules { path: "new" function_args_sort {} }',
    "bad/.lucicfgfmtrc": "rules {",
  });
  const fix = (input, ...args) => project.run(["--fix", ...FORMAT_ONLY, ...args, "-"], { input });

  it("goes by the rules of its name", () => {
    expect(fix("f(b=1, a=2)\n", "--stdin-filename", "new/a.star")).toMatchObject({
      status: 0,
      stdout: "f(a = 2, b = 1)\n",
    });
  });

  it.each([
    ["it does not parse", "x = (\n", [], 1],
    ["its configuration is broken", UGLY, ["--stdin-filename", "bad/a.star"], 2],
    ["it is excluded", UGLY, ["--stdin-filename", "gen/a.star", "--exclude", "gen/"], 0],
    ["a plugin is missing", UGLY, ["--plugin", "none.mjs"], 2],
  ])("comes back unchanged if %s", (_, input, args, status) => {
    expect(fix(input, ...args)).toMatchObject({ status, stdout: input });
  });
});

describe("finding files", () => {
  const paths = (project, ...args) => project.json([...FORMAT_ONLY, ...args]).findings.map(({ path }) => path);
  const uglyFiles = (...names) => Object.fromEntries(names.map((name) => [name, UGLY]));

  it("walks *.star, and takes a named file of any name once", () => {
    const project = new Project(
      uglyFiles("b.star", "a/z.star", "Tiltfile", "x.py", ".git/a.star", "node_modules/m/a.star"),
    );
    expect(paths(project)).toEqual(["a/z.star", "b.star"]);
    expect(paths(project, "b.star", "Tiltfile", "./b.star", "a")).toEqual(["Tiltfile", "a/z.star", "b.star"]);
  });

  it("orders paths by their bytes", () => {
    expect(paths(new Project(uglyFiles("😀.star", "ﬁ.star", "a.star", "a-b/c.star", "B.star")))).toEqual([
      "B.star",
      "a-b/c.star",
      "a.star",
      "ﬁ.star",
      "😀.star",
    ]);
  });

  it("follows .gitignore as git does, unless a path is named", () => {
    const project = new Project({
      ...uglyFiles("out/a.star", "p/x.gen.star", "p/keep.gen.star", "p/OUT/a.star"),
      ".gitignore": "out/\r\n*.gen.star\r\n",
      "p/.gitignore": "!keep.gen.star\n",
    });
    expect(paths(project)).toEqual(["p/OUT/a.star", "p/keep.gen.star"]);
    expect(paths(project, "p")).toEqual(["p/OUT/a.star", "p/keep.gen.star"]);
    expect(paths(project, "out", "p/x.gen.star")).toEqual(["out/a.star", "p/x.gen.star"]);
  });

  it("excludes named files too", () => {
    const project = new Project({
      ...uglyFiles("gen/a.star", "p/old/a.star", "p/a.star"),
      "p/.lucifmt.json": '{"exclude": ["/old"]}',
    });
    expect(paths(project, "--exclude", "gen/", "gen/a.star", "p/old/a.star", "p")).toEqual(["p/a.star"]);
  });

  it("says so if there is nothing to do", () => {
    expect(new Project().run()).toMatchObject({
      status: 0,
      stderr: "Found no Starlark files to check. Only `*.star` is taken; `--include` takes others.\n",
    });
  });
});

it.each([
  [["--fxi"], "There is no option --fxi. Did you mean `--fix`?"],
  [["-fix"], "Did you mean `--fix`?"],
  [["--check", "--fix"], "cannot go together"],
  [["--checks", "load"], "Write `+load` or `-load`"],
  [["--checks"], "needs a value"],
  [["--exclude", "--fix"], "needs a value"],
  [["--jobs", "0"], "whole number"],
  [["--output-format", "xml"], "no output format `xml`"],
  [["-", "a.star"], "cannot go with other paths"],
  [["--update-baseline"], "needs --baseline"],
  [["explain", "list-apend"], "Did you mean `list-append`?"],
])("refuses %j", (args, message) => {
  expect(new Project({ "a.star": UGLY }).run(args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

it("explains one check, or lists all", () => {
  const project = new Project();
  expect(project.run(["explain", "list-append"]).stdout).toMatch(
    /Bad:[^]*Good:[^]*\.append\([^]*Fix:[^]*disable=list-append/,
  );
  expect(project.run(["explain"]).stdout).toMatch(/^undefined-name +advice +unsafe +A name/m);
});

it("gives the same output and files on any number of threads", () => {
  const [one, three] = [new Project(manyFiles(60)), new Project(manyFiles(60))];
  for (const mode of ["--check", "--diff", "--fix"]) {
    const [{ stdout, stderr, status }, parallel] = [
      one.run([mode, "--no-cache", "--jobs", "1"]),
      three.run([mode, "--no-cache", "--jobs", "3"]),
    ];
    expect(parallel).toMatchObject({ stdout, stderr, status });
    expect(stdout).toContain("myName59");
  }
  expect(three.read("d3/f59.star")).toBe(one.read("d3/f59.star"));
});

it("colours only on request or on a terminal", () => {
  const project = new Project({ "a.star": UGLY });
  expect(project.run([], { env: { NO_COLOR: "" } }).stdout).not.toContain("\x1b");
  expect(project.run(["--color", "always"]).stdout).toContain("\x1b[31merror");
});

it("says when a check that is asked for does not apply", () => {
  const project = new Project({ "a.star": "x = y\n", "p/main.star": "#!/usr/bin/env lucicfg\n" });
  const summary = (checks) => project.run(["--checks", checks]).stderr;
  expect(summary("none,+undefined-name")).toContain(
    "`undefined-name` does not apply to 1 file outside a LUCI project.",
  );
  expect(summary("none,+validate")).toContain("Checks of `validate` do not apply to 1 file outside");
  for (const checks of ["default", "none,+load", "+undefined-name,-undefined-name"])
    expect(summary(checks)).not.toContain("apply");
});
