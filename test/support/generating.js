// A small project that generates, for tests of its generated files.
import fs from "node:fs";
import { expect } from "vitest";
import { Project } from "./project.js";

export const BUILDERS = "generated/b.example.com.cfg";
export const EMIT = 'lucicfg.emit(dest = "notes/a.txt", data = "one\\ntwo\\n")';
export const TRACKED = 'lucicfg.config(tracked_files = ["*.cfg", "notes/*"])';
export const STALE = ["--checks", "none,+stale-output"];
export const builder = (name, more = "") =>
  `luci.builder(name = "${name}", bucket = "ci", executable = "r", dimensions = {"os": "Oak-22", "pool": "p"}${more})`;

const HEAD = `#!/usr/bin/env lucicfg
"""A project."""

luci.project(name = "demo", buildbucket = "b.example.com", milo = "m.example.com", swarming = "s.example.com")
luci.bucket(name = "ci")
luci.recipe(name = "r", cipd_package = "a/b")
${builder("linux")}
`;

export class Demo extends Project {
  /** Its script has seven lines, which declare `ci/linux`, and then these. */
  constructor(...lines) {
    super({ "main.star": HEAD + lines.map((line) => `${line}\n`).join("") });
  }

  /** The exit status, and both outputs as one text. */
  say(...args) {
    const { status, stdout, stderr } = this.run(args);
    return { status, text: stdout + stderr };
  }

  generate(...flags) {
    expect(this.say("generate", ...flags, "main.star")).toMatchObject({ status: 0 });
    return this;
  }

  edit(old, text, file = "main.star") {
    return this.write({ [file]: this.read(file).replace(old, text) });
  }

  commit() {
    for (const args of [
      ["init", "-q"],
      ["add", "-Af", "."],
      ["commit", "-qm", "change"],
    ])
      this.git(...args);
    return this;
  }

  /** The text of every file. */
  state() {
    const names = fs
      .readdirSync(this.root, { recursive: true })
      .filter((name) => fs.lstatSync(this.path(name)).isFile());
    return Object.fromEntries(names.map((name) => [name, this.read(name)]));
  }
}

export const saying = (status, pattern) => ({ status, text: expect.stringMatching(pattern) });
