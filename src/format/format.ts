import { catching } from "../base/catching.js";
import { PLEASE_REPORT } from "../base/wording.js";
import { parse, type Parsed } from "../syntax/parse/parse.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import { Source } from "../syntax/text/source.js";
import { type ArgumentOrder, argumentOrderOf } from "./argument-order.js";
import { printEntries } from "./print-statement.js";
import { Printer } from "./printer.js";
import { type Difference, findDifference } from "./verify.js";

/** The formatter's own output failed verification. This is a fault in lucifmt, and the text must be left alone. */
export class UnsafeOutputError extends Error {
  readonly offset: number;

  constructor({ offset, problem }: Difference) {
    super(`Formatting would ${problem}, so the file is left alone. ${PLEASE_REPORT}`);
    this.offset = offset;
  }
}

export type Print = (parsed: Parsed) => string;

/** A comment that moves can take a few passes to settle; more than this means that it never will. */
const MAX_PASSES = 12;

/**
 * Formats a parsed text. Returns the same object if nothing changes.
 * @param argumentOrder The `function_args_sort` list. Without one, keyword arguments keep their order.
 * @throws UnsafeOutputError
 */
export function formatParsed(original: Parsed, argumentOrder: readonly string[] | undefined): Parsed {
  const order = argumentOrder && argumentOrderOf(argumentOrder);
  return printUntilStable(original, (parsed) => printModule(parsed, order), order !== undefined);
}

function printModule({ source, module }: Parsed, order: ArgumentOrder | undefined): string {
  const printer = new Printer(source.text, order);
  printEntries(printer, module.body.entries);
  return printer.finish();
}

/** Prints and parses until the text stays as it is, and verifies each step. An unchanged text is printed once. */
export function printUntilStable(original: Parsed, print: Print, keywordsMayMove: boolean): Parsed {
  let current = original;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const text = print(current);
    if (text === current.source.text) {
      return current.source.isPlain ? current : { source: Source.of(text), module: current.module };
    }
    const source = Source.of(text);
    const module = catching(StarlarkSyntaxError, () => parse(source));
    if (module instanceof StarlarkSyntaxError) {
      throw new UnsafeOutputError({ offset: 0, problem: `give text that does not parse (${module.message})` });
    }
    const difference = findDifference(current.module, module, keywordsMayMove);
    if (difference) throw new UnsafeOutputError(pass === 0 ? difference : { ...difference, offset: 0 });
    current = { source, module };
  }
  throw new UnsafeOutputError({ offset: 0, problem: "never settle on one result" });
}
