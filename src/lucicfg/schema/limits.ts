// Limits on values of the right type, such as a range or a pattern, and who enforces each.
import { listed } from "../../base/wording.js";
import type { EvaluatedCheck } from "../../findings/categories.js";
import type { Budget } from "../../starlark/budget.js";
import type { Timing } from "../../starlark/errors.js";
import { textOf } from "../../starlark/values/make.js";
import { isNumber } from "../../starlark/values/numbers.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration } from "../duration.js";
import { regexpFault } from "./regexp.js";

/** Who refuses a value. Only lucicfg does so before the configuration is uploaded. */
export type Refuser =
  "lucicfg" | "Change Verifier" | "Buildbucket" | "Scheduler" | "Milo" | "LUCI Notify" | "Auth Service" | "LUCI Config";

export function timingOf(by: Refuser): Timing {
  return by === "lucicfg" ? "at once" : "in the output";
}

/** A service sees only what reaches a generated file, and an argument need not. */
export function refusalBy(by: Refuser): string {
  return by === "lucicfg" ? "refuses" : "would refuse";
}

export interface Limit {
  readonly category: EvaluatedCheck;
  readonly by: Refuser;
  /** What it does with a bad value, if it does not refuse it. */
  readonly verb?: string;
  /** Set for a value that breaks a limit of lucicfg as well. */
  readonly stopsLucicfg?: boolean;
  /** How the value must be, as it goes on after "It must", or undefined if it is fine. */
  readonly judge: (value: Value, budget: Budget) => string | undefined;
}

/** A limit on strings, which passes over all other values. */
export function onText(
  category: EvaluatedCheck,
  by: Refuser,
  must: string,
  accepts: (text: string, budget: Budget) => boolean,
): Limit {
  return {
    category,
    by,
    judge(value, budget) {
      if (value.type !== "string") return undefined;
      budget.spend(2 + value.value.length / 4);
      return accepts(textOf(value.value), budget) ? undefined : must;
    },
  };
}

export function matching(category: EvaluatedCheck, by: Refuser, pattern: string, must = `match \`${pattern}\``): Limit {
  let whole: RegExp | undefined;
  return onText(category, by, must, (text) => (whole ??= new RegExp(`^(?:${pattern})$`, "s")).test(text));
}

export function oneOf(category: EvaluatedCheck, by: Refuser, ...allowed: string[]): Limit {
  return onText(category, by, `be ${listed(allowed, "or")}`, (text) => allowed.includes(text));
}

export function between(by: Refuser, least: number, most = Infinity): Limit {
  const must = most === Infinity ? `be ${least} or more` : `be from ${least} to ${most}`;
  const judge: Limit["judge"] = (value) =>
    isNumber(value) && (value.value < least || value.value > most) ? must : undefined;
  return { category: "out-of-range", by, judge };
}

export function amongNumbers(must: string, ...allowed: number[]): Limit {
  const judge: Limit["judge"] = (value) =>
    isNumber(value) && allowed.includes(Number(value.value)) ? undefined : must;
  return { category: "evaluation-error", by: "lucicfg", judge };
}

export function lasting(
  category: EvaluatedCheck,
  by: Refuser,
  must: string,
  accepts: (milliseconds: bigint) => boolean,
): Limit {
  return {
    category,
    by,
    judge: (value) => (value instanceof Duration && !accepts(value.milliseconds) ? must : undefined),
  };
}

export function regexpFor(by: Refuser): Limit {
  return {
    category: "invalid-regexp",
    by,
    judge(value, budget) {
      const fault = value.type === "string" ? regexpFault(textOf(value.value), budget) : undefined;
      return fault && `be a regular expression in RE2 syntax (${fault})`;
    },
  };
}
