// Times whole processes, in turn with buildifier 8.2.1, and prints medians and ratios. See docs/performance.md.
//
//   npm run benchmark -- [--real DIRECTORY] [--sizes 1,10,100] [--runs 5] [--keep DIRECTORY]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { buildifier, LUCIFMT, PRINT_PEAK, writeFile } from "../reference.js";
import { timeEditor } from "./editor.js";
import { builderFile, writeGeneratedTree, writeRealTree } from "./trees.js";

const { values } = parseArgs({
  options: {
    real: { type: "string" },
    sizes: { type: "string", default: "1,10,100" },
    runs: { type: "string", default: "5" },
    keep: { type: "string" },
  },
});
const scratch = path.resolve(values.keep ?? fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-benchmark-")));
// Extra certificates slow every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;
process.env.LUCIFMT_CACHE_DIR = path.join(scratch, "cache");

type Command = readonly [string, ...string[]];
const lucifmt = (...args: string[]): Command => [process.execPath, LUCIFMT, ...args];
const BUILDIFIER: Command = [buildifier(8), "-type=default", "-mode=check", "-lint=warn", "-r", "."];

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? NaN;
}

/** Runs the commands in turn, after one round to warm up, and returns the median milliseconds of each. */
function race(commands: readonly Command[], cwd: string, runs: number): number[] {
  const times = commands.map((): number[] => []);
  for (let round = 0; round <= runs; round++) {
    commands.forEach(([program, ...args], index) => {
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

function treeAt(name: string, fill: (directory: string) => void): string {
  const directory = path.join(scratch, name);
  if (!fs.existsSync(directory)) fill(directory);
  return directory;
}

function timeTrees(): void {
  const { real } = values;
  const kinds = new Map([["generated", writeGeneratedTree]]);
  if (real !== undefined) kinds.set("real", (directory, size) => writeRealTree(real, directory, size));
  console.log(
    "| Tree | buildifier | `--no-cache` | ratio | nothing changed | ratio | `--jobs 1` | speed-up | peak memory |\n|-|-|-|-|-|-|-|-|-|",
  );
  for (const [kind, fill] of kinds) {
    for (const size of values.sizes.split(",").map(Number)) {
      const tree = treeAt(`${kind}-${size}`, (directory) => fill(directory, size * 1e6));
      const commands = [BUILDIFIER, lucifmt("--no-cache"), lucifmt(), lucifmt("--no-cache", "--jobs", "1")];
      const [theirs = NaN, cold = NaN, warm = NaN, single = NaN] = race(
        commands,
        tree,
        size > 50 ? Math.min(3, Number(values.runs)) : Number(values.runs),
      );
      const [seconds, ratio] = [
        (time: number): string => `${(time / 1000).toFixed(2)} s`,
        (a: number, b: number): string => (a / b).toFixed(2),
      ];
      const cells = [
        seconds(theirs),
        seconds(cold),
        ratio(cold, theirs),
        seconds(warm),
        ratio(warm, theirs),
        seconds(single),
        ratio(single, cold),
      ];
      console.log(`| ${kind}, ${size} MB | ${cells.join(" | ")} | ${peakMegabytes(tree).toFixed(0)} MB |`);
    }
  }
}

async function timeSingleFiles(): Promise<void> {
  const tree = treeAt("single", (directory) => writeGeneratedTree(directory, 1));
  writeFile(path.join(tree, "one.star"), builderFile(1, 0, 300));
  const [node = NaN, one = NaN] = race([[process.execPath, "-e", "0"], lucifmt("--no-cache", "one.star")], tree, 41);
  const { edits, formats } = await timeEditor(path.join(tree, "long.star"), builderFile(2, 0, 2000), 41);
  const row = (work: string, time: number): void =>
    console.log(`| ${work} | ${time.toFixed(0)} ms | ${(time / node).toFixed(2)} |`);
  console.log("\n| Work | Time | Against `node -e 0` |\n|-|-|-|");
  row("`node -e 0`", node);
  row("one 300-line file, `--no-cache`", one);
  row("language server, 2,000 lines: edit to diagnostics", median(edits));
  row("language server, 2,000 lines: format", median(formats));
}

timeTrees();
void timeSingleFiles().finally(() => values.keep ?? fs.rmSync(scratch, { recursive: true }));
