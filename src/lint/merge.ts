// Evaluation reports all that it meets, and so do the checks of the text. This decides what is left of the two.
import { INCOMPLETE, type Category } from "../findings/categories.js";
import { spanOf, type FileSpan, type Finding } from "../findings/finding.js";
import { encloses } from "../syntax/shapes.js";
import type { CheckSet } from "./check-list.js";
import { activeCheck } from "./check-list.js";

/** What evaluation has found in one file. */
export interface Evaluated {
  /** Of all entry scripts that reach it, so that some may be there twice. */
  readonly findings: readonly Finding[];
  /** Whether each of those scripts was evaluated whole. */
  readonly isWhole: boolean;
  readonly usage?: ModuleUsage | undefined;
}

/** What the other files of a package need from one. */
export interface ModuleUsage {
  /** Whether it is loaded, executed or named. */
  readonly isUsed: boolean;
  /** The names that they may take from it. */
  readonly takenNames: readonly string[];
}

/**
 * The findings of evaluation that say something new: each once, and none that the text of the failing code shows too.
 * @param textFindingsIn All that the checks of the text find in a file, also what a comment silences.
 */
export function beyondText(
  evaluated: readonly Finding[],
  textFindingsIn: (file: string) => readonly Finding[],
  checks: CheckSet,
): Finding[] {
  const once = new Map(evaluated.toReversed().map((each) => [keyOf(each), each]));
  return [...once.values()]
    .reverse()
    .filter((each) => !each.failsAt || !textFindingsIn(each.failsAt.code.file).some((text) => standsFor(text, each)))
    .filter((each) => !isCovered(each, checks))
    .map((each) => (each.isGap ? gapUnder(checks, each) : each));
}

function isCovered({ category, coveredBy }: Finding, checks: CheckSet): boolean {
  const other = coveredBy && activeCheck(checks, coveredBy);
  return !!other && (other.actionable || !activeCheck(checks, category)?.actionable);
}

export function keyOf({ file, start, category, message }: Finding): string {
  return [file, start.index, category, message].join("\0");
}

/** These checks find a malformed call. Running such a call gives findings of other checks, which would be repeats. */
const BROKEN_CALL: readonly Category[] = ["recursive-call", "duplicate-keyword", "argument-order"];

/** Whether a finding tells of a mistake that evaluation has met. */
export function standsFor(finding: Finding, mistake: Finding): boolean {
  const liesIn = (span: FileSpan | undefined): boolean =>
    span?.file === finding.file && encloses(span, spanOf(finding));
  if (finding.category !== mistake.category)
    return BROKEN_CALL.includes(finding.category) && liesIn(mistake.failsAt?.code);
  return liesIn(mistake.failsAt?.argument) || keyOf(finding) === keyOf(mistake);
}

/**
 * A gap as a check list has it: it fails the run only if `incomplete-evaluation` does. The budget's warning belongs to
 * `evaluation-error`, unless that check is off.
 */
export function gapUnder(checks: CheckSet, gap: Finding): Finding {
  return {
    ...gap,
    category: activeCheck(checks, gap.category) ? gap.category : INCOMPLETE,
    actionable: !!activeCheck(checks, INCOMPLETE)?.actionable,
  };
}
