// What an operation throws when it has no result: the program is wrong, or the result cannot be known.
import { ExpectedError } from "../base/expected-error.js";
import { didYouMean, nearest } from "../base/suggest.js";
import type { EvaluatedCheck } from "../findings/categories.js";
import type { Budget } from "./budget.js";
import type { Site, Trace } from "./trace.js";
import type { Unknown, Value } from "./values/value.js";

export interface RelatedSite {
  readonly site: Site;
  readonly message: string;
}

/** Makes the end of a message. That can be costly, so it is done only for a mistake that is reported. */
export type Hint = (budget: Budget) => string;

/**
 * When a mistake shows. `at once`: the program stops there. `at the end`: it goes on, and fails when it is done.
 * `in the output`: it succeeds, and whoever reads its output refuses that.
 */
export type Timing = "at once" | "at the end" | "in the output";

export interface MistakeDetails {
  /** The check that names this mistake, if it is not `evaluation-error`. */
  readonly category?: EvaluatedCheck | undefined;
  /** The value that is wrong. */
  readonly culprit?: Value | undefined;
  /** A value that was used as if it had another type. Either it is wrong, or the code that uses it. */
  readonly misused?: Value | undefined;
  /** The values from which the program has made its own message. */
  readonly mentioned?: readonly Value[] | undefined;
  /** The place that the program, or the host, says is wrong. */
  readonly place?: Site | undefined;
  readonly hint?: Hint | undefined;
  readonly related?: readonly RelatedSite[] | undefined;
  /** The keyword of the failing call whose argument is wrong. */
  readonly parameter?: string | undefined;
  /** By default, `at once`. */
  readonly shows?: Timing | undefined;
  /** It is about a name that the host lacks, and that a later version of the host may have. */
  readonly mayBeNew?: boolean | undefined;
}

/** A mistake as the interpreter meets it. Where it is reported is for the host to say. */
export interface Failure extends MistakeDetails {
  readonly message: string;
  /** Where the program would stop. */
  readonly trace: Trace;
}

/** The program would stop here. */
export class ProgramError extends ExpectedError {
  constructor(
    message: string,
    readonly details: MistakeDetails = {},
  ) {
    super(message);
  }
}

/** The program has called `fail`. What follows that call was written on the assumption that it does not return. */
export class FailError extends ExpectedError {}

/** Why some values are unknown. An operation that needs one of them throws this. The message is a sentence. */
export class Doubt extends ExpectedError {
  /** An unknown value that is plain data. */
  readonly data: Unknown = { type: "unknown", doubt: this, mayAct: false };
  /** An unknown value that may be, or hold, a function with effects. */
  readonly code: Unknown = { type: "unknown", doubt: this, mayAct: true };

  /**
   * @param remedy What the user can do about it, as a sentence.
   * @param origin Where it arose. If that is left out, it is where it is first caught.
   */
  constructor(
    message: string,
    readonly remedy = "",
    public origin?: Trace | undefined,
  ) {
    super(message);
  }
}

/** For the result of an operation that has failed. That mistake has its own finding. */
export const AFTER_MISTAKE = new Doubt("The program has a mistake.");

export function notModelled(subject: string, origin?: Trace): Doubt {
  return new Doubt(`lucifmt does not model ${subject}.`, "", origin);
}

/** The result of an operation, or undefined if it is unknown. */
export function ifKnown<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Doubt) return undefined;
    throw error;
  }
}

/** The result of an operation, or else unknown data. */
export function orUnknown<Result>(operation: () => Result): Result | Unknown {
  try {
    return operation();
  } catch (error) {
    if (error instanceof Doubt) return error.data;
    throw error;
  }
}

/** "Did you mean...?", or if no candidate is near, another ending. */
export function suggesting(word: string, candidates: () => readonly string[], otherwise = ""): Hint {
  return (budget) => {
    const all = candidates();
    // Two words are compared in the product of their lengths, and only if those are about the same.
    budget.spend(all.length * (1 + Math.min(word.length, 200) ** 2 / 32));
    return didYouMean(nearest(word, all)) || otherwise;
  };
}
