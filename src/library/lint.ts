import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { compareBytewise } from "../base/order.js";
import { type FormatRule, ruleFor } from "../config/format-rules.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { type FileFindings, reportedFindings } from "../engine/report-findings.js";
import { relativePath, shownPath } from "../files/paths.js";
import { isFailure } from "../findings/categories.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { checkListFault, unknownCheck } from "../lint/check-list.js";
import type { PublicFinding } from "../report/json.js";
import { handOut, LucifmtError } from "./findings.js";
import { diskLoader, type Loader, LOADER_ROOT } from "./loaders.js";
import { snapshotOf, taskFor } from "./snapshot.js";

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
  readonly findings: PublicFinding[];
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
  if (fault) throw new LucifmtError(handOut("<checks>", wholeFileFinding(undefined, "config", fault.message)));
  const unknown = checks.flatMap((item) => unknownCheck(item, BUILT_IN) ?? []);
  const findings = unknown.map((message) => handOut("<checks>", wholeFileFinding(undefined, "linter", message, false)));
  const snapshot = snapshotOf(loader);
  const files: FileFindings[] = [];
  const names = new Map<Finding, string>();
  for (const name of [...new Set(paths)].sort(compareBytewise)) {
    const rule = ruleFor(rules, relativePath(LOADER_ROOT, path.join(LOADER_ROOT, name)));
    const task = taskFor(name, checks, rule?.argumentOrder);
    const isOutside = path.isAbsolute(name) || /^\.\.(?:[/\\]|$)/.test(path.normalize(name));
    const own = isOutside ? [wholeFileFinding(undefined, "io", OUTSIDE)] : snapshot.check(task).findings;
    files.push({ task, findings: own, outcomes: own.some(isFailure) ? undefined : snapshot.outcomesFor(task) });
    for (const finding of own) names.set(finding, name);
    await setImmediate();
  }
  for (const finding of reportedFindings(snapshot, files))
    findings.push(handOut(names.get(finding) ?? shownPath(LOADER_ROOT, finding.file), finding));
  return { findings, actionable: findings.some(({ actionable }) => actionable) };
}

const OUTSIDE = "Cannot read this: a path must be relative to the loader's root, and inside it.";
