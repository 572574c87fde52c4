import { spawn } from "node:child_process";
import fs from "node:fs";
import { createInterface } from "node:readline";
import { setTimeout } from "node:timers/promises";
import { LUCIFMT } from "../reference.js";
import { residentMegabytes } from "./memory.js";

/** Runs the daily loop in a project that may be edited, for as long as something else needs it. */
export class WatchLoop {
  private readonly child;
  private readonly lines: AsyncIterator<string>;

  constructor(private readonly project: string) {
    const args = [LUCIFMT, "--watch", "--fix", "--checks", "none,+validate"];
    this.child = spawn(process.execPath, args, { cwd: project, stdio: ["ignore", "ignore", "pipe"] });
    this.lines = createInterface(this.child.stderr)[Symbol.asyncIterator]();
  }

  async summary(): Promise<string> {
    for (;;) {
      const line = await this.lines.next();
      if (line.done) throw new Error(`--watch has ended in ${this.project}.`);
      if (line.value.startsWith("Checked")) return line.value;
    }
  }

  /** The milliseconds from saving a file with a new line of code until a summary, which has to say what is expected. */
  async save(file: string, line: string, expected: string): Promise<number> {
    // Nobody saves while the last run is still settling down.
    await setTimeout(300);
    const start = performance.now();
    fs.appendFileSync(file, `\n${line}\n`);
    const summary = await this.summary();
    if (!summary.includes(expected)) throw new Error(`After \`${line}\` in ${file}, --watch says: ${summary}`);
    return performance.now() - start;
  }

  get megabytes(): number {
    return residentMegabytes(this.child.pid);
  }

  stop(): void {
    this.child.kill();
  }
}
