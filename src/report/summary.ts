import { count } from "../base/wording.js";
import { shownPath } from "../files/paths.js";
import type { Finding } from "../findings/finding.js";
import { isWhole, type Outcome } from "../findings/outcome.js";
import { GROUPS } from "../lint/check-list.js";
import { standsFor } from "../lint/merge.js";
import type { Unapplied } from "../run/unapplied-checks.js";
import { incompleteScripts } from "./report.js";

export interface Totals {
  readonly mode: "check" | "fix" | "diff";
  readonly checked: number;
  readonly changed: number;
  /** How many generated files were written, or would be. */
  readonly regenerated: number;
  /** The generated files that were deleted, or would be. */
  readonly deleted: readonly string[];
  /** Because of a broken configuration. */
  readonly skipped: number;
  readonly findings: readonly Finding[];
  readonly outcomes: readonly Outcome[];
  readonly wantsEvaluation: boolean;
  readonly unapplied: readonly Unapplied[];
  readonly cwd: string;
  readonly updatedBaselines: readonly string[];
  /** With `--since`: its ref, if the search found files and left them all out as unchanged. */
  readonly unchangedSince: string | undefined;
}

/** The one line that ends a run. */
export function summaryOf(totals: Totals): string {
  const { mode, checked, changed, skipped, findings: all, updatedBaselines, unchangedSince } = totals;
  const findings = all.filter(({ isKnown }) => !isKnown);
  const errors = findings.filter(({ actionable }) => actionable).length;
  const safe = findings.filter(({ fix }) => fix?.safe).length;
  const unsafe = findings.filter(({ fix }) => fix && !fix.safe).length;
  const levels = [
    errors > 0 && count(errors, "error"),
    errors < findings.length && count(findings.length - errors, "warning"),
  ]
    .filter(Boolean)
    .join(" and ");
  const verdict = {
    check: levels || "no findings",
    fix: `${changed} changed, ${levels || "nothing"} left`,
    // This mode evaluates nothing, so it cannot say that nothing would be left.
    diff: `${changed} would change${levels && `, ${levels} would be left`}`,
  };
  const fixes = [
    safe > 0 && `${safe} with --fix`,
    unsafe > 0 && `${unsafe}${safe > 0 ? " more" : ""} with --fix --unsafe-fixes`,
  ].filter(Boolean);
  const whole = totals.outcomes.filter(isWhole);

  const refused = totals.outcomes.filter(
    ({ refusal, gaps }) => refusal && gaps.length === 0 && all.some((each) => standsFor(each, refusal)),
  );
  const whyNone =
    unchangedSince === undefined
      ? "Found no Starlark files to check. Only `*.star` is taken; `--include` takes others."
      : `No Starlark file has changed since ${unchangedSince}.`;
  return [
    checked > 0 ? `Checked ${count(checked, "file")}: ${verdict[mode]}.` : skipped === 0 && whyNone,
    totals.regenerated > 0 &&
      `${mode === "diff" ? "Would regenerate" : "Regenerated"} ${count(totals.regenerated, "file")}.`,
    totals.deleted.length > 0 && `${mode === "diff" ? "Would delete" : "Deleted"} ${totals.deleted.join(", ")}.`,
    whole.length > 0 && `Evaluated whole: ${namedScripts(whole, totals.cwd)}.`,
    refused.length > 0 && `Stopped by a mistake, which may hide others: ${namedScripts(refused, totals.cwd)}.`,
    incompleteScripts(
      totals.outcomes.filter((each) => !refused.includes(each)),
      totals.cwd,
    ),
    totals.wantsEvaluation &&
      totals.outcomes.length === 0 &&
      `Evaluated nothing: no entry script runs ${checked === 1 ? "this file" : "these files"}.`,
    ...totals.unapplied.map(unappliedText),
    findings.length < all.length && `${count(all.length - findings.length, "finding")} known to the baseline.`,
    fixes.length > 0 && `Fixable: ${fixes.join(", ")}.`,
    skipped > 0 && `Skipped ${count(skipped, "file")} because the configuration is broken.`,
    updatedBaselines.length > 0 && `Updated ${updatedBaselines.join(", ")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function unappliedText({ name, files, isOutside }: Unapplied): string {
  const what = GROUPS.includes(name) ? `Checks of \`${name}\` do` : `\`${name}\` does`;
  return `${what} not apply to ${count(files, "file")} ${isOutside ? "outside a LUCI project" : "of a project on a newer lucicfg"}.`;
}

function namedScripts(outcomes: readonly Outcome[], cwd: string): string {
  const total = outcomes.reduce((sum, { builders }) => sum + builders, 0);
  if (outcomes.length > 5) return `${count(outcomes.length, "entry script")} (${count(total, "builder")})`;
  return outcomes.map(({ file, builders }) => `${shownPath(cwd, file)} (${count(builders, "builder")})`).join(", ");
}
