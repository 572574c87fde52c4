// The options of `lucifmt [--check | --fix | --diff]`.
import { UsageError } from "../base/usage-error.js";
import { diskFiles } from "../files/disk.js";
import { absolutePath, inside, withHome } from "../files/paths.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";
import { visible } from "../report/escape.js";
import type { Format } from "../report/report.js";
import type { RunOptions } from "../run/run.js";
import type { Arguments } from "./arguments.js";
import { isTerminal, readStandardInput, STDERR, workingDirectory, write } from "./terminal.js";

const FLAG = { type: "boolean" } as const;
const VALUE = { type: "string" } as const;
export const OPTIONS = {
  check: FLAG,
  fix: FLAG,
  diff: FLAG,
  checks: VALUE,
  "unsafe-fixes": FLAG,
  "output-format": VALUE,
  exclude: VALUE,
  include: VALUE,
  since: VALUE,
  package: VALUE,
  fetch: FLAG,
  "max-steps": VALUE,
  baseline: VALUE,
  "update-baseline": FLAG,
  plugin: VALUE,
  "stdin-filename": VALUE,
  jobs: { ...VALUE, short: "j" },
  "no-cache": FLAG,
  "errors-only": FLAG,
  statistics: FLAG,
  "show-files": FLAG,
  "show-config": FLAG,
  "show-declarations": FLAG,
  "show-changes": FLAG,
  name: VALUE,
  rule: VALUE,
  where: VALUE,
  watch: FLAG,
  color: VALUE,
  quiet: { ...FLAG, short: "q" },
  version: { ...FLAG, short: "V" },
  help: { ...FLAG, short: "h" },
} as const;

export type CommandLine = Arguments<keyof typeof OPTIONS>;

export function runOptionsOf(args: CommandLine, { detail }: Format): RunOptions {
  const cwd = workingDirectory();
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
  refuseMismatchedViews(args, mode, readsStdin);
  if (args.has("statistics") && (mode === "diff" || args.has("output-format")))
    throw new UsageError("--statistics cannot go with --diff or --output-format.");
  const named = args.positionals.length > 0 ? args.positionals : ["."];
  const paths = readsStdin ? [stdinName ?? "<stdin>"] : named;
  const baseline = args.last("baseline");
  return {
    cwd,
    mode,
    detail,
    paths: paths.map((each) => absolutePath(cwd, each)),
    checks: args.checkList("checks"),
    unsafeFixes: args.has("unsafe-fixes"),
    exclude: args.all("exclude"),
    include: args.all("include"),
    since: args.last("since"),
    maxSteps: maxStepsOf(args.last("max-steps")),
    fetches: args.has("fetch"),
    onFetch: args.has("quiet") ? undefined : announceFetch,
    packages: Object.fromEntries(args.all("package").map((value) => packageOf(value, cwd))),
    baseline: baseline === undefined ? undefined : absolutePath(cwd, baseline),
    updateBaseline: args.has("update-baseline"),
    plugins: args.all("plugin").map((each) => absolutePath(cwd, each)),
    jobs: jobs === undefined ? undefined : Number(jobs),
    usesCache: !args.has("no-cache"),
    stdin: readsStdin ? readStandardInput(mode === "fix") : undefined,
  };
}

/** The options that take the place of a plain run go with neither each other nor some others. */
function refuseMismatchedViews(args: CommandLine, mode: string, readsStdin: boolean): void {
  const views = ["show-files", "show-config", "show-declarations", "show-changes", "watch"] as const;
  const [view, other] = views.filter((each) => args.has(each));
  const rival = [
    other && `--${other}`,
    args.has("update-baseline") && "--update-baseline",
    readsStdin && "standard input",
  ].find(Boolean);
  if (view && rival) throw new UsageError(`--${view} cannot go with ${rival}.`);
  const isList = view === "show-declarations" || view === "show-changes";
  if (args.has("name") && !isList) throw new UsageError("--name needs --show-declarations or --show-changes.");
  for (const filter of ["rule", "where"] as const)
    if (args.has(filter) && view !== "show-declarations")
      throw new UsageError(`--${filter} needs --show-declarations.`);
  if (
    isList &&
    (mode !== "check" || args.has("statistics") || !["text", "json"].includes(args.last("output-format") ?? "text"))
  )
    throw new UsageError(`--${view} prints \`text\` or \`json\`, and cannot go with --fix, --diff or --statistics.`);
}

export function maxStepsOf(value: string | undefined): number | undefined {
  if (value !== undefined && !/^\d+$/.test(value))
    throw new UsageError("--max-steps takes a whole number, or 0 for no limit.");
  return value === undefined ? undefined : Number(value);
}

export function announceFetch(name: string, url: string): void {
  if (isTerminal(STDERR)) write(STDERR, `${visible(`Fetching ${name} from ${url} ...`)}\n`);
}

export function packageOf(value: string, cwd: string): [string, string] {
  const [, name, directory] = /^(@[^=]+)=(.+)$/s.exec(value) ?? [];
  if (name === undefined || directory === undefined) throw new UsageError("--package takes `@NAME=DIRECTORY`.");
  const root = absolutePath(cwd, withHome(directory));
  if (diskFiles().kind(inside(root, PACKAGE_FILE)) !== "file")
    throw new UsageError(`--package: there is no ${PACKAGE_FILE} in ${directory}.`);
  return [name, root];
}
