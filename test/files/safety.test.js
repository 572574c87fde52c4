// Faults on real files and processes. A preloaded module decides the moment at which a fault strikes.
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, it } from "vitest";
import { midWrite, shell } from "../support/faults.js";
import { FORMAT_ONLY, manyFiles, Project } from "../support/project.js";

const [UGLY, TIDY] = ["x=1\n", "x = 1\n"];
const FIX = ["--fix", ...FORMAT_ONLY];
const isRoot = process.getuid() === 0;
describe("writing", () => {
  it("keeps mode and owner", () => {
    const project = new Project({ "a.star": UGLY });
    if (isRoot) fs.chownSync(project.path("a.star"), 1234, 4321);
    fs.chmodSync(project.path("a.star"), 0o751);
    const { mode, uid, gid } = fs.statSync(project.path("a.star"));
    project.run(FIX);
    expect(project.read("a.star")).toBe(TIDY);
    expect(fs.statSync(project.path("a.star"))).toMatchObject({ mode, uid, gid });
  });

  it("writes the target of a link, once", () => {
    const project = new Project({ "real/a.inc": UGLY });
    for (const name of ["a.star", "b.star"]) fs.symlinkSync("real/a.inc", project.path(name));
    expect(project.run(FIX).stderr).toContain("Checked 1 file: 1 changed");
    expect([fs.readlinkSync(project.path("a.star")), project.read("real/a.inc")]).toEqual(["real/a.inc", TIDY]);
  });

  it("does not touch an unchanged file", () => {
    const project = new Project({ "a.star": TIDY });
    const { ino, mtimeMs, ctimeMs } = fs.statSync(project.path("a.star"));
    project.run(FIX);
    expect(fs.statSync(project.path("a.star"))).toMatchObject({ ino, mtimeMs, ctimeMs });
  });

  it("reports a read-only file", () => {
    const project = new Project({ "a.star": UGLY, "b.star": UGLY });
    fs.chmodSync(project.path("a.star"), 0o444);
    expect(project.json(FIX)).toMatchObject({ status: 2, brief: ["a.star:1 io"] });
    expect([project.read("a.star"), project.read("b.star")]).toEqual([UGLY, TIDY]);
  });

  it("leaves the old file and no other when there is no room", () => {
    const big = UGLY.repeat(5000);
    const project = new Project({ "a.star": big, "b.star": UGLY });
    expect(project.json(FIX, { before: shell('ulimit -f 8; exec "$@"') })).toMatchObject({
      status: 2,
      brief: ["a.star:1 io"],
    });
    expect([project.list(), project.read("a.star"), project.read("b.star")]).toEqual([["a.star", "b.star"], big, TIDY]);
  });

  it("does not overwrite what was saved meanwhile", () => {
    const project = new Project({ "a.star": UGLY });
    const { status, findings } = project.json(FIX, midWrite('fs.writeFileSync("a.star", "y=2\\n")'));
    expect([status, findings[0].message]).toEqual([2, expect.stringContaining("changed on disk")]);
    expect([project.list(), project.read("a.star")]).toEqual([["a.star"], "y=2\n"]);
  });

  it.each(["SIGINT", "SIGTERM"])("ends on %s between two files, with no temporary file", (signal) => {
    const project = new Project({ "a.star": UGLY, "b.star": UGLY, "c.star": UGLY, "d.star": UGLY });
    expect(project.run(FIX, midWrite(`process.kill(process.pid, "${signal}")`)).signal).toBe(signal);
    expect(new Set(project.list().map((name) => project.read(name)))).toEqual(new Set([TIDY, UGLY]));
    expect(project.list()).toHaveLength(4);
  });

  it("leaves the file wholly old when killed", () => {
    const project = new Project({ "a.star": UGLY });
    expect(project.run(FIX, midWrite('process.kill(process.pid, "SIGKILL")')).signal).toBe("SIGKILL");
    expect(project.read("a.star")).toBe(UGLY);
  });
});

describe("a fault stays local", () => {
  it("with odd entries in a directory", () => {
    const project = new Project({ "z.star": UGLY, "dir.star/a.star": TIDY });
    fs.symlinkSync("nowhere", project.path("dangling.star"));
    fs.symlinkSync("loop.star", project.path("loop.star"));
    fs.symlinkSync(".", project.path("self"));
    execFileSync("mkfifo", [project.path("pipe.star")]);
    const { status, findings } = project.json([
      "--fix",
      ".",
      "gone.star",
      "dangling.star",
      "loop.star",
      "--checks",
      "-module-docstring",
    ]);
    expect([status, project.read("z.star")]).toEqual([2, TIDY]);
    expect(findings.map(({ path, message }) => `${path} ${message}`)).toEqual([
      "dangling.star Cannot read this: it is a link to nothing.",
      "gone.star Cannot read this: it does not exist.",
      "loop.star Cannot read this: its symbolic links form a loop.",
      "pipe.star This is a pipe or device, not a regular file.",
    ]);
  });

  // The superuser can read anything, until it gives up that power.
  const unprivileged = isRoot
    ? ["setpriv", "--bounding-set=-dac_override,-dac_read_search", process.execPath]
    : [process.execPath];
  it.skipIf(spawnSync(unprivileged[0], [...unprivileged.slice(1), "-e", "0"]).status !== 0)(
    "without permission",
    () => {
      const project = new Project({ "a.star": UGLY, "closed/a.star": UGLY, "fixed/a.star": UGLY, "z.star": UGLY });
      const modes = { "a.star": 0, closed: 0, fixed: 0o555 };
      for (const [name, mode] of Object.entries(modes)) fs.chmodSync(project.path(name), mode);
      const result = project.json(FIX, { before: unprivileged });
      for (const name of Object.keys(modes)) fs.chmodSync(project.path(name), 0o755);
      expect(result).toMatchObject({ status: 2, brief: ["a.star:1 io", "closed:1 io", "fixed/a.star:1 io"] });
      expect(project.read("z.star")).toBe(TIDY);
    },
  );

  it("when a worker dies", () => {
    const plugin =
      'export default { name: "fatal", summary: "Dies.", visit: (file) => (/f[127]\\.star$/.test(file.path) ? process.exit(3) : {}) };';
    const project = new Project({ ...manyFiles(), "fatal.mjs": plugin });
    const { status, brief, stderr } = project.json([
      "--fix",
      "--plugin",
      "fatal.mjs",
      "--checks",
      "-name-conventions",
      "--jobs",
      "2",
    ]);
    expect([status, brief]).toEqual([2, ["d1/f1.star:1 internal", "d2/f2.star:1 internal", "d3/f7.star:1 internal"]]);
    expect(stderr).toContain("37 changed");
  });
});

describe("output", () => {
  const project = new Project({
    "a.star": Array.from({ length: 5000 }, (_, index) => `myName${index} = 1\n`).join(""),
  });

  it("ends quietly when the reader goes", () => {
    expect(project.run([], { before: shell('"$@" | head -n 1') })).toMatchObject({
      stdout: expect.stringMatching(/^a\.star:1:1: .*\n$/),
      stderr: "",
    });
  });

  it("arrives whole through a slow pipe", () => {
    expect(project.json([], { before: shell('"$@" | (sleep 1; cat)') }).findings).toHaveLength(5001);
  });

  it.skipIf(!fs.existsSync("/dev/full"))("fails the run if it cannot be written", () => {
    expect(project.run([], { before: shell('"$@" > /dev/full') })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cannot write the output"),
    });
  });
});

it("reads nothing outside the repository for a load", () => {
  const outside = new Project({ "secret.star": "password = 1\n" });
  const project = new Project({
    "main.star": `#!/usr/bin/env lucicfg\nload("link.star", "pasword")\nload("dir/secret.star", a = "pasword")\nload("${path.relative(outside.root, "/")}${outside.root}/secret.star", b = "pasword")\n`,
  });
  fs.symlinkSync(outside.path("secret.star"), project.path("link.star"));
  fs.symlinkSync(outside.root, project.path("dir"));
  expect(project.json(["main.star", "--checks", "none,+semantic"]).brief).toEqual([
    "main.star:2 incomplete-evaluation?",
    "main.star:3 incomplete-evaluation?",
    "main.star:4 invalid-module-path",
  ]);
});
