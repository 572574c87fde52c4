// `lucifmt fmt` and `lucifmt lint`: lucicfg's flags and output over the same run as everything else.
import fs from "node:fs";
import path from "node:path";
import { relativePath } from "../analysis/file-system.js";
import { VERSION } from "../build-info.js";
import { FORMATTING } from "../lint/check-list.js";
import { visible } from "../report/escape.js";
import { positionOf } from "../report/json.js";
import { causeOf } from "../run/disk.js";
import { isFailure, type RunFinding } from "../run/finding.js";
import { run, type RunOptions, type RunResult } from "../run/run.js";
import { UsageError } from "../run/usage-error.js";
import { compareBytewise } from "../syntax/strings.js";
import { Arguments, type OptionTypes } from "./arguments.js";
import { LUCICFG_HELP } from "./help.js";
import { readStandardInput, STDERR, STDOUT, write } from "./terminal.js";

const COMMON = {
  "json-output": { type: "string" },
  "log-level": { type: "string" },
  help: { type: "boolean" },
  h: { type: "boolean" },
} as const;

/** What `-json-output` holds besides the generator. */
interface Answer {
  readonly result?: Readonly<Record<string, readonly unknown[]>>;
  readonly errors: readonly string[];
}

export function fmtCommand(argv: readonly string[]): Promise<number> {
  return subcommand(argv, { ...COMMON, "dry-run": { type: "boolean" }, stdio: { type: "string" } }, async (args) => {
    const stdio = args.last("stdio");
    const checks = ["none", `+${FORMATTING}`];
    if (stdio === undefined)
      return formatted(await runLikeLucicfg(args.positionals, { checks, mode: args.has("dry-run") ? "check" : "fix" }));
    if (args.positionals.length > 0 || args.has("dry-run"))
      throw new UsageError("-stdio cannot go with paths or -dry-run.");
    const stdin = readStandardInput(false);
    const { files, findings } = await runLikeLucicfg([stdio], { checks, mode: "fix", stdin });
    const errors = reportErrors(findings);
    if (errors.length === 0) write(STDOUT, files[0]?.fixed ?? stdin);
    return { errors };
  });
}

function formatted({ files, skipped, findings }: RunResult): Answer {
  const lists: Record<"good" | "unformatted" | "formatted" | "failed", string[]> = {
    good: [],
    unformatted: [],
    formatted: [],
    failed: [],
  };
  const all = [...files, ...skipped.map((file) => ({ file, findings: undefined, fixed: undefined }))];
  for (const { file, findings: own, fixed } of all.sort((a, b) => compareBytewise(a.file, b.file))) {
    const isGood = own?.length === 0;
    const hasFailed = !own || own.some(isError);
    lists[isGood ? (fixed === undefined ? "good" : "formatted") : "unformatted"].push(file);
    if (hasFailed) lists.failed.push(file);
    else if (!isGood || fixed !== undefined) say(`${file}: ${isGood ? "formatted" : "needs formatting"}`);
  }
  const needsWork = lists.unformatted.length > lists.failed.length;
  return {
    result: lists,
    errors: [...reportErrors(findings), ...(needsWork ? [say("Some files need formatting. Run `lucifmt fmt`.")] : [])],
  };
}

export function lintCommand(argv: readonly string[]): Promise<number> {
  return subcommand(argv, { ...COMMON, checks: { type: "string" } }, async (args) => {
    const list = args.checkList("checks");
    const { findings } = await runLikeLucicfg(args.positionals, {
      mode: "check",
      checks: list.length > 0 ? ["default", ...list] : [],
    });
    const shown = findings.filter((each) => !isError(each) && (each.actionable || each.category === "linter"));
    const entries = shown.map(({ file, root, start, end, category, message, actionable }) => {
      const name = file === undefined ? undefined : relativePath(root, file);
      const hasPlace = name !== undefined && category !== FORMATTING;
      say([hasPlace ? `${name}:${start.line}` : name, category, message].filter(Boolean).join(": "));
      return {
        root,
        path: name,
        ...(hasPlace && { start: positionOf(start), end: positionOf(end) }),
        string: category,
        message,
        actionable: actionable || undefined,
      };
    });
    const failing = shown.filter(({ actionable }) => actionable).length;
    const verdict = `${failing} finding${failing === 1 ? " needs" : "s need"} attention. \`lucifmt --fix\` mends those that it can.`;
    return {
      result: { linter_findings: entries },
      errors: [...reportErrors(findings), ...(failing > 0 ? [say(verdict)] : [])],
    };
  });
}

async function subcommand<Name extends string>(
  argv: readonly string[],
  options: OptionTypes<Name | keyof typeof COMMON>,
  act: (args: Arguments<Name | keyof typeof COMMON>) => Promise<Answer>,
): Promise<number> {
  let jsonOutput: string | undefined;
  let answer: Answer;
  try {
    const args = new Arguments(withTwoDashes(argv, new Map(Object.entries(options))), options);
    jsonOutput = args.last("json-output");
    if (args.has("help") || args.has("h")) write(STDOUT, LUCICFG_HELP);
    answer = args.has("help") || args.has("h") ? { errors: [] } : await act(args);
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    answer = { errors: [say(`lucifmt: ${error.message}`)] };
  }
  return (!jsonOutput || writeJson(jsonOutput, answer)) && answer.errors.length === 0 ? 0 : 1;
}

/** Go's flags take one dash or two, and a boolean one may be given as `-flag=true` or `-flag=false`. */
function withTwoDashes(argv: readonly string[], options: ReadonlyMap<string, { readonly type: string }>): string[] {
  let isValue = false;
  return argv.flatMap((argument, index) => {
    const [, name = "", value] =
      (!isValue && !argv.slice(0, index).includes("--") && /^--?([a-z][\w-]*)(?:=([^]*))?$/.exec(argument)) || [];
    const type = options.get(name)?.type;
    isValue = type === "string" && value === undefined;
    if (type === "boolean" && /^(?:false|f|0)$/i.test(value ?? "")) return [];
    if (type === "boolean" && /^(?:true|t|1)$/i.test(value ?? "")) return [`--${name}`];
    return type ? [argument.replace(/^--?/, "--")] : [argument];
  });
}

function runLikeLucicfg(
  paths: readonly string[],
  options: Pick<RunOptions, "mode" | "checks" | "stdin">,
): Promise<RunResult> {
  const absolute = (paths.length > 0 ? paths : ["."]).map((each) => path.resolve(each));
  return run({
    ...options,
    cwd: process.cwd(),
    paths: absolute,
    asLucicfg: true,

    usesCache: true,
    detail: {},
  });
}

/** To lucicfg, a file that does not parse is an error of the run and no finding. */
function isError(finding: Parameters<typeof isFailure>[0]): boolean {
  return isFailure(finding) || finding.category === "syntax";
}

function reportErrors(findings: readonly RunFinding[]): string[] {
  return findings
    .filter(isError)
    .map(({ path: name, start, category, message }) => say(`${name}:${start.line}: ${category}: ${message}`));
}

function say(line: string): string {
  write(STDERR, `${visible(line)}\n`);
  return line;
}

function writeJson(file: string, { result = {}, errors }: Answer): boolean {
  const lists = Object.entries(result).filter(([, list]) => list.length > 0);
  const body = {
    generator: `lucifmt v${VERSION}`,
    ...(errors.length > 0 && { error: errors.join("\n"), errors: errors.map((message) => ({ message })) }),
    result: Object.fromEntries(lists),
  };
  try {
    fs.writeFileSync(file, `${JSON.stringify(body, undefined, 2)}\n`);
    return true;
  } catch (error) {
    say(`lucifmt: Cannot write ${file}: ${causeOf(error)}.`);
    return false;
  }
}
