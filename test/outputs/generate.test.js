import fs from "node:fs";
import { describe, expect, it } from "vitest";
import { midWrite, shell } from "../support/faults.js";
import { BUILDERS, Demo, EMIT, saying, TRACKED } from "../support/generating.js";

const GENERATE = ["generate", "main.star"];
const IN_PLACE = 'lucicfg.config(config_dir = ".")';
const emit = (dest, data = '"x"') => `lucicfg.emit(dest = "${dest}", data = ${data})`;

it("writes nothing for the same meaning, unless forced", () => {
  const demo = new Demo().generate().edit(/^/, "# A note.\n", "generated/realms.cfg");
  expect(demo.generate().read("generated/realms.cfg")).toContain("A note");
  expect(demo.generate("-force").read("generated/realms.cfg")).not.toContain("A note");
});

it("does not touch an unchanged file, and deletes only what is tracked", () => {
  const demo = new Demo(EMIT, TRACKED).generate().write({ "generated/old.cfg": "", "generated/OWNERS": "" });
  const { ino, mtimeMs } = fs.statSync(demo.path("generated/notes/a.txt"));
  expect(demo.edit("Oak-22", "Oak-24").say(...GENERATE)).toEqual(saying(0, /old\.cfg/));
  expect(fs.statSync(demo.path("generated/notes/a.txt"))).toMatchObject({ ino, mtimeMs });
  expect(demo.list("generated")).toEqual(["OWNERS", "b.example.com.cfg", "notes", "project.cfg", "realms.cfg"]);
});

it("prints one file, what the script prints, and a result as JSON", () => {
  const demo = new Demo(EMIT, 'print("hello \\x1b[2J")');
  const { stdout, stderr } = demo.run(["generate", "-emit-to-stdout", "notes/a.txt", "main.star"]);
  expect([stdout, stderr.includes("hello"), stderr.includes("\x1b"), demo.list()]).toEqual([
    "one\ntwo\n",
    true,
    false,
    ["main.star"],
  ]);
  expect(JSON.parse(demo.generate("-json-output", "../r.json").read("../r.json")).result.changed).toContain(
    "notes/a.txt",
  );
});

it("writes elsewhere only for -config-dir", () => {
  expect(new Demo().generate("-config-dir", "../out").list("../out")).toContain("project.cfg");
});

it.each([
  ["delete a source", ['lucicfg.config(config_dir = ".", tracked_files = ["**/*"])'], /delete .*tracked_files/],
  ["write over a source", [IN_PLACE, emit("main.star")], /main\.star, but it is a source/],
  ["write over a data file", [IN_PLACE, emit("data.txt", 'io.read_file("data.txt") + "x"')], /it is a source/],
  ["write into .git", [IN_PLACE, emit(".git/hooks/pre-commit")], /belongs to git/],
  ["leave the repository", ['lucicfg.config(config_dir = "../out")'], /outside/],
  ["write through a link", [emit("link/a.txt")], /link is a link/],
  ["write below a file", [emit("file/a.txt")], /file is a file/],
  ["write into a read-only directory", [emit("closed/a.txt")], /closed is read-only/],
  ["go on after a mistake", ['lucicfg.generator(lambda ctx: fail("no"))'], /main\.star:8/],
  ["write what is not known", ["__native__.something_new()"], /not fully evaluated/],
])("refuses as a whole to %s, even if forced", (_, lines, cause) => {
  const demo = new Demo(...lines).write({
    "data.txt": "",
    "generated/file": "",
    "generated/closed/": "",
    "../far/": "",
  });
  fs.symlinkSync("../../far", demo.path("generated/link"));
  fs.chmodSync(demo.path("generated/closed"), 0o555);
  const before = demo.state();
  expect(demo.say("generate", "-force", "main.star")).toEqual(saying(1, cause));
  expect([demo.state(), demo.list("../far")]).toEqual([before, []]);
});

describe("under a fault", () => {
  const edited = () =>
    new Demo(emit("z.cfg", '"Oak-22" * 9000'), TRACKED)
      .generate()
      .edit(/Oak-22/g, "Oak-24")
      .write({ "generated/old.cfg": "" });

  it("says which files were written before the room ran out, and deletes nothing", () => {
    const demo = edited();
    const before = demo.list("generated");
    const { status, stderr } = demo.run(GENERATE, { before: shell('ulimit -f 8; exec "$@"') });
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/Cannot write generated\/z\.cfg.*already changed: generated\/b\.example/),
    ]);
    expect([demo.list("generated"), demo.read("generated/z.cfg")]).toEqual([before, "Oak-22".repeat(9000)]);
  });

  it("leaves each file wholly old when killed, and the next run finishes", () => {
    const demo = edited();
    const before = demo.state();
    expect(demo.run(GENERATE, midWrite('process.kill(process.pid, "SIGKILL")')).signal).toBe("SIGKILL");
    expect(demo.state()).toMatchObject(before);
    expect(demo.generate().read(BUILDERS)).toContain("Oak-24");
  });
});

it("writes nothing for a call with more keywords than Starlark takes", () => {
  const struct = (count) => `S = struct(${Array.from({ length: count }, (_, index) => `k${index} = 1`).join(", ")})`;
  expect(new Demo(struct(255)).run(["generate", "main.star"]).status).toBe(0);
  expect(new Demo(struct(256)).say("generate", "main.star")).toEqual(saying(1, /at most 255[^]*Nothing was written/));
});

it("escapes in a field of JSON a character that Go does not know", () => {
  const executable = 'luci.executable(name = "e", cipd_package = "a/b")';
  const properties = '{"mood": "\\U0001fae8\\U0001fae9"}';
  const demo = new Demo(
    `luci.builder(name = "new", bucket = "ci", executable = ${executable}, properties = ${properties})`,
  ).generate();
  expect(fs.readFileSync(demo.path(BUILDERS), "utf8")).toContain('"🫨\\U0001fae9"');
});
