import { expect, it } from "vitest";
import { PACKAGE } from "../support/golden.js";
import { CHECKOUT, DOC, manyFiles, Project } from "../support/project.js";

const EXAMPLE = ["--plugin", `${CHECKOUT}/examples/plugins/tree-name.mjs`];
const closer = (argument) => `${DOC}closer = luci.tree_closer\n\ncloser(name = "main", ${argument})\n`;
const plugin = (visit, name = "mine") => ({
  "p.mjs": `export default [{ name: "${name}", summary: "Mine.", visit: ${visit} }];`,
});

it("finds and mends a deprecated argument in several checkouts, in workers too", () => {
  const project = new Project({
    ...manyFiles(),
    "one/PACKAGE.star": `${PACKAGE}pkg.options.lint_checks(["none"])\n`,
    "one/main.star": closer('tree_status_host = "one-status.appspot.com"'),
    "two/PACKAGE.star": PACKAGE,
    "two/main.star": closer('tree_status_host = "trees.example.com"'),
  });
  const args = [...EXAMPLE, "--checks", "none,+tree-name", "--jobs", "2"];
  expect(
    project
      .run([...args, "--output-format", "csv"])
      .stdout.split("\r\n")
      .slice(1),
  ).toEqual([
    "one,one/main.star,5,23,tree-name,Pass `tree_name` instead.,true,true",
    "two,two/main.star,5,23,tree-name,Pass `tree_name` instead.,true,false",
    "",
  ]);
  expect(project.json([...EXAMPLE, "one"]).brief).toEqual(["one/main.star:5 tree-name"]);
  expect(project.json([...args, "--fix"]).brief).toEqual(["two/main.star:5 tree-name"]);
  expect(project.read("one/main.star")).toBe(closer('tree_name = "one"'));
  expect(project.run(["explain", "tree-name", ...EXAMPLE]).stdout).toContain("Trees are now known by name");
});

it("is silenced like any check, and never answered from the cache", () => {
  const project = new Project({
    ...plugin('({ report }) => ({ Number: (node) => report(node, "First.") })'),
    "a.star": `${DOC}x = 1\ny = 2  # buildifier: disable=mine\n`,
  });
  expect(project.json(["--plugin", "p.mjs"]).brief).toEqual(["a.star:3 mine"]);
  expect(project.write(plugin("() => ({})")).json(["--plugin", "p.mjs"]).brief).toEqual([
    "a.star:4 unused-suppression?",
  ]);
});

it.each([
  ["throws", '() => ({ Name() { throw new Error("oops"); } })', "The check `mine` failed here: oops"],
  [
    "reports outside the file",
    '(file) => ({ Name: () => file.report({ start: 0, end: 99 }, "M.") })',
    "not in the file",
  ],
  ["reports no message", "(file) => ({ Name: (node) => file.report(node) })", "must be strings"],
  [
    "breaks the syntax",
    '(file) => ({ Name: (node) => file.report(node, "M.", { safeFix: [{ ...node, text: "(" }] }) })',
    "does not parse",
  ],
  [
    "never stops fixing",
    '(file) => ({ Name: (node) => file.report(node, "M.", { safeFix: [{ ...node, text: `${node.name}x` }] }) })',
    "never come to an end",
  ],
  [
    "drops a comment",
    '(file) => ({ Number: (node) => file.report(node, "M.", { safeFix: [{ start: node.start, end: node.end + 6, text: "z" }] }) })',
    "lose a comment",
  ],
])("a check that %s gives one finding, and damages nothing", (_, visit, message) => {
  const text = `${DOC}x = 1  # c.\ny = x\n`;
  const project = new Project({ ...plugin(visit), "a.star": text, "b.star": '"""Doc."""' });
  const { status, findings } = project.json(["--fix", "--plugin", "p.mjs"]);
  expect([status, findings.filter(({ category }) => category === "internal")]).toMatchObject([
    2,
    [{ path: "a.star", message: expect.stringContaining(message) }],
  ]);
  expect([project.read("a.star"), project.read("b.star")]).toEqual([text, '"""Doc."""\n']);
});

it.each([
  [{}, "does not exist"],
  [{ "p.mjs": 'throw new Error("oops");' }, "could not be loaded: oops"],
  [{ "p.mjs": "export const check = {};" }, "must export by default"],
  [plugin("() => ({})", "load"), "that name is taken"],
  [plugin("() => ({})", "My Check"), "lower case"],
])("refuses a plugin that cannot be used", (files, message) => {
  expect(new Project(files).run(["--plugin", "p.mjs"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(`^lucifmt: The plugin .*p.mjs .*${message}.*\n$`),
  });
});

it("is never loaded from the checked tree", () => {
  const project = new Project({
    "a.star": "",
    ".lucifmt.json": '{"plugins": ["p.mjs"]}',
    "p.mjs": 'console.log("RAN");',
  });
  const { status, stdout } = project.run();
  expect([status, stdout.includes("RAN")]).toEqual([2, false]);
});

it("says which finding keeps a fix from being applied, and applies it if it is forced", () => {
  const rename = (force) =>
    plugin(`(file) => ({ KeywordArgument({ keyword }) {
      if (keyword.name === "old") file.report(keyword, "Use new.", { safeFix: [{ ...keyword, text: "new" }], force: ${force} });
    } })`);
  const text = "#!/usr/bin/env lucicfg\ndef f(old):\n    return old\n\nf(old = 1)\n";
  const args = ["--plugin", "p.mjs", "--checks", "none,+mine", "--fix"];
  const project = new Project({ "main.star": text, ...rename(false) });
  expect(project.run(args).stdout).toMatch(
    /not applied, because it would bring a finding of `call-signature`.*`force: true`/,
  );
  expect(project.read("main.star")).toBe(text);
  expect(project.write(rename(true)).run(args).status).toBe(0);
  expect(project.read("main.star")).toContain("f(new = 1)");
});

it("says which mistake of evaluation keeps an unsafe fix from being applied, unless it is forced", () => {
  const rename = (force) =>
    plugin(`(file) => ({ String(node) {
      if (node.text === '"old"') file.report(node, "Use new.", { unsafeFix: [{ ...node, text: '"new"' }], force: ${force} });
    } })`);
  const text = '#!/usr/bin/env lucicfg\nX = dict(old = 1)["old"]\n';
  const args = ["--plugin", "p.mjs", "--checks", "none,+mine", "--fix", "--unsafe-fixes"];
  const project = new Project({ "main.star": text, ...rename(false) });
  expect(project.run(args).stdout).toMatch(/not applied, because it would bring a finding of `evaluation-error`/);
  expect(project.read("main.star")).toBe(text);
  expect(project.write(rename(true)).run(args).status).toBe(0);
  expect(project.read("main.star")).toContain('["new"]');
});
