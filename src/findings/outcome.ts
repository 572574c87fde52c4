import { INCOMPLETE } from "./categories.js";
import { wholeFileFinding, type Finding } from "./finding.js";

export type Stage = "script" | "graph" | "generators";

/** `mistake`: lucicfg would fail. `skipped`: the script may be a module of another one, so it was not run. */
export type Ending = "finished" | "mistake" | "limit" | "skipped";

/**
 * How the run of an entry script went. The summary, the reports and the editor's status say nothing about a run that
 * does not follow from this. It is plain data.
 */
export interface Outcome {
  /** The entry script. Absolute. */
  readonly file: string;
  readonly ending: Ending;
  /** Those that lucicfg would get through, as far as can be seen. */
  readonly stages: readonly Stage[];
  readonly builders: number;
  /** One finding for each cause of unknown values, and for a limit. */
  readonly gaps: readonly Finding[];
  /** The first mistake for which lucicfg would fail. */
  readonly refusal: Finding | undefined;
  /** Set if `stale-output` has asked. */
  readonly freshness?: Freshness | undefined;
}

export interface StaleFile {
  /** Absolute. */
  readonly file: string;
  readonly how: "is missing" | "differs" | "differs only in its line ends" | "is no longer generated";
}

/** How the generated files on disk compare with what the script generates. */
export interface Freshness {
  readonly stale: readonly StaleFile[];
  /** The first differences, as lines. */
  readonly preview: readonly string[];
  /** Why some or all were not compared, as sentences. */
  readonly whyUnknown?: string | undefined;
  /** Whether none of them is on disk. */
  readonly isUngenerated: boolean;
}

/** Whether lucicfg certainly generates the project, and everything was checked on the way. */
export function isWhole({ ending, gaps }: Outcome): boolean {
  return ending === "finished" && gaps.length === 0;
}

/** A finding that says what was not checked, about a file as a whole. */
export function gapAt(file: string, message: string): Finding {
  return { ...wholeFileFinding(file, INCOMPLETE, message, false), isGap: true, isEvaluated: true };
}
