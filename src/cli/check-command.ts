import path from "node:path";
import { relativePath } from "../analysis/file-system.js";
import { listed } from "../analysis/literals.js";
import { VERSION } from "../build-info.js";
import { unifiedDiff } from "../report/diff.js";
import { visible } from "../report/escape.js";
import { FORMATS } from "../report/formats.js";
import type { Format } from "../report/report.js";
import { coloured, PLAIN, type Style } from "../report/style.js";
import { summaryOf } from "../report/summary.js";
import { realPathOf } from "../run/disk.js";
import { isFailure } from "../run/finding.js";
import { run, type RunOptions, type RunResult } from "../run/run.js";
import { UsageError } from "../run/usage-error.js";
import { compareBytewise } from "../syntax/strings.js";
import { Arguments } from "./arguments.js";
import { HELP } from "./help.js";
import {
  hasClosed,
  isTerminal,
  Progress,
  readStandardInput,
  STDERR,
  STDOUT,
  type Stream,
  write,
  writeAll,
} from "./terminal.js";

const FLAG = { type: "boolean" } as const;
const VALUE = { type: "string" } as const;
const OPTIONS = {
  check: FLAG,
  fix: FLAG,
  diff: FLAG,
  checks: VALUE,
  "unsafe-fixes": FLAG,
  "output-format": VALUE,
  exclude: VALUE,
  since: VALUE,
  baseline: VALUE,
  "update-baseline": FLAG,
  plugin: VALUE,
  "stdin-filename": VALUE,
  jobs: { ...VALUE, short: "j" },
  "no-cache": FLAG,
  color: VALUE,
  quiet: { ...FLAG, short: "q" },
  version: { ...FLAG, short: "V" },
  help: { ...FLAG, short: "h" },
} as const;

type CommandLine = Arguments<keyof typeof OPTIONS>;

/** `lucifmt [--check | --fix | --diff]`. Returns the exit status. */
export async function checkCommand(argv: readonly string[]): Promise<number> {
  const args: CommandLine = new Arguments(argv, OPTIONS);
  if (args.has("help") || args.has("version")) {
    write(STDOUT, args.has("help") ? HELP : `lucifmt ${VERSION}\n`);
    return 0;
  }
  const format = FORMATS.get(args.last("output-format") ?? "text");
  if (!format)
    throw new UsageError(
      `There is no output format \`${args.last("output-format")}\`. Use ${listed([...FORMATS.keys()], "or")}.`,
    );
  const color = args.last("color") ?? "auto";
  if (!["auto", "always", "never"].includes(color)) throw new UsageError("--color takes `auto`, `always` or `never`.");
  const options = runOptionsOf(args, format);
  const { mode, stdin, cwd } = options;
  const progress = !args.has("quiet") && isTerminal(STDERR) ? new Progress() : undefined;
  let result: RunResult | undefined;
  try {
    result = await run({ ...options, onProgress: (done, total) => progress?.update(done, total) });
  } finally {
    progress?.clear();
    // An editor replaces its buffer with this, so it must be there whatever went wrong.
    if (stdin && mode === "fix") write(STDOUT, result?.files[0]?.fixed ?? stdin);
  }

  const changed = result.files.filter(({ fixed, hunks }) => fixed !== undefined || hunks).length;
  if (mode === "diff")
    printDiffs(result, cwd, isTerminal(STDOUT) || color === "always" ? await styleFor(STDOUT, color) : undefined);
  // A diff stands for the findings, apart from those that kept a file out of it.
  const findings = result.findings.filter(
    (each) => mode !== "diff" || ["syntax", "config", "linter", "io", "internal"].includes(each.category),
  );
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
      skipped: result.skipped.length,
      findings: result.findings,
      updatedBaselines,
    };
    write(STDERR, `${visible(summaryOf(totals))}\n`);
  }
  if (findings.some(isFailure)) return 2;
  return findings.some(({ actionable }) => actionable) || (mode === "diff" && changed > 0) ? 1 : 0;
}

function runOptionsOf(args: CommandLine, { detail }: Format): RunOptions {
  const cwd = process.cwd();
  const [mode = "check", otherMode] = (["check", "fix", "diff"] as const).filter((each) => args.has(each));
  if (otherMode) throw new UsageError(`--${mode} and --${otherMode} cannot go together. Choose one.`);
  const jobs = args.last("jobs");
  if (jobs !== undefined && !/^[1-9]\d*$/.test(jobs)) throw new UsageError("--jobs takes a whole number, 1 or more.");
  if (args.positionals.includes("")) throw new UsageError("A path is empty. Write `.` for this directory.");
  const stdinName = args.last("stdin-filename");
  const readsStdin = args.positionals.includes("-");
  if (readsStdin && args.positionals.length > 1)
    throw new UsageError("`-`, for standard input, cannot go with other paths.");
  if (!readsStdin && stdinName !== undefined) throw new UsageError("--stdin-filename needs the path `-`.");
  if (readsStdin && args.has("since")) throw new UsageError("--since cannot go with standard input.");
  if (args.has("update-baseline") && (readsStdin || mode === "diff"))
    throw new UsageError("--update-baseline cannot go with --diff or standard input.");
  const paths = readsStdin ? [stdinName ?? "<stdin>"] : args.positionals.length > 0 ? args.positionals : ["."];
  const baseline = args.last("baseline");
  return {
    cwd,
    mode,
    detail,
    paths: paths.map((each) => path.resolve(each)),
    checks: args.checkList("checks"),
    unsafeFixes: args.has("unsafe-fixes"),
    exclude: args.all("exclude"),
    since: args.last("since"),
    baseline: baseline === undefined ? undefined : path.resolve(baseline),
    updateBaseline: args.has("update-baseline"),
    plugins: args.all("plugin").map((each) => path.resolve(each)),
    jobs: jobs === undefined ? undefined : Number(jobs),
    usesCache: !args.has("no-cache"),
    stdin: readsStdin ? readStandardInput(mode === "fix") : undefined,
  };
}

async function styleFor(stream: Stream, color: string): Promise<Style> {
  const { NO_COLOR, TERM } = process.env;
  return color === "always" || (color === "auto" && !NO_COLOR && TERM !== "dumb" && isTerminal(stream))
    ? coloured()
    : PLAIN;
}

function printDiffs({ files }: RunResult, cwd: string, style: Style | undefined): void {
  // git does not patch through a link.
  const diffs = files.flatMap(({ file, hunks }) =>
    hunks ? [{ name: relativePath(cwd, realPathOf(file)), hunks }] : [],
  );
  for (const { name, hunks } of diffs.sort((a, b) => compareBytewise(a.name, b.name)))
    write(STDOUT, unifiedDiff(name, hunks, style));
}
