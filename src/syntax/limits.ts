import { ExpectedError } from "../base/expected-error.js";
import { loadPackage } from "../base/packages.js";
import { StarlarkSyntaxError } from "./syntax-error.js";

export const MAX_NESTING = 200;

export function nestedTooDeeply(offset: number): StarlarkSyntaxError {
  return new StarlarkSyntaxError(`The code is nested more than ${MAX_NESTING} deep here. Split it up.`, offset);
}

/** The text might not fit in memory once it is parsed, checked and printed. Running out would end the process. */
export class TooLargeError extends ExpectedError {}

// The most heap that the inputs of test/support/large-inputs.js were seen to need, with room to spare.
const BYTES_PER_PIECE = 1500;
const BYTES_PER_CHARACTER = 30;
/** What Node and lucifmt take for themselves, the young generation included. */
const RESERVED_BYTES = 80 * 2 ** 20;
/** A text this short fits any heap that lucifmt can start in, so V8 need not be asked. */
const ALWAYS_FITS = 20_000;

/** How many tokens, comments and lines a text of this length may have between them. */
export function mostPieces(length: number): number {
  if (length <= ALWAYS_FITS) return Infinity;
  return (heapSize() - RESERVED_BYTES - length * BYTES_PER_CHARACTER) / BYTES_PER_PIECE;
}

export function tooLarge(): TooLargeError {
  const megabytes = Math.round(heapSize() / 2 ** 20);
  return new TooLargeError(
    `The file has too much code for Node's heap of ${megabytes} MB. Split it, exclude it, or set NODE_OPTIONS=--max-old-space-size=${4 * megabytes}.`,
  );
}

function heapSize(): number {
  return loadPackage("node:v8").getHeapStatistics().heap_size_limit;
}
