// A small project with two packages: one that git can fetch from a local repository, and one that a setting names.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { writeFile } from "../../../scripts/reference.js";

const declare = (name) => `"""A package."""\n\npkg.declare(name = "${name}", lucicfg = "1.46.0")\n`;
const depend = (name, revision) =>
  `pkg.depend(name = "@${name}", source = pkg.source.googlesource(host = "example", repo = "${name}", ref = "refs/heads/main", path = ".", revision = "${revision}"))\n`;
const MAIN = `#!/usr/bin/env lucicfg
"""A project."""

load("@far//job.star", "job")
load("@near//os.star", "OS")

luci.project(name = "demo", buildbucket = "b.example.com", swarming = "s.example.com")
luci.bucket(name = "ci")
luci.recipe(name = "r", cipd_package = "a/b")
job(name = "linux", os = OS)
`;

/** Returns the directory of the project. */
export function writeSmall(env) {
  const write = (name, text) => writeFile(path.join(env.HOME, name), text);
  write(".gitconfig", `[url "file://${env.HOME}/"]\ninsteadOf = https://example.googlesource.com/\n`);
  write("near/PACKAGE.star", declare("@near"));
  write("near/os.star", 'OS = "Oak-22"\n');
  write("far/PACKAGE.star", declare("@far"));
  write(
    "far/job.star",
    'def job(name, os):\n    luci.builder(name = name, bucket = "ci", executable = "r", dimensions = {"os": os})\n',
  );
  const commit = "git init -q . && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm First";
  const revision = execFileSync("sh", ["-c", `${commit} && git rev-parse HEAD`], {
    cwd: path.join(env.HOME, "far"),
    env,
  });
  const dependencies = depend("far", revision.toString().trim()) + depend("near", "a".repeat(40));
  write("source/PACKAGE.star", `${declare("@demo")}${dependencies}pkg.entrypoint("main.star")\n`);
  write("source/main.star", MAIN);
  return path.join(env.HOME, "source");
}

export async function small(code) {
  await code.shows("a warning in the status bar", ".statusbar", /lucifmt: not evaluated whole/);
  await code.goTo("main.star", 'load("@f|ar');
  await code.quickFix(/Fetch the missing packages/);
  await code.shows("the fetched package, and the one under ~", ".statusbar", /lucifmt: 1 builder/);
  await code.palette(">lucifmt: Regenerate");
  await code.until("generated files", async () => code.read("generated/b.example.com.cfg").includes("Oak-22"));

  writeFile(path.join(code.env.HOME, "near/os.star"), 'OS = "Oak-24"\n');
  await code.hasProblem("a change to a file outside the folder", /generated file is stale/);
  await code.runTask("check");
  await code.shows(
    "a task with the setting",
    ".terminal-wrapper .xterm-rows, .xterm-accessibility-tree",
    /Evaluated\s+whole/,
  );
  await code.palette(">View: Focus Problems");

  code.write("tools/ci/new.star", "x = [1,\n");
  await code.hasProblem("a directory that has come", /never closed/);
  code.write("tools/.lucifmt.json", "{");
  await code.shows("no tick beside a broken configuration", ".statusbar", /lucifmt: not evaluated whole/);
  code.write("tools/.lucifmt.json", "{}");
  await code.shows("the project again", ".statusbar", /lucifmt: 1 builder/);
  code.write(".lucifmt.json", '{"checks": ["-semantic", "-formatting"]}');
  await code.shows("no tick under -semantic", ".statusbar", /lucifmt: not evaluated whole/);
  await code.goTo("main.star", "\n|luci.project(");
  await code.type("X=1;");
  await code.saves("a save under -formatting", async () => code.read("main.star").includes("X"));
  assert.ok(code.read("main.star").includes("X=1;luci.project("));
}
