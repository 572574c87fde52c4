import { ExpectedError } from "../base/expected-error.js";
import type { Span } from "./tree.js";

/** The text is not Starlark. The message names the cause. */
export class StarlarkSyntaxError extends ExpectedError {
  readonly span: Span;

  /** @param tokenIndex The token at which parsing failed. The span may be at another one, which caused that. */
  constructor(
    message: string,
    start: number,
    end: number = start + 1,
    readonly tokenIndex?: number,
  ) {
    super(message);
    this.span = { start, end };
  }
}
