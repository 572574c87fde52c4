import path from "node:path";
import type { KeptFiles } from "../analysis/modules/source-file.js";
import { VERSION } from "../base/build-info.js";
import { compareBytewise } from "../base/order.js";
import { UsageError } from "../base/usage-error.js";
import { listed } from "../base/wording.js";
import { diskFiles, realPathOf } from "../files/disk.js";
import { isWithin, relativePath, shownPath } from "../files/paths.js";
import { FIXED_CATEGORIES, isFailure } from "../findings/categories.js";
import { unifiedDiff } from "../report/diff.js";
import { visible } from "../report/escape.js";
import { FORMATS } from "../report/formats.js";
import type { Format } from "../report/report.js";
import { statistics } from "../report/statistics.js";
import { PLAIN, type Style } from "../report/style.js";
import { summaryOf } from "../report/summary.js";
import { run, type RunOptions, type RunResult } from "../run/run.js";
import { stateOfBases } from "../run/since/changes.js";
import { allowTuningFor } from "../run/tuning.js";
import { WatchedFiles } from "../run/watch/watched-files.js";
import { treeSitter } from "../syntax/parse/tree-sitter/parser.js";
import { Arguments } from "./arguments.js";
import { isWord, refuseGuessedCommand } from "./guesses.js";
import { HELP } from "./help.js";
import { OPTIONS, runOptionsOf, type CommandLine } from "./options.js";
import { showChanges } from "./show-changes.js";
import { showConfig, showDeclarations, showFiles } from "./show.js";
import { hasClosed, isTerminal, Progress, STDERR, STDOUT, styleFor, write, writeAll } from "./terminal.js";

/** `lucifmt [--check | --fix | --diff]`. Returns the exit status. */
export async function checkCommand(argv: readonly string[]): Promise<number> {
  const args: CommandLine = new Arguments(argv, OPTIONS);
  const [first] = args.positionals;
  const wantsHelp = args.has("help") || (first === "help" && isWord(first));
  refuseGuessedCommand(first);
  if (wantsHelp || args.has("version")) {
    write(STDOUT, wantsHelp ? HELP : `lucifmt ${VERSION}\nparser: tree-sitter, ${treeSitter().name}\n`);
    return 0;
  }
  const format = args.has("statistics") ? statistics : FORMATS.get(args.last("output-format") ?? "text");
  if (!format)
    throw new UsageError(
      `There is no output format \`${args.last("output-format")}\`. Use ${listed([...FORMATS.keys()], "or")}.`,
    );
  const color = args.last("color") ?? "auto";
  if (!["auto", "always", "never"].includes(color)) throw new UsageError("--color takes `auto`, `always` or `never`.");
  const options = runOptionsOf(args, format);
  if (args.has("show-files")) return showFiles(options);
  if (args.has("show-config")) return showConfig(options);
  if (args.has("show-declarations")) return showDeclarations(options, args);
  if (args.has("show-changes")) return showChanges(options, args);
  if (!args.has("watch")) return runAndReport(args, options, format, color);
  allowTuningFor("many runs");
  const kept: KeptFiles = new Map();
  while (!hasClosed(STDOUT)) {
    const files = new WatchedFiles(kept);
    const { since, paths } = options;
    const directories = paths.map((each) => (files.kind(each) === "directory" ? each : path.dirname(each)));
    if (since !== undefined) files.follow(() => stateOfBases([...new Set(directories)], since));
    if (isTerminal(STDOUT)) write(STDOUT, CLEAR_SCREEN);
    // What another thread reads would not be watched.
    await runAndReport(args, { ...options, jobs: 1 }, format, color, files);
    if (!args.has("quiet")) write(STDERR, "Watching for changes. Ctrl-C stops.\n");
    await files.changed();
  }
  return 0;
}

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

async function runAndReport(
  args: CommandLine,
  options: RunOptions,
  format: Format,
  color: string,
  watched?: WatchedFiles,
): Promise<number> {
  const { mode, stdin, cwd } = options;
  const progress = !args.has("quiet") && isTerminal(STDERR) ? new Progress() : undefined;
  let result: RunResult | undefined;
  try {
    result = await run({ ...options, onProgress: (done, total) => progress?.update(done, total) }, watched);
  } finally {
    progress?.clear();
    // An editor replaces its buffer with this, so it must be there whatever went wrong.
    if (stdin && mode === "fix") write(STDOUT, result?.files[0]?.fixed ?? stdin);
  }

  const changed = result.files.filter(({ fixed, hunks }) => fixed !== undefined || hunks).length;
  if (mode === "diff")
    printDiffs(result, cwd, isTerminal(STDOUT) || color === "always" ? await styleFor(STDOUT, color) : undefined);
  // The diff is printed in place of the findings. Only those that say why a file has no diff are kept.
  const wanted = result.findings.filter(({ actionable }) => actionable || !args.has("errors-only"));
  const findings = wanted.filter((each) => mode !== "diff" || FIXED_CATEGORIES.includes(each.category));
  const stream = mode === "diff" || (stdin && mode === "fix") ? STDERR : STDOUT;
  writeAll(
    stream,
    format.render({ ...result, findings, cwd, style: findings.length > 0 ? await styleFor(stream, color) : PLAIN }),
  );
  if (!args.has("quiet") && !hasClosed(STDOUT)) {
    const updatedBaselines = result.updatedBaselines.map((file) => relativePath(cwd, file));
    const totals = {
      mode,
      checked: result.files.length,
      changed,
      regenerated: result.regenerated.filter(({ content }) => content).length,
      deleted: result.regenerated.flatMap(({ file, content }) => (content ? [] : [shownPath(cwd, file)])),
      skipped: result.skipped.length,
      findings: wanted,
      outcomes: result.outcomes,
      wantsEvaluation: result.wantsEvaluation,
      unapplied: result.unapplied,
      cwd,
      updatedBaselines,
      unchangedSince: result.found > 0 ? options.since : undefined,
    };
    write(STDERR, `${visible(summaryOf(totals))}\n`);
  }
  if (findings.some(isFailure)) return 2;
  return findings.some(({ actionable }) => actionable) || (mode === "diff" && changed + result.regenerated.length > 0)
    ? 1
    : 0;
}

function printDiffs({ files, regenerated, repository }: RunResult, cwd: string, style: Style | undefined): void {
  // git does not patch through a link, nor above the directory in which it runs.
  const disk = diskFiles();
  const sources = files.map(({ file, hunks }) => ({ file, hunks, change: "changed" as const }));
  const changed = [...sources, ...regenerated].flatMap(({ file, hunks, change }) =>
    hunks ? [{ file: disk.realPath(file), hunks, change }] : [],
  );
  const holdsAll = (directory: string): boolean => changed.every(({ file }) => isWithin(directory, file));
  let base = realPathOf(holdsAll(realPathOf(cwd)) ? cwd : repository);
  while (!holdsAll(base) && base !== path.dirname(base)) base = path.dirname(base);
  const diffs = changed.map(({ file, ...diff }) => ({ name: relativePath(base, file), ...diff }));
  // The diff of an empty file is only a heading, which git would take for that of the next file.
  diffs.sort((a, b) => Number(a.hunks.length === 0) - Number(b.hunks.length === 0) || compareBytewise(a.name, b.name));
  for (const { name, hunks, change } of diffs) write(STDOUT, unifiedDiff(name, hunks, style, change));
}
