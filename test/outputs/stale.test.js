import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { PACKAGE } from "../support/demo.js";
import { builder, BUILDERS, Demo, EMIT, saying, STALE, TRACKED } from "../support/generating.js";

const FRESH = saying(0, /no findings\. Evaluated whole/);
const stale = (pattern) => saying(1, new RegExp(`stale-output: [^]*${pattern}`));

it("shows what an edit has changed, and takes that from a cached run too", () => {
  const demo = new Demo().generate();
  expect(demo.say(...STALE)).toEqual(FRESH);
  expect(demo.edit("Oak-22", "Oak-23", BUILDERS).say(...STALE)).toEqual(stale("b.example.com.cfg[^]*Oak-23.*Oak-22"));
  expect(demo.edit("Oak-22", "Oak-23").say(...STALE)).toEqual(FRESH);
});

it("notices text that has moved from the end of one file to the start of the next", () => {
  const demo = new Demo('lucicfg.emit(dest = "x1", data = "ab")', 'lucicfg.emit(dest = "x2", data = "c")').generate();
  expect(demo.say(...STALE)).toEqual(FRESH);
  expect(demo.write({ "generated/x1": "a", "generated/x2": "bc" }).say(...STALE)).toEqual(stale("2 generated files"));
});

it("is advice by default, silent until something is generated, and part of `validate` alone", () => {
  const demo = new Demo();
  expect(demo.json().brief).toEqual([]);
  demo.generate().edit("Oak-22", "Oak-24");
  const under = (checks) => demo.json(["--checks", checks]).brief;
  expect(["default", "none,+semantic", "none,+validate"].map(under)).toEqual([
    ["main.star:1 stale-output?"],
    [],
    ["main.star:1 stale-output"],
  ]);
});

it("finds a missing file, a left-over one and a stale lock, and leaves alone what is not tracked", () => {
  const demo = new Demo(EMIT, TRACKED).write({ "PACKAGE.star": PACKAGE }).generate();
  fs.rmSync(demo.path("generated/notes/a.txt"));
  demo.write({ "generated/old.cfg": "", "generated/OWNERS": "" }).edit("1.45.0", "1.46.0", "PACKAGE.star");
  const [{ message }] = demo.json(STALE).findings;
  expect(message).toMatch(/^3 generated files are stale/);
  for (const name of ["notes/a.txt", "old.cfg", "PACKAGE.lock"]) expect(message).toContain(name);
});

it("compares messages by meaning and text by bytes", () => {
  const demo = new Demo(EMIT).generate().edit(/\n/g, "\r\n", BUILDERS).edit(/^/, "# A note.\n", "generated/realms.cfg");
  expect(demo.say(...STALE)).toEqual(FRESH);
  expect(demo.edit(/\n/g, "\r\n", "generated/notes/a.txt").say(...STALE)).toEqual(stale("line ends"));
});

it("runs with the variables that project.cfg records", () => {
  const demo = new Demo(
    'ENV = lucicfg.var(default = "dev", expose_as = "env")',
    'lucicfg.emit(dest = "env.txt", data = ENV.get())',
  );
  expect(demo.generate("-var", "env=prod").read("generated/env.txt")).toBe("prod");
  expect(demo.say(...STALE)).toEqual(FRESH);
});

it("is found under --since, and when only a module is named", () => {
  const demo = new Demo('exec("//more.star")').write({ "more.star": "" }).generate().commit();
  expect(demo.edit("Oak-22", "Oak-23", BUILDERS).say(...STALE, "--since", "HEAD")).toEqual(stale("Oak-23"));
  expect(
    demo
      .generate()
      .write({ "more.star": builder("mac") })
      .say(...STALE, "more.star"),
  ).toEqual(stale("ci/mac"));
});

it("says nothing of staleness after a mistake", () => {
  const demo = new Demo().generate().edit('executable = "r"', 'executable = "x"');
  expect(demo.json(["--checks", "none,+semantic,+stale-output"]).brief).toEqual([
    "main.star:1 incomplete-evaluation?",
    "main.star:7 unknown-reference",
  ]);
});

it("regenerates under --fix only where it is actionable, and --diff gives a patch that applies", () => {
  const demo = new Demo(EMIT, TRACKED).generate().commit().edit("Oak-22", "Oak-24").edit("a.txt", "b.txt");
  demo.run(["--fix", "--checks", "+semantic"]);
  expect(demo.read(BUILDERS)).toContain("Oak-22");
  demo.write({ "../patch": demo.run(["--diff", ...STALE]).stdout }).git("apply", "../patch");
  expect([demo.say(...STALE), demo.list("generated/notes")]).toEqual([FRESH, ["b.txt"]]);
  expect(demo.edit("Oak-24", "Oak-26").say("--fix", ...STALE).status).toBe(0);
  expect(demo.read(BUILDERS)).toContain("Oak-26");
});

describe("a project on a newer lucicfg", () => {
  const newer = () => new Demo().generate().edit(/version: ".*"/, 'version: "9.0.0"', "generated/project.cfg");

  it("is fresh if the files are equal", () => {
    expect(newer().say(...STALE)).toEqual(FRESH);
  });

  it("is regenerated with its own stamp, once its last commit comes out as it is", () => {
    const demo = newer().commit().edit("Oak-22", "Oak-24");
    expect(demo.say(...STALE)).toEqual(stale("Oak-24"));
    expect(demo.generate().read(BUILDERS)).toContain("Oak-24");
    expect(demo.read("generated/project.cfg")).toContain("9.0.0");
  });

  it.each([
    ["without a commit", (demo) => demo],
    [
      "if its last commit holds something else",
      (demo) => demo.edit('name: "linux"', "$&\npriority: 77", BUILDERS).commit(),
    ],
  ])("is left to lucicfg %s", (_, prepare) => {
    const demo = prepare(newer()).edit("Oak-22", "Oak-24");
    expect(demo.say(...STALE)).toEqual(saying(0, /incomplete-evaluation: .*9\.0\.0.*only lucicfg can tell/));
    expect(demo.say("generate", "main.star")).toEqual(saying(1, /-force/));
    expect(demo.read(BUILDERS)).toContain("Oak-22");
  });
});
