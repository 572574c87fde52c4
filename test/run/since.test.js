import fs from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { run } from "../../src/run/run.js";
import { ENTRY, shellIn, SORT, TIDY, UGLY } from "../support/cases.js";
import { PACKAGE } from "../support/golden.js";
import { FORMAT_ONLY, Project } from "../support/project.js";
import { runs } from "../support/property.js";

/** `main` has moved on since `work` left it. Every file is unformatted, so each one that is checked has a finding. */
function repository() {
  const project = new Project(
    Object.fromEntries(
      ["same", "edited", "dirty", "renamed", "deleted", "upstream", "sub/edited"].map((name) => [
        `${name}.star`,
        `x="${name}"\n`,
      ]),
    ),
  );
  const commit = () => (project.git("add", "-A"), project.git("commit", "-m", "Change"));
  project.write({ ".gitignore": "ignored.star\n" }).git("init", "-b", "main");
  commit();
  project.git("branch", "work");
  project.write({ "upstream.star": "x=2\n" });
  commit();
  project.git("checkout", "work");
  project.git("mv", "renamed.star", 'new "é"\nname.star');
  project.git("rm", "deleted.star");
  project.write({ "edited.star": "x=2\n", "sub/edited.star": "x=2\n" });
  commit();
  return project.write({
    "dirty.star": "x=3\n",
    "sub/-untracked.star": "x=4\n",
    "ignored.star": "x=5\n",
    "notes.txt": "x=6\n",
  });
}

const paths = ({ findings }) => findings.map(({ path }) => path);

it("checks what differs from the merge base", () => {
  const project = repository();
  expect(paths(project.json([...FORMAT_ONLY, "--since", "main"]))).toEqual([
    "dirty.star",
    "edited.star",
    'new "é"\nname.star',
    "sub/-untracked.star",
    "sub/edited.star",
  ]);
  expect(paths(project.json([...FORMAT_ONLY, "--since", "main"], { cwd: "sub" }))).toEqual([
    "-untracked.star",
    "edited.star",
  ]);
  expect(paths(project.json([...FORMAT_ONLY, "--since", "HEAD", "same.star", "dirty.star"]))).toEqual(["dirty.star"]);
});

it.each(["nowhere", "--output=file"])("refuses the ref %s", (ref) => {
  expect(repository().run([`--since=${ref}`])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`there is no commit \`${ref}\``),
  });
});

it("says that a clone is too shallow", () => {
  const project = repository();
  project.git("clone", "--depth", "1", "--no-single-branch", `file://${project.root}`, "clone");
  expect(project.run(["--since", "origin/main"], { cwd: "clone" })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/no commit in common.*shallow/),
  });
});

it("needs a repository", () => {
  const project = new Project({ "a.star": "" });
  fs.rmdirSync(project.path(".git"));
  expect(project.run(["--since", "main"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("inside a git repository"),
  });
});

const STAR = [
  TIDY,
  "y = 1\n",
  UGLY,
  "x = (\n",
  "f(b = 1, a = 2)\n",
  `${ENTRY}x = 1\n`,
  'lucicfg.config(lint_checks = ["none"])\n',
  ...["//a.star", "//lib/b.star", "//sub/c.star", "//link/b.star"].map(
    (name) => `${ENTRY}load("${name}", _x = "x")\n\nx = _x\n`,
  ),
];
const STATES = {
  ...Object.fromEntries(
    ["main.star", "a.star", "lib/b.star", "sub/c.star", "lib/data.inc", "other/b.star"].map((name) => [name, STAR]),
  ),
  ".lucicfgfmtrc": ["", SORT, "rules {", { link: "lib/rc" }],
  "lib/rc": ["", SORT],
  "lib/PACKAGE.star": [PACKAGE],
  ".lucifmt.json": ['{"exclude": ["lib/", "a.star"]}', '{"exclude": ["sub/"]}', '{"checks": ["none"]}'],
  ".gitignore": ["lib/\n", "a.star\n"],
  "l.star": [{ link: "lib/data.inc" }, { link: "a.star" }],
  link: [{ link: "lib" }, { link: "other" }],
};
const change = fc
  .constantFrom(...Object.keys(STATES))
  .chain((name) => fc.tuple(fc.constant(name), fc.option(fc.constantFrom(...STATES[name]), { freq: 4 }), fc.boolean()));

it("fails whenever the full run passed at the merge base and fails now", async () => {
  let broken = 0;
  const property = fc.asyncProperty(fc.array(change, { minLength: 25, maxLength: 25 }), async (changes) => {
    const project = new Project({ "lib/": "", "other/": "", "sub/keep": "" });
    const inBoth = (command) => shellIn(project, `(cd sub; ${command}); ${command}`);
    const commit = () => inBoth("git add -Af .; git commit -qm change --allow-empty");
    const markAsPassed = () => inBoth("git add -Af .; git commit -qm change --allow-empty; git tag -f passed");
    const options = {
      cwd: project.root,
      paths: [project.root],
      mode: "check",
      usesCache: false,
      detail: {},
      checks: ["-module-docstring", "+semantic"],
    };
    const fails = async (since) => (await run({ ...options, since })).findings.some(({ actionable }) => actionable);
    inBoth("git init -q");
    markAsPassed();
    for (const [name, state, isCommitted] of changes) {
      fs.rmSync(project.path(name), { force: true });
      if (state instanceof Object) fs.symlinkSync(state.link, project.path(name));
      else if (state !== null) project.write({ [name]: state });
      // What git ignores is part of a change only once it is added.
      if (isCommitted || fs.existsSync(project.path(".gitignore"))) commit();
      if (!(await fails())) {
        markAsPassed();
        continue;
      }
      broken++;
      expect(await fails("passed"), JSON.stringify((await run(options)).findings)).toBe(true);
      inBoth("git reset -q --hard passed; git clean -qfdx");
      project.write({ "lib/": "", "other/": "" });
    }
  });
  await fc.assert(property, { ...runs(4), endOnFailure: true });
  expect(broken).toBeGreaterThan(20);
});
