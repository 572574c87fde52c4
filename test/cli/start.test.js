// How the command starts: from a code cache or without, and with either parser or none.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { PACKAGE } from "../support/golden.js";
import { CHECKOUT, manyFiles, Project } from "../support/project.js";

/** A copy of the built package that can be damaged, with only these of its dependencies. */
function installation(isInstalled = () => true) {
  const copy = new Project({ "a.star": "x=1\n", "node_modules/": "" });
  for (const name of ["bin", "dist", "data", "package.json"])
    fs.cpSync(path.join(CHECKOUT, name), copy.path(name), { recursive: true });
  for (const name of fs.readdirSync(path.join(CHECKOUT, "node_modules")).filter(isInstalled))
    fs.symlinkSync(path.join(CHECKOUT, "node_modules", name), copy.path(`node_modules/${name}`));
  const options = { cwd: copy.root, env: copy.env, encoding: "utf8" };
  return {
    copy,
    lucifmt: (...args) => spawnSync(process.execPath, ["bin/lucifmt.js", "--no-cache", ...args], options),
  };
}

it.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["empty", () => ""],
  ["damaged", (bytes) => bytes.map((byte, at) => (at > 200 && at % 97 === 0 ? ~byte : byte))],
])("does without a code cache that is %s", (_, damage) => {
  const { copy, lucifmt } = installation();
  const { stdout } = lucifmt("a.star");
  copy.write({ "dist/cli.js.cache": damage(fs.readFileSync(copy.path("dist/cli.js.cache"))) });
  expect(lucifmt("a.star")).toMatchObject({ status: 1, stdout });
});

it("starts from the code cache that the build has left", () => {
  const { copy } = installation();
  copy.write({
    "spy.js": `
      const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(...args) {
          super(...args);
          console.error("rejected:", this.cachedDataRejected);
        }
      };
      require("./bin/lucifmt.js");`,
  });
  const { stderr } = spawnSync(process.execPath, ["spy.js", "--version"], { cwd: copy.root, env: copy.env });
  expect(stderr.toString()).toBe("rejected: false\n");
});

it("does not run stored code for another source of the same length", () => {
  const { copy, lucifmt } = installation();
  copy.write({ "dist/cli.js": copy.read("dist/cli.js").replace("is not formatted", "is NOT formatted") });
  expect(lucifmt("a.star").stdout).toContain("is NOT formatted");
});

it("says which parser is in use, and finds the same with WebAssembly", () => {
  const [usual, withoutAddons] = [installation(), installation((name) => !name.startsWith("tree-sitter"))];
  expect(withoutAddons.lucifmt("--version").stdout).toMatch(/^lucifmt \d+\.\d+\.\d+\nparser: .*WebAssembly\n$/);
  expect(withoutAddons.lucifmt("a.star")).toMatchObject({ status: 1, stdout: usual.lucifmt("a.star").stdout });
});

it("gives one message if no parser loads", () => {
  const { copy, lucifmt } = installation((name) => !name.includes("tree-sitter"));
  copy.write(manyFiles());
  expect(lucifmt("--jobs", "2")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^lucifmt: The parser loads neither .*\n$/),
  });
});

it.each([
  ["a package", { "PACKAGE.star": `${PACKAGE}pkg.entrypoint("main.star")\n`, "main.star": 'load("//a.star", "x")\n' }],
  ["other configuration", { ".lucicfgfmtrc": 'rules { path: "." }', ".lucifmt.json": '{"checks": ["+semantic"]}' }],
  ["loose files", { "main.star": 'lucicfg.config(lint_checks = ["default"])\nexec("//a.star")\n' }],
])("needs no parser for %s in which nothing has changed", (_, files) => {
  const project = new Project({ ...files, "a.star": "x=1\n" });
  const { status, stdout } = project.run();
  const bin = installation((name) => !/tree-sitter|protobufjs|jsonc/.test(name)).copy.path("bin/lucifmt.js");
  const options = { cwd: project.root, env: project.env, encoding: "utf8" };
  expect(spawnSync(process.execPath, [bin], options)).toMatchObject({ status, stdout });
  project.write({ "a.star": "x=2\n" });
  expect(spawnSync(process.execPath, [bin], options).stderr).toContain("The parser loads neither");
});

it("has a bundle of plain ASCII, since one other character doubles the string that each start makes of it", () => {
  expect(fs.readFileSync(path.join(CHECKOUT, "dist/cli.js"), "utf8").match(/.*[^\0-\x7f].*/g)).toBeNull();
});
