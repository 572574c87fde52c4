import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { BUILT_IN } from "../../rules/index.js";
import { memoize } from "../analysis/memo.js";
import { type FormatRule, ruleFor } from "../config/format-rules.js";
import { checkListFault, namesIn, unknownCheck } from "../lint/check-list.js";
import type { Finding } from "../report/json.js";
import { wholeFileFinding } from "../run/finding.js";
import { type FileConfig, Processor } from "../run/processor.js";
import { compareBytewise } from "../syntax/strings.js";
import { FULL_DETAIL, handOut, LucifmtError } from "./findings.js";
import { diskLoader, fileSystemOf, type Loader, LOADER_ROOT } from "./loaders.js";

export interface LintOptions {
  /** By default, the files under the working directory. Its root counts as the root of the configuration. */
  readonly loader?: Loader | undefined;
  /** A check list, such as `["none", "+load"]`. By default, `default`. */
  readonly checks?: readonly string[] | undefined;
  /** The rules that `formatting` goes by. */
  readonly rules?: readonly FormatRule[] | undefined;
}

export interface LintResult {
  /** By path, start and category. */
  readonly findings: Finding[];
  /** Whether any finding is actionable. */
  readonly actionable: boolean;
}

/**
 * Checks files, given relative to the loader's root. A file that cannot be read or parsed gives a finding.
 * @throws LucifmtError if the check list is malformed.
 */
export async function lint(
  paths: readonly string[],
  { loader = diskLoader(), checks = [], rules = [] }: LintOptions = {},
): Promise<LintResult> {
  const fault = checkListFault(checks);
  if (fault) throw new LucifmtError(handOut("<checks>", wholeFileFinding("config", fault.message)));
  const unknown = checks.flatMap((item) => unknownCheck(item, namesIn(BUILT_IN)) ?? []);
  const findings = unknown.map((message) => handOut("<checks>", wholeFileFinding("linter", message, false)));
  const job = {
    mode: "check",
    unsafeFixes: false,
    withAdvice: true,
    detail: FULL_DETAIL,
    plugins: [],
    usesCache: false,
  } as const;
  const processor = new Processor(job, BUILT_IN, fileSystemOf(loader));
  const configOf = memoize((rule: FormatRule | undefined): FileConfig => ({
    root: LOADER_ROOT,
    checks,
    argumentOrder: rule?.argumentOrder,
    globals: [],
  }));
  for (const name of [...new Set(paths)].sort(compareBytewise)) {
    const isOutside = path.isAbsolute(name) || /^\.\.(?:[/\\]|$)/.test(path.normalize(name));
    const own = isOutside
      ? [wholeFileFinding("io", "Cannot read this: a path must be relative to the loader's root, and inside it.")]
      : processor.process({ file: path.join(LOADER_ROOT, name), config: configOf(ruleFor(rules, name)) }).findings;
    for (const finding of own) findings.push(handOut(name, finding));
    await setImmediate();
  }
  return { findings, actionable: findings.some(({ actionable }) => actionable) };
}
