// Times whole processes, in turn with buildifier 8.2.1, and prints medians and ratios. See docs/performance.md.
//
//   npm run benchmark -- [--runs 9] [--size 9] [--edits 500] [--saves 20] [DIRECTORY...]

import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { buildifier, LUCIFMT, PRINT_PEAK, starFilesIn } from "../reference.js";
import { timeEditor } from "./editor.js";
import { largestFileIn, writeCopies, writeCopy, writeGeneratedTree } from "./trees.js";
import { WatchLoop } from "./watch.js";

const number = (fallback: number) => ({ type: "string", default: String(fallback) }) as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { size: number(9), runs: number(9), edits: number(500), saves: number(20) },
});
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-benchmark-"));
// Extra certificates slow every start of Node.
delete process.env.NODE_EXTRA_CA_CERTS;
const CACHE = path.join(scratch, "cache");
process.env.LUCIFMT_CACHE_DIR = CACHE;
// `generate` must fetch nothing.
process.env.GIT_ALLOW_PROTOCOL = "file";

/**
 * A command, and what to do before it. Without that, it gets the cache and files as the command before has left them.
 */
interface Work {
  readonly command: readonly [string, ...string[]];
  readonly prepare?: () => void;
}

const BUILDIFIER: Work = { command: [buildifier(8), "-type=default", "-mode=check", "-lint=warn", "-r", "."] };

function again(...args: string[]): Work {
  return { command: [process.execPath, LUCIFMT, ...args] };
}

function cold(...args: string[]): Work {
  return { ...again(...args), prepare: () => fs.rmSync(CACHE, { recursive: true, force: true }) };
}

function median(numbers: readonly number[]): number {
  return numbers.toSorted((a, b) => a - b)[Math.floor(numbers.length / 2)] ?? NaN;
}

/** Does the works in turn, after one round to warm up, and returns the median milliseconds of each. */
function race(works: readonly Work[], cwd: string, runs: number): number[] {
  const times = works.map((): number[] => []);
  for (let round = 0; round <= runs; round++) {
    works.forEach(({ command: [program, ...args], prepare }, index) => {
      prepare?.();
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
  const command = ["-c", '"$@"; true', "sh", process.execPath, "--import", PRINT_PEAK, LUCIFMT, "--no-cache"];
  const { stderr } = spawnSync("sh", command, { cwd, stdio: ["ignore", "ignore", "pipe"], encoding: "utf8" });
  return Math.max(...[...stderr.matchAll(/^peak (\d+)$/gm)].map(([, kilobytes]) => Number(kilobytes) / 1024));
}

function printRow(...cells: string[]): void {
  console.log(`| ${cells.join(" | ")} |`);
}

function printHead(...cells: string[]): void {
  console.log(`\n| ${cells.join(" | ")} |\n|${"-|".repeat(cells.length)}`);
}

function cellOf(time: number, theirs: number): string {
  return `${time.toFixed(0)} ms, ${(time / theirs).toFixed(2)}`;
}

/** Prints one row, and returns the milliseconds of each work. */
function timeTree(name: string, directory: string, runs: number, works: readonly Work[]): number[] {
  const bytes = starFilesIn(directory).reduce((sum, each) => sum + fs.statSync(path.join(directory, each)).size, 0);
  const [theirs = NaN, ...ours] = race([BUILDIFIER, ...works], directory, runs);
  const cells = ours.map((time) => cellOf(time, theirs));
  const peak = `${peakMegabytes(directory).toFixed(0)} MB`;
  printRow(name, `${(bytes / 1000).toFixed(0)} kB`, `${theirs.toFixed(0)} ms`, ...cells, peak);
  return ours;
}

/** Returns the milliseconds of a default run. */
function timeProject(project: string): number {
  const copy = fs.mkdtempSync(path.join(scratch, "project-"));
  writeCopy(project, copy);
  const commented = { ...again(), prepare: () => fs.appendFileSync(largestFileIn(copy), "\n# A comment.\n") };
  const edited = { ...again(), prepare: () => fs.appendFileSync(largestFileIn(copy), "\nprint(1)\n") };
  const [, time = NaN] = timeTree(project, copy, Number(values.runs), [
    cold("lint", "."),
    cold(),
    edited,
    commented,
    again(),
  ]);
  return time;
}

/** Prints a row for `generate` and the daily loop, if the project has a `main.star` that generates. */
async function timeRegenerating(project: string): Promise<void> {
  const copy = fs.mkdtempSync(path.join(scratch, "project-"));
  writeCopy(project, copy);
  const script = starFilesIn(copy).find((name) => path.basename(name) === "main.star") ?? "";
  if (spawnSync(process.execPath, [LUCIFMT, "generate", script], { cwd: copy }).status !== 0) return;
  const [theirs = NaN, ours = NaN] = race([BUILDIFIER, again("generate", script)], copy, Number(values.runs));

  const loop = new WatchLoop(copy);
  const comparing: number[] = [];
  const writing: number[] = [];
  const between: number[] = [];
  const memory: string[] = [];
  await loop.summary();
  for (let save = 1; save <= Number(values.saves); save++) {
    comparing.push(await loop.save(largestFileIn(copy), "print(1)", "Evaluated whole"));
    writing.push(await loop.save(path.join(copy, script), `luci.bucket(name = "saved-${save}")`, "Regenerated"));
    if (save % Math.ceil(Number(values.saves) / 5) !== 0) continue;
    between.push(...race([BUILDIFIER], copy, 3));
    memory.push(loop.megabytes.toFixed(0));
  }
  loop.stop();
  const saves = [comparing, writing].map((times) => cellOf(median(times), median(between)));
  printRow(project, cellOf(ours, theirs), ...saves, `${memory.join(", ")} MB`);
}

async function main(): Promise<void> {
  const generated = path.join(scratch, "generated");
  if (positionals.length === 0) writeGeneratedTree(generated, 200_000);
  const projects = positionals.length > 0 ? positionals.map((each) => path.resolve(each)) : [generated];
  printHead(
    "Project",
    "Size",
    "buildifier",
    "`lint`",
    "default run",
    "code edited",
    "comment added",
    "unchanged",
    "peak memory",
  );
  const coldTimes = projects.map(timeProject);

  if (Number(values.saves) > 0) {
    printHead(
      "Project",
      "`generate`",
      "`--watch`, from a save to the summary",
      "the same, if files are written",
      "its memory after each fifth of the saves",
    );
    for (const project of projects) await timeRegenerating(project);
  }

  if (Number(values.size) > 0) {
    const copies = path.join(scratch, "copies");
    writeCopies(projects, copies, Number(values.size) * 1e6);
    printHead(
      "Tree",
      "Size",
      "buildifier",
      "`--checks=-semantic`",
      "the same, unchanged",
      "default run",
      "peak memory",
    );
    timeTree("copies", copies, Math.min(3, Number(values.runs)), [
      cold("--checks=-semantic"),
      again("--checks=-semantic"),
      cold(),
    ]);
  }

  const [node = NaN] = race([{ command: [process.execPath, "-e", "0"] }], scratch, 21);
  for (const [index, project] of Number(values.edits) > 0 ? projects.entries() : []) {
    const { times, memory } = await timeEditor(project, Number(values.edits));
    printHead(
      `In the editor, ${project}`,
      "Time",
      `Against \`node -e 0\`, ${node.toFixed(0)} ms`,
      "Against a default run",
    );
    for (const [work, each] of times) {
      const time = median(each);
      printRow(work, `${time.toFixed(0)} ms`, (time / node).toFixed(2), (time / (coldTimes[index] ?? NaN)).toFixed(2));
    }
    console.log(
      `\nMemory after each fifth of ${values.edits} edits: ${memory.map((each) => each.toFixed(0)).join(", ")} MB`,
    );
  }
}

void main().finally(() => fs.rmSync(scratch, { recursive: true }));
