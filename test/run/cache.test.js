import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { afterEach, expect, it, vi } from "vitest";
import { MemoryResults } from "../../src/engine/results.js";
import { Snapshot } from "../../src/engine/snapshot.js";
import { diskFiles } from "../../src/files/disk.js";

import { prune } from "../../src/run/cache/store.js";
import { run } from "../../src/run/run.js";
import { PACKAGE } from "../support/golden.js";
import { LUCIFMT, manyFiles, Project } from "../support/project.js";
import { runs } from "../support/property.js";

afterEach(() => vi.unstubAllEnvs());

/** Returns the findings, and how many files were not taken from the cache. */
async function check(project, usesCache, options = {}) {
  vi.stubEnv("LUCIFMT_CACHE_DIR", project.cache);
  let worked = 0;
  const { findings, evaluations, files } = await run({
    cwd: project.root,
    paths: [project.root],
    mode: "check",
    jobs: 1,
    usesCache,
    detail: { excerpts: true },
    onProgress: () => worked++,
    ...options,
  });
  const changed = files.filter(({ fixed }) => fixed !== undefined).map(({ file }) => file);
  return { result: JSON.parse(JSON.stringify({ findings, evaluations, changed })), worked };
}

// Many of these have the same length, and every file always gets the same modification time.
const MODULES = [
  "x = 1\n",
  "y = 1\n",
  "x = (\n",
  "# One.\nx = 1\n",
  "x = 1 // 0\n",
  "# One.\nx = 1 // 0\n",
  'x = "Main CQ"\n',
  'x = "main-cq"\n',
  "def x(a):\n    pass\n",
  "def x(b):\n    pass\n",
  'def x():\n    """Old.\n\n    Deprecated:\n      Yes.\n    """\n',
  'lucicfg.check_version("1.99.0")\n',
  'lucicfg.check_version("1.30.0")\n',
  'lucicfg.config(lint_checks = ["none"])\n',
  "luci.bukcet(b = 1, a = extra)\n",
  ...["//a.star", "//main.star", "//lib/a.star", "a.star", "//lib/b.star", "@dep//a.star"].flatMap((reference) => [
    `load("${reference}", _x = "x")\n\nx = _x\n`,
    `load("${reference}", "x")\n\nx(a = 1)\nluci.bucket(name = x)\n`,
  ]),
];
const CONTENTS = {
  "main.star": MODULES,
  "a.star": MODULES,
  "lib/a.star": MODULES,
  "lib/b.star": MODULES,
  "PACKAGE.star": [
    PACKAGE,
    PACKAGE.replace("1.45", "1.99"),
    `${PACKAGE}pkg.depend(name = "@dep", source = pkg.source.local("lib"))\n`,
    `${PACKAGE}pkg.entrypoint("main.star")\n`,
    `${PACKAGE}pkg.entrypoint("a.star")\npkg.options.lint_checks(["none"])\n`,
  ],
  "lib/PACKAGE.star": [PACKAGE, PACKAGE.replace(/@[\w-]+/, "@dep")],
  ".lucicfgfmtrc": ['rules { path: "." function_args_sort {} }', 'rules { path: "x" function_args_sort {} }'],
  ".lucifmt.json": ['{"globals": ["extra"]}', '{"globals": ["other"]}', '{"checks": ["+semantic"]}'],
};
const edits = fc
  .constantFrom(...Object.keys(CONTENTS))
  .chain((name) => fc.tuple(fc.constant(name), fc.option(fc.constantFrom(...CONTENTS[name]), { freq: 4 })));

it("agrees with a run without it after any edits", async () => {
  const property = fc.asyncProperty(fc.array(edits, { minLength: 12, maxLength: 25 }), async (steps) => {
    const project = new Project();
    for (const [name, content] of steps) {
      if (content === null) fs.rmSync(project.path(name), { force: true });
      else fs.utimesSync(project.write({ [name]: content }).path(name), 1, 1);
      expect((await check(project, true)).result).toEqual((await check(project, false)).result);
      expect((await check(project, true)).worked).toBe(0);
    }
  });
  await fc.assert(property, runs(25));
});

it("pays only for what changed, and for what depends on that", async () => {
  const project = new Project({
    "PACKAGE.star": PACKAGE,
    "a.star": 'load("//b.star", "x")\n',
    "b.star": "x=1\n",
    "c.star": "",
  });
  const worked = async (options) => (await check(project, true, options)).worked;
  expect([await worked(), await worked()]).toEqual([4, 0]);
  project.write({ "b.star": "y=1\n" });
  expect([await worked(), await worked()]).toEqual([2, 0]);
  // One file is fixed. Then it and its user are checked in their new state, for what evaluation finds.
  expect(await worked({ mode: "fix" })).toBe(3);
  expect(project.read("b.star")).toBe("y = 1\n");
  expect(await worked({ checks: ["-load"] })).toBe(4);
  expect(project.list()).toEqual(["PACKAGE.star", "a.star", "b.star", "c.star"]);
});

it("keeps the results of the daily loop and of a default run side by side", async () => {
  const project = new Project({
    "main.star": '#!/usr/bin/env lucicfg\nexec("//a.star")\n',
    "a.star": "",
    "b.star": "",
  });
  const worked = async (options) => (await check(project, true, options)).worked;
  const loop = { checks: ["none", "+validate"] };
  expect([await worked(), await worked(loop), await worked(), await worked(loop)]).toEqual([3, 3, 0, 0]);
  project.write({ "a.star": "print(1)\n" });
  expect([await worked(loop), await worked()]).toEqual([1, 1]);
});

it("does not take an edited file for one that fixing would change", () => {
  const project = new Project({
    "main.star": '#!/usr/bin/env lucicfg\n\nexec("//lib.star")\n',
    "lib.star": "print(1)\n",
  });
  const args = ["--checks", "none,+formatting,+semantic"];
  project.run(args);
  expect(project.write({ "lib.star": "print(2)\n" }).run([...args, "--diff"])).toMatchObject({
    status: 0,
    stderr: "Checked 2 files: 0 would change.\n",
  });
});

it.each([
  ["cut short", (file) => fs.truncateSync(file, 100)],
  [
    "altered",
    (file) => fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("name-conventions", "something-other!")),
  ],
  ["a directory", (file) => (fs.rmSync(file), fs.mkdirSync(file))],
  [
    "under a plain file",
    (file) => (fs.rmSync(path.dirname(file), { recursive: true }), fs.writeFileSync(path.dirname(file), "")),
  ],
])("changes no result if its file is %s", (_, damage) => {
  const project = new Project({ "a.star": "myName = 1\n" });
  const { stdout, stderr, status } = project.run();
  damage(path.join(project.cache, fs.readdirSync(project.cache)[0]));
  expect(project.run()).toMatchObject({ stdout, stderr, status });
});

it("changes no result when several runs with workers share it", async () => {
  const project = new Project(manyFiles());
  const { stdout } = project.run(["--no-cache"]);
  expect(fs.existsSync(project.cache)).toBe(false);
  const start = async () =>
    Buffer.concat(
      await spawn(process.execPath, [LUCIFMT, "--jobs", "2"], { cwd: project.root, env: project.env }).stdout.toArray(),
    ).toString();
  expect([...(await Promise.all([start(), start(), start()])), await start()]).toEqual(Array(4).fill(stdout));
});

it("stays within its size by deleting its own oldest files", () => {
  const [old, recent] = ["a", "b"].map((letter) => `${letter.repeat(27)}.lucifmt`);
  const directory = new Project({
    [old]: "x".repeat(5000),
    [recent]: "x".repeat(5000),
    "foreign.txt": "x".repeat(50_000),
  });
  fs.utimesSync(directory.path(old), 1, 1);
  prune(directory.root, 10_000);
  expect(directory.list()).toEqual([recent, "foreign.txt"]);
});

it("evaluates again after an edit to code, or to a file with a finding, but not after one to other comments", () => {
  const lib = (first, second) => `${first}def f():\n    ${second}return "a"  \n`;
  const files = {
    "main.star": '#!/usr/bin/env lucicfg\nload("//lib.star", "f")\nfail(f())\n',
    "lib.star": lib("", ""),
  };
  const project = new Project(files);
  const stored = new MemoryResults();
  const evaluates = (changes) => {
    const job = {
      withAdvice: true,
      detail: {},
      evaluation: { otherPackages: [] },
    };
    const file = project.write(changes).path("main.star");
    const before = stored.scripts.get(file)?.evaluation;
    return new Snapshot(diskFiles(), job, { results: stored }).evaluate({ file, root: project.root }) !== before;
  };
  expect(evaluates({})).toBe(true);
  expect(evaluates({ "lib.star": lib("# One.\n\n", "# Two.\n    ") })).toBe(false);
  expect(evaluates({ "lib.star": lib("X = 1\n", "") })).toBe(true);
  expect(evaluates({ "main.star": files["main.star"].replace("fail", "# Moved.\nfail") })).toBe(true);
});

it("stores what it derives from the files of a directory together, however many they are", () => {
  const entriesAfterChecking = (count) => {
    const names = Array.from({ length: count }, (_, index) => `m${index}.star`);
    const project = new Project({
      "main.star": `#!/usr/bin/env lucicfg\nlucicfg.config(config_dir = "g")\n${names.map((name) => `exec("//${name}")\n`).join("")}`,
      ...Object.fromEntries(names.map((name) => [name, `X = "${"x".repeat(9000)}"\n`])),
    });
    expect(project.run([]).stderr).toContain("Evaluated whole");
    return fs.readdirSync(project.cache).length;
  };
  expect(entriesAfterChecking(20)).toBe(entriesAfterChecking(2));
});
