/**
 * An error that is about the input, and no fault of lucifmt. It has no stack trace. One would be slow to make, and for
 * as long as the error is kept, it would keep all objects in memory whose methods were running.
 */
export class ExpectedError extends Error {
  constructor(message: string) {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 0;
    super(message);
    Error.stackTraceLimit = stackTraceLimit;
  }
}
