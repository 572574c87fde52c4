// A gap is a finding that says what evaluation could not see. This decides how one is reported.

import type { Finding } from "../findings/finding.js";
import type { ActiveCheck, CheckSet } from "./check-list.js";

export const INCOMPLETE = "incomplete-evaluation";

/** What evaluation has found in one file. */
export interface Evaluated {
  readonly findings: readonly Finding[];
  /** Whether each entry script that may reach the file was evaluated whole. */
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
 * A gap as a check list has it: it fails the run only if `incomplete-evaluation` does. The budget's warning belongs to
 * `evaluation-error`, unless that check is off.
 */
export function gapUnder({ active }: CheckSet, gap: Finding): Finding {
  const find = (name: string): ActiveCheck | undefined => active.find(({ check }) => check.name === name);
  return {
    ...gap,
    category: find(gap.category) ? gap.category : INCOMPLETE,
    actionable: !!find(INCOMPLETE)?.actionable,
  };
}
