import fs from "node:fs";
import { expect, it } from "vitest";
import { FORMAT_ONLY, Project } from "../support/project.js";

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
