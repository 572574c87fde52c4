// `lucifmt fmt` and `lucifmt lint`: lucicfg's flags and output over the same run as everything else.
import { compareBytewise } from "../base/order.js";
import { UsageError } from "../base/usage-error.js";
import { absolutePath, shownPath } from "../files/paths.js";
import { FORMATTING, preventsChecking } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import { publicFinding } from "../report/json.js";
import { run, type RunOptions, type RunResult } from "../run/run.js";
import { checkListOf } from "./arguments.js";
import { booleanOf } from "./go-flags.js";
import { say, subcommand, type Answer } from "./subcommand.js";
import { readStandardInput, STDOUT, workingDirectory, write } from "./terminal.js";

export function fmtCommand(argv: readonly string[]): Promise<number> {
  return subcommand(argv, ["dry-run", "stdio"], [], async (flags) => {
    const checks = ["none", `+${FORMATTING}`];
    // `-stdio=NAME` is lucifmt's own spelling of `-stdio NAME`.
    const stdio = flags.value("stdio") ?? "false";
    const paths = booleanOf(stdio) === undefined ? [stdio, ...flags.positionals] : flags.positionals;
    if (booleanOf(stdio) === false)
      return formatted(await runLikeLucicfg(paths, { checks, mode: flags.isOn("dry-run") ? "check" : "fix" }));
    if (paths.length !== 1) throw new UsageError("-stdio needs one path, which says where the text would live.");
    const stdin = readStandardInput(false);
    const { files, findings } = await runLikeLucicfg(paths, { checks, mode: "fix", stdin });
    const errors = reportErrors(findings);
    if (errors.length > 0) return { errors };
    write(STDOUT, files[0]?.fixed ?? stdin);
    return { result: { formatted: paths }, errors };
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
    const hasFailed = !own || own.some(preventsChecking);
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
  return subcommand(argv, [], ["checks"], async (flags) => {
    const list = checkListOf(flags.value("checks") ?? "");
    const { findings, rootOf } = await runLikeLucicfg(flags.positionals, { mode: "check", checks: list });
    const shown = findings.filter((each) => !preventsChecking(each) && (each.actionable || each.category === "linter"));
    const entries = shown.map((finding) => {
      const root = finding.file === undefined ? workingDirectory() : rootOf(finding.file);
      const { path, start, end, category, message, actionable } = publicFinding(finding, root);
      const hasPlace = finding.file !== undefined && category !== FORMATTING;
      const name = finding.file === undefined ? "" : path;
      say([hasPlace ? `${name}:${start.line}` : name, category, message].filter(Boolean).join(": "));
      return {
        root,
        path: name,
        ...(hasPlace && { start, end }),
        string: category,
        message,
        actionable: actionable || undefined,
      };
    });
    const failing = shown.filter(({ actionable }) => actionable).length;
    const verdict = `${failing} finding${failing === 1 ? " needs" : "s need"} attention. \`lucifmt --fix\` fixes those that it can.`;
    return {
      result: { linter_findings: entries },
      errors: [...reportErrors(findings), ...(failing > 0 ? [say(verdict)] : [])],
    };
  });
}

function runLikeLucicfg(
  paths: readonly string[],
  options: Pick<RunOptions, "mode" | "checks" | "stdin">,
): Promise<RunResult> {
  const cwd = workingDirectory();
  const absolute = (paths.length > 0 ? paths : ["."]).map((each) => absolutePath(cwd, each));
  return run({ ...options, cwd, paths: absolute, asLucicfg: true, usesCache: true, detail: {} });
}

/** Also tells of the files that were skipped. To lucicfg, a file that does not parse is an error and no finding. */
function reportErrors(findings: readonly Finding[]): string[] {
  const line = ({ file, start, category, message }: Finding): string =>
    `${shownPath(workingDirectory(), file)}:${start.line}: ${category}: ${message}`;
  for (const finding of findings) if (finding.category === "io" && !finding.actionable) say(line(finding));
  return findings.filter(preventsChecking).map((finding) => say(line(finding)));
}
