import type { Span } from "./tree.js";

/** The text is not Starlark. The message names the cause. */
export class StarlarkSyntaxError extends Error {
  readonly span: Span;

  constructor(message: string, start: number, end: number = start + 1) {
    super(message);
    this.span = { start, end };
  }
}

export const MAX_NESTING = 200;

export function nestedTooDeeply(offset: number): StarlarkSyntaxError {
  return new StarlarkSyntaxError(`The code is nested more than ${MAX_NESTING} deep here. Split it up.`, offset);
}
