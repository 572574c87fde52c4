// Times whole processes, in turn with buildifier 8.2.1, and prints medians and ratios. See docs/performance.md.
//
//   npm run benchmark -- [--runs 9] [--size 9] [--keep DIRECTORY] [CHECKOUT...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { buildifier, LUCIFMT, PRINT_PEAK, starFilesIn } from "../reference.js";
import { timeEditor } from "./editor.js";
import { writeCopies, writeGeneratedTree } from "./trees.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: { type: "string", default: "9" }, runs: { type: "string", default: "9" }, keep: { type: "string" } },
});
const scratch = path.resolve(values.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-benchmark-")));
// Extra certificates slow every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;
const CACHE = path.join(scratch, "cache");
process.env.LUCIFMT_CACHE_DIR = CACHE;

type Command = readonly [string, ...string[]];
const lucifmt = (...args: string[]): Command => [process.execPath, LUCIFMT, ...args];
const BUILDIFIER: Command = [buildifier(8), "-type=default", "-mode=check", "-lint=warn", "-r", "."];

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? NaN;
}

/** Runs the commands in turn, after one round to warm up, and returns the median milliseconds of each.
 * @param cached Those that get the cache which the command before them has left. */
function race(commands: readonly Command[], cwd: string, runs: number, cached: readonly Command[]): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round <= runs; round++) {
    commands.forEach((command, index) => {
      const [program, ...args] = command;
      if (!cached.includes(command)) fs.rmSync(CACHE, { recursive: true, force: true });
      const start = performance.now();
      const { status, error } = spawnSync(program, args, { cwd, stdio: "ignore" });
      if (error || status === null || (status === 2 && program === process.execPath))
        throw new Error(`${args.join(" ")} failed in ${cwd}.`);
      if (round > 0) times[index]?.push(performance.now() - start);
    });
  }
  return times.map(median);
}

function peakMegabytes(cwd: string): number {
  // A process inherits the peak of its parent, so a small shell stands between.
  const { stderr } = spawnSync(
    "sh",
    ["-c", '"$@"; true', "sh", process.execPath, "--import", PRINT_PEAK, LUCIFMT, "--no-cache"],
    {
      cwd,
      stdio: ["ignore", "ignore", "pipe"],
      encoding: "utf8",
    },
  );
  return Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kilobytes]) => (Number(kilobytes) * 1024) / 1e6));
}

function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function timeProject(name: string, directory: string, runs: number): void {
  const bytes = starFilesIn(directory).reduce((sum, each) => sum + fs.statSync(path.join(directory, each)).size, 0);
  const again = lucifmt();
  const [theirs = NaN, ...ours] = race([BUILDIFIER, lucifmt("lint", "."), lucifmt(), again], directory, runs, [again]);
  const cells = ours.map((time) => `${time.toFixed(0)} ms, ${(time / theirs).toFixed(2)}`);
  printRow(
    name,
    `${(bytes / 1000).toFixed(0)} kB`,
    `${theirs.toFixed(0)} ms`,
    ...cells,
    `${peakMegabytes(directory).toFixed(0)} MB`,
  );
}

async function main(): Promise<void> {
  const [large, small] = [path.join(scratch, "large"), path.join(scratch, "generated")];
  const size = Number(values.size) * 1e6;
  if (positionals.length === 0) writeGeneratedTree(small, 200_000);
  const projects = positionals.length > 0 ? positionals.map((each) => path.resolve(each)) : [small];
  console.log(
    "| Project | Size | buildifier | `lint` | default run | nothing changed | peak memory |\n|-|-|-|-|-|-|-|",
  );
  for (const project of projects) timeProject(path.basename(project), project, Number(values.runs));
  if (size > 0 && !fs.existsSync(large)) writeCopies(projects, large, size);
  if (size > 0) timeProject("copies", large, Math.min(3, Number(values.runs)));

  const [node = NaN] = race([[process.execPath, "-e", "0"]], scratch, 21, []);
  console.log(`\n| Project | Work in the editor | Time | Against \`node -e 0\`, ${node.toFixed(0)} ms |\n|-|-|-|-|`);
  for (const project of projects)
    for (const [work, times] of await timeEditor(project, 21))
      printRow(path.basename(project), work, `${median(times).toFixed(0)} ms`, (median(times) / node).toFixed(2));
}

void main().finally(() => values.keep ?? fs.rmSync(scratch, { recursive: true }));
