// Runs the command in the process of the test, for long tables of small cases. Starting Node would take most of their time.
import fs from "node:fs";
import { vi } from "vitest";
import { runCommand } from "../../src/cli/command.js";
import { STDERR, STDOUT } from "../../src/cli/terminal.js";
import { runCases } from "./cases.js";
import { JSON_FORMAT, Project, withFindings } from "./project.js";

/** Its `run` and `json` have to be awaited. */
export class InProcessProject extends Project {
  async run(args = [], { cwd = ".", env, input } = {}) {
    // Only a process of its own can be given these.
    if (env !== undefined || input !== undefined) return super.run(args, { cwd, env, input });
    const printed = { [STDOUT]: [], [STDERR]: [] };
    const { writeSync } = fs;
    const spy = vi.spyOn(fs, "writeSync").mockImplementation((descriptor, bytes, ...rest) => {
      if (!(descriptor in printed)) return writeSync(descriptor, bytes, ...rest);
      printed[descriptor].push(bytes);
      return bytes.length;
    });
    for (const [name, value] of Object.entries(this.env)) vi.stubEnv(name, value);
    const home = process.cwd();
    process.chdir(this.path(cwd));
    try {
      const status = await runCommand(args);
      const textOf = (stream) => Buffer.concat(printed[stream]).toString();
      return { status, stdout: textOf(STDOUT), stderr: textOf(STDERR) };
    } finally {
      process.chdir(home);
      spy.mockRestore();
    }
  }

  async json(args = [], options = {}) {
    return withFindings(await this.run([...args, ...JSON_FORMAT], options));
  }
}

export function runCasesInProcess(cases) {
  runCases(cases, InProcessProject);
}
