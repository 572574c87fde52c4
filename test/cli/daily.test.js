import { spawn } from "node:child_process";
import fs from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { shellIn } from "../support/cases.js";
import { PACKAGE } from "../support/golden.js";
import { BUILDERS, Demo } from "../support/generating.js";
import { DOC, LUCIFMT, Project } from "../support/project.js";

it("takes `help` for a word and hints at a guessed command, unless a path has that name", () => {
  const project = new Project({ "check/a.star": DOC.trimEnd() + "\n" });
  expect(project.run(["help"]).stdout).toContain("--unsafe-fixes");
  expect(project.run(["format", "."])).toMatchObject({ status: 2, stderr: expect.stringContaining("--fix") });
  expect(project.run(["check"]).stderr).toBe("Checked 1 file: no findings.\n");
});

it("says so if no entry script runs the files, as in a package that lists none", () => {
  const project = new Project({
    "PACKAGE.star": `${DOC}pkg.declare(name = "@demo", lucicfg = "1.45.0")\n`,
    "main.star": `#!/usr/bin/env lucicfg\n${DOC}luci.bucket(name = "ci")\n`,
  });
  expect(project.run([]).stderr).toBe(
    "Checked 2 files: no findings. Evaluated nothing: no entry script runs these files.\n",
  );
  expect(project.run(["--checks=-semantic"]).stderr).toBe("Checked 2 files: no findings.\n");
});

it("counts findings by category, leaves out warnings, and only counts what a baseline knows", () => {
  const project = new Project({ "main.star": "#!/usr/bin/env lucicfg\nmyA = 1\nmyB=true\n" });
  expect(project.run(["--statistics", "--errors-only"]).stdout).toBe(
    "2  name-conventions\n1  formatting        fixable: 1 with --fix\n1  module-docstring\n",
  );
  project.run(["--baseline", "b.json", "--update-baseline"]);
  const { stdout, stderr } = project.run(["--baseline", "b.json", "--checks", "-semantic"]);
  expect([stdout, stderr]).toEqual(["", "Checked 1 file: no findings. 4 findings known to the baseline.\n"]);
  project.write({ "b.star": `${DOC}myC = 1\n` });
  expect(project.run(["--baseline", "b.json", "--statistics"]).stdout).toMatch(
    /^3 {2}name-conventions +2 known to the baseline\n/,
  );
});

it("shows the files, and the configuration with its sources", () => {
  const project = new Project({
    ".lucicfgfmtrc": 'rules { path: "a" function_args_sort { arg: "name" } }',
    ".lucifmt.json": '{"checks": ["+semantic"], "exclude": ["gen"]}',
    "a/x.star": "",
    "b.star": "",
    "gen/y.star": "",
  });
  expect(project.run(["--show-files"]).stdout).toBe("a/x.star\nb.star\n");
  expect(project.run(["--show-config", "a/x.star", "--checks", "-load"]).stdout).toBe(
    "a/x.star\n  root: .\n  rule: for a; sorts name, then the rest by name (.lucicfgfmtrc)\n  checks: +semantic (.lucifmt.json); then -load (--checks)\n",
  );
  project.write({ ".lucifmt.json": "{" });
  expect(project.run(["--show-config", "a/x.star", "b.star"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^\.lucifmt\.json:1:2: error config: .*\n$/),
  });
});

it("watches new, deleted and loaded files and the configuration, and not its own fixes", async () => {
  const project = new Project({
    "PACKAGE.star": PACKAGE,
    "lib/a.star": "a = 1\n",
    "ci/main.star": `${DOC}load("//lib/a.star", "a")\n\na( )\n`,
  });
  const child = spawn(process.execPath, [LUCIFMT, "--watch", "--fix", "ci"], { cwd: project.root, env: project.env });
  onTestFinished(() => child.kill());
  let printed = "";
  child.stderr.on("data", (chunk) => (printed += chunk));
  const summaries = [];
  for (const [change, summary] of [
    [() => undefined, "1 file: 1 changed, nothing left."],
    [() => project.write({ "lib/a.star": "other = 1\n" }), "1 file: 0 changed, 1 warning left."],
    [() => project.write({ ".lucifmt.json": '{"checks": ["+semantic"]}' }), "1 file: 0 changed, 1 error left."],
    [() => project.write({ "ci/new/b.star": `${DOC}x=1\n` }), "2 files: 1 changed, 1 error left."],
    [() => project.write({ "ci/.gitignore": "b.star\n" }), "1 file: 0 changed, 1 error left."],
    [() => project.write({ "ci/.gitignore": "c.star\n" }), "2 files: 0 changed, 1 error left."],
    [() => fs.rmSync(project.path("ci/main.star")), "1 file: 0 changed, nothing left."],
  ]) {
    change();
    const files = summary.startsWith("1 file") ? "this file" : "these files";
    summaries.push(`Checked ${summary} Evaluated nothing: no entry script runs ${files}.`);
    await expect.poll(() => printed.match(/^Checked.*/gm), { timeout: 30_000 }).toEqual(summaries);
  }
});

it("regenerates on each save and after an edit to a generated file, and not after its own writes", async () => {
  const demo = new Demo().generate();
  const args = [LUCIFMT, "--watch", "--fix", "--checks", "none,+validate"];
  const child = spawn(process.execPath, args, { cwd: demo.root, env: demo.env });
  onTestFinished(() => child.kill());
  let printed = "";
  child.stderr.on("data", (chunk) => (printed += chunk));
  const changes = [() => undefined, () => demo.edit("Oak-22", "Oak-24"), () => demo.edit("Oak-24", "Oak-0", BUILDERS)];
  for (const [index, change] of changes.entries()) {
    change();
    await expect.poll(() => printed.match(/^Watching/gm)?.length, { timeout: 30_000 }).toBe(index + 1);
    expect(demo.read(BUILDERS)).toContain(index === 0 ? "Oak-22" : "Oak-24");
  }
  expect(demo.read("main.star")).toContain('"pool": "p"})');
});

it("watches the ref of --since", async () => {
  const project = new Project({ "a.star": `${DOC}a = 1\n` });
  shellIn(project, "commit; git branch base; echo 'b = 2' >> a.star; commit");
  const child = spawn(process.execPath, [LUCIFMT, "--watch", "--since", "base"], {
    cwd: project.root,
    env: project.env,
  });
  onTestFinished(() => child.kill());
  let printed = "";
  child.stderr.on("data", (chunk) => (printed += chunk));
  await expect.poll(() => printed, { timeout: 30_000 }).toMatch(/Checked 1 file[^]*Watching/);
  project.git("branch", "--force", "base", "HEAD");
  await expect.poll(() => printed, { timeout: 30_000 }).toMatch(/No Starlark file has changed since base/);
});
