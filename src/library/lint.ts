import path from "node:path";
import { setImmediate } from "node:timers/promises";
import { compareBytewise } from "../base/order.js";
import { type FormatRule, ruleFor } from "../config/format-rules.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { relativePath } from "../files/paths.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { withoutRepeats } from "../findings/repeats.js";
import { checkListFault, unknownCheck } from "../lint/check-list.js";
import type { PublicFinding } from "../report/json.js";
import { engineOn, taskFor } from "./engine.js";
import { handOut, LucifmtError } from "./findings.js";
import { diskLoader, type Loader, LOADER_ROOT } from "./loaders.js";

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
  const engine = engineOn(loader);
  const names = new Map<Finding, string>();
  for (const name of [...new Set(paths)].sort(compareBytewise)) {
    const isOutside = path.isAbsolute(name) || /^\.\.(?:[/\\]|$)/.test(path.normalize(name));
    const own = isOutside
      ? [
          wholeFileFinding(
            undefined,
            "io",
            "Cannot read this: a path must be relative to the loader's root, and inside it.",
          ),
        ]
      : engine.run(
          "check",
          taskFor(name, checks, ruleFor(rules, relativePath(LOADER_ROOT, path.join(LOADER_ROOT, name)))?.argumentOrder),
        ).findings;
    for (const finding of own) names.set(finding, name);
    await setImmediate();
  }
  for (const finding of withoutRepeats([...names.keys()])) findings.push(handOut(names.get(finding) ?? "", finding));
  return { findings, actionable: findings.some(({ actionable }) => actionable) };
}
