import { NONE_VALUE } from "./values/make.js";
import { describeValue } from "./values/print.js";
import type { Value } from "./values/value.js";

/** The program would stop here. */
export class ProgramError extends Error {
  /**
   * @param culprit The value that is wrong, if it is clear which.
   * @param category The check that names this mistake, if it is not `evaluation-error`.
   */
  constructor(
    message: string,
    readonly culprit?: Value | undefined,
    readonly category: string = "evaluation-error",
  ) {
    super(message);
  }
}

/** The program has called `fail`. What follows that call was written on the assumption that it does not return. */
export class FailError extends Error {}

/** The result depends on an unknown value, or on a detail that is not modelled. One object serves, as it is thrown often. */
export const UNDECIDABLE: Error = new Error("The result is unknown.");

export function undecidable(): never {
  throw UNDECIDABLE;
}

/** The result of an operation, or undefined if it is unknown. */
export function ifDecidable<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    if (error === UNDECIDABLE) return undefined;
    throw error;
  }
}

/** The error for a value of the wrong type. If the value is unknown, nothing can be said. */
export function wrongType(value: Value, subject: string, wanted: string): Error {
  return value.type === "unknown"
    ? UNDECIDABLE
    : new ProgramError(`${subject} must be ${wanted}, not ${describeValue(value)}.`, value);
}

export function asString(value: Value | undefined, subject: string): string {
  if (value?.type !== "string") throw wrongType(value ?? NONE_VALUE, subject, "a string");
  return value.value;
}

export function asInt(value: Value | undefined, subject: string): bigint {
  if (value?.type !== "int") throw wrongType(value ?? NONE_VALUE, subject, "an int");
  return value.value;
}

/** An int that starlark-go wants to fit 32 bits, as it does for indexes and counts. */
export function asSmallInt(value: Value | undefined, subject: string): number {
  const number = Number(asInt(value, subject));
  if (number !== (number | 0)) throw new ProgramError(`${subject} is too large.`, value);
  return number;
}
