import fs from "node:fs";
import protobuf from "protobufjs";
import { describe, expect, it } from "vitest";
import { RC_SCHEMA } from "../../src/config/rc-file.js";
import { PACKAGE } from "../support/golden.js";
import { InProcessProject } from "../support/in-process.js";
import { FORMAT_ONLY } from "../support/project.js";

const RC = ".lucicfgfmtrc";
const CALL = "f(b = 1, name = 2, a = 3)\n";
const ORDERS = {
  "f(b = 1, name = 2, a = 3)\n": "as written",
  "f(a = 3, b = 1, name = 2)\n": "alphabetical",
  "f(name = 2, a = 3, b = 1)\n": "name first",
};
const rule = (path, ...args) =>
  `rules { path: "${path}" function_args_sort { ${args.map((each) => `arg: "${each}"`).join(" ")} } }\n`;

describe("the rule of a file", () => {
  it.each([
    [
      "has the longest path",
      { [RC]: rule("a/b", "name") + rule("a") },
      { "a/x.star": "alphabetical", "a/b/c/x.star": "name first", "ab/x.star": "as written" },
    ],
    [
      "may turn sorting off",
      { [RC]: `${rule(".")}rules { path: "raw" }` },
      { "x.star": "alphabetical", "raw/x.star": "as written" },
    ],
    [
      "comes from the nearest rc file",
      { [RC]: rule("."), [`p/${RC}`]: rule(".", "name") },
      { "x.star": "alphabetical", "p/x.star": "name first" },
    ],
    [
      "never comes from above its repository",
      { [RC]: rule("."), "sub/.git": "", "c/.citc": "" },
      { "sub/x.star": "as written", "c/w/x.star": "as written" },
    ],
    [
      "may be spelt in any way of the text format",
      { [RC]: "rules: [<path: ['a']; function_args_sort: {arg: \"na\" 'me'}>]" },
      { "a/x.star": "name first" },
    ],
    [
      "comes from the package, through names and sums",
      {
        "PACKAGE.star": `${PACKAGE}A = ["a"]\npkg.options.fmt_rules(paths = A + ["b"], function_args_sort = ["name"])\n`,
      },
      { "b/x.star": "name first" },
    ],
    [
      "comes from the rc file beside a package without rules",
      { "PACKAGE.star": PACKAGE, [RC]: rule("a"), [`a/${RC}`]: rule(".", "name") },
      { "a/x.star": "alphabetical" },
    ],
    [
      "is as the example file says",
      { [RC]: fs.readFileSync(".lucicfgfmtrc.example") },
      { "x.star": "name first", "lib/x.star": "alphabetical", "third_party/x.star": "as written" },
    ],
  ])("%s", async (_, config, expected) => {
    const project = new InProcessProject({
      ...config,
      ...Object.fromEntries(Object.keys(expected).map((name) => [name, CALL])),
    });
    expect(await project.json(["--fix", ...FORMAT_ONLY])).toMatchObject({ status: 0, brief: [] });
    expect(Object.fromEntries(Object.keys(expected).map((name) => [name, ORDERS[project.read(name)]]))).toEqual(
      expected,
    );
  });

  it("works with a path that lucicfg now refuses, and says so", async () => {
    const project = new InProcessProject({ [RC]: `\n${rule("./a/")}`, "a/x.star": CALL });
    expect(await project.json(["--fix", ...FORMAT_ONLY])).toMatchObject({ status: 0, brief: [`${RC}:2 config?`] });
    expect(ORDERS[project.read("a/x.star")]).toBe("alphabetical");
  });
});

it("reads `.lucicfgfmtrc` by the schema that it ships", () => {
  const { root } = protobuf.parse(fs.readFileSync("proto/lucicfgfmtrc.proto", "utf8"), { keepCase: true });
  for (const [message, { fields }] of Object.entries(RC_SCHEMA.messages)) {
    const shipped = root.lookupType(message).fieldsArray;
    expect(fields).toEqual(
      shipped.map(({ name, id, type, repeated }) => ({ name, number: id, type, repeated: repeated || undefined })),
    );
  }
});

it.each([
  [RC, 'rules {\n  paths: "a"\n}', 2, "Did you mean `path`?"],
  [RC, 'rules {\n  zone: "a"\n}', 2, "Use `path` or `function_args_sort`."],
  [RC, '\nrules {\n  path: "a"\n', 2, "never closed"],
  [RC, 'rules {\n  path "a"\n}', 2, "a `:` must follow `path`"],
  [RC, "# é\nrules {\n  path: a\n}", 3, "a string for `path`"],
  [RC, "[a.b]: 1", 1, "in brackets"],
  [RC, `${rule("a")}rules { function_args_sort {} }`, 2, "no path"],
  [RC, 'rules {\n  path: "a"\n  path: ""\n}', 3, "cannot be empty"],
  [RC, `# path: "x"\n${rule("a\\\\b")}`, 2, "backslash"],
  [RC, rule("lib") + rule("lib/"), 2, "already listed on line 1"],
  [RC, 'rules { path: "." function_args_sort {\n  arg: ["a",\n    "a"] } }', 3, "already listed on line 2"],
  [RC, `\n${rule(".", "")}`, 2, "cannot be empty"],
  [RC, 'rules { path: "."\n  function_args_sort {}\n  function_args_sort {} }', 3, "only one"],
  [RC, "rules {\n  path: “a”\n}", 2, "U+201C"],
  [RC, `${rule("a")}<<<<<<< ours\n=======\n>>>>>>> theirs\n`, 2, "conflict marker"],
  [RC, Buffer.from('\nrules { path: "caf\xe9" }', "latin1"), 2, "not UTF-8"],
  ["PACKAGE.star", `${PACKAGE}x = (\n`, 4, "never closed"],
  ["PACKAGE.star", `${PACKAGE}A = B\nB = A\npkg.options.lint_checks(A)\n`, 4, "before it has a value"],
  ["PACKAGE.star", `${PACKAGE}pkg.options.lint_checks(["none"])\npkg.options.lint_checks([])\n`, 5, "only once"],
  ["PACKAGE.star", `${PACKAGE}pkg.options.fmt_rules(["."])\n`, 4, "no positional arguments"],
  ["PACKAGE.star", `${PACKAGE}pkg.options.lint_checks([\n"default",\n"load"])\n`, 6, "`+load`"],
  [".lucifmt.json", '{\n  "exclud": []\n}', 2, "Did you mean `exclude`?"],
  [".lucifmt.json", '{\n  "globals": ["assert "]\n}', 2, "is not a name"],
  [".lucifmt.json", '{\n  "checks": "-load"\n}', 2, "must be a list"],
  [".lucifmt.json", '{\n  "globals": [],\n  "globals": []\n}', 3, "twice"],
  [".lucifmt.json", '{\n  "globals": []\n  "exclude": []\n}', 3, "comma expected"],
  [".lucifmt.json", "{\n  “globals”: []\n}", 2, "U+201C"],
])("names line and cause in %s: %s", async (name, content, line, cause) => {
  const project = new InProcessProject({ [`p/${name}`]: content, "p/a.star": "x=1\n", "q/a.star": "x=1\n" });
  const { status, brief, findings } = await project.json(["--fix", ...FORMAT_ONLY]);
  expect({ status, brief, message: findings[0].message }).toEqual({
    status: 2,
    brief: [`p/${name}:${line} config`],
    message: expect.stringContaining(cause),
  });
  expect([project.read("p/a.star"), project.read("q/a.star")]).toEqual(["x=1\n", "x = 1\n"]);
});

it("wants the same rules in a package and its rc file", async () => {
  const project = new InProcessProject({
    "PACKAGE.star": `${PACKAGE}pkg.options.fmt_rules(paths = ["ci"], function_args_sort = ["name"])\n`,
    [RC]: rule("ci", "name"),
  });
  expect(await project.json(["--checks", "none"])).toMatchObject({ status: 0, brief: [] });
  for (const other of [rule("ci"), rule("ci", "name") + rule("try")])
    expect((await project.write({ [RC]: other }).json()).brief).toEqual(["PACKAGE.star:4 config"]);
});

describe("check lists", () => {
  const code = { "lib/x.star": "myName = l\nl = 1\n" };
  const categories = async (files, ...args) =>
    (await new InProcessProject({ ...code, ...files }).json(["lib", ...args])).findings.map(({ category }) => category);
  const inPackage = { "PACKAGE.star": `${PACKAGE}pkg.options.lint_checks(["default", "-module-docstring"])\n` };
  const inScript = { "main.star": 'lucicfg.config(lint_checks = ["none", "+confusing-name"])\n' };

  it("come from the package, or else from main.star", async () => {
    expect(await categories(inScript)).toEqual(["confusing-name"]);
    expect(await categories({ ...inPackage, ...inScript })).toEqual(["name-conventions", "confusing-name"]);
    expect(await categories({ "main.star": "lucicfg.config(lint_checks = checks())\n" })).toHaveLength(3);
  });

  it("are adjusted, or replaced if a base is named", async () => {
    const settings = { ".lucifmt.json": '{ "checks": ["-confusing-name"], } // Comments are allowed.' };
    expect(await categories({ ...inPackage, ...settings })).toEqual(["name-conventions"]);
    expect(await categories({ ...inPackage, ...settings }, "--checks", "-name-conventions,+confusing-name")).toEqual([
      "confusing-name",
    ]);
    expect(await categories({ ...inPackage, ...settings }, "--checks", "none,+module-docstring")).toEqual([
      "module-docstring",
    ]);
  });

  it("warn once of an unknown name", async () => {
    const project = new InProcessProject({
      "a/x.star": "",
      "b/x.star": "",
      ".lucifmt.json": '{\n"checks": ["-lod", "+print"]}',
    });
    expect(await project.json(["--checks", "+modul-docstring"])).toMatchObject({
      status: 0,
      brief: [".lucifmt.json:2 linter?", "<command line>:1 linter?"],
    });
  });
});

it("takes extra predeclared names from `globals`", async () => {
  const project = new InProcessProject({ "PACKAGE.star": PACKAGE, "a.star": "assert.eq(1, 1)\n" });
  expect((await project.json(["--checks", "none,+semantic"])).brief).toEqual(["a.star:1 undefined-name"]);
  expect(
    (await project.write({ ".lucifmt.json": '{"globals": ["assert"]}' }).json(["--checks", "none,+semantic"])).brief,
  ).toEqual([]);
});

it("runs PACKAGE.star, so its options may be computed", async () => {
  const options =
    'def options():\n    pkg.options.lint_checks(["none"] + ["+" + c for c in ["name-conventions"]])\n\noptions()\n';
  const project = new InProcessProject({ "PACKAGE.star": `${PACKAGE}\n${options}`, "a.star": "myName=1\n" });
  expect((await project.json(["a.star"])).brief).toEqual(["a.star:1 name-conventions"]);
});

it("applies the overrides that match in turn, however the file is saved or its paths are typed", async () => {
  const overrides = [
    { paths: [".\\old\\", "*_gen.star"], checks: ["-module-docstring"] },
    { paths: ["old/kept.star"], checks: ["+module-docstring"] },
  ];
  const text = `// Settings.\r\n${JSON.stringify({ $schema: "s.json", overrides }, null, 1).replaceAll("\n", "\r\n")}`;
  const sources = Object.fromEntries(["a", "a_gen", "old/a", "old/kept"].map((name) => [`${name}.star`, "x = 1\n"]));
  for (const content of [text, `\ufeff${text}`, Buffer.from(`\ufeff${text}`, "utf16le")])
    expect((await new InProcessProject({ ...sources, ".lucifmt.json": content }).json()).brief).toEqual([
      "a.star:1 module-docstring",
      "old/kept.star:1 module-docstring",
    ]);
});
