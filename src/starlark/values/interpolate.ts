// Fills a string, with `%` and with `.format`.
import { utf8Bytes } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { notModelled, ProgramError } from "../errors.js";
import { braceFault, parseBraces, parsePercent, percentFault, type Template } from "../format-strings.js";
import { unwrapped } from "./collections.js";
import { asInt, wrongType } from "./describe.js";
import { formatFloat } from "./float-text.js";
import { getIndex, itemAt } from "./indexing.js";
import { int, sourceOf, strFrom, textOf } from "./make.js";
import { isNumber, truncate } from "./numbers.js";
import { reprOf, strOf } from "./print.js";
import { runesOf } from "./runes.js";
import { sizeOf } from "./size.js";
import type { Entry, Str, Value } from "./value.js";

/** A literal is one value however often it is run, so it is taken apart once. */
function remembering<Piece>(parse: (text: string) => Template<Piece>): (text: Str, budget: Budget) => Template<Piece> {
  const known = new WeakMap<Str, Template<Piece>>();
  return (text, budget) => {
    budget.spend(text.origin ? sizeOf(text) : 8 * text.value.length);
    const template = known.get(text) ?? parse(text.value);
    if (text.origin) known.set(text, template);
    return template;
  };
}

const percentTemplate = remembering(parsePercent);
const braceTemplate = remembering(parseBraces);

function refuse(text: Str, fault: string | undefined): void {
  if (fault !== undefined) throw new ProgramError(textOf(fault), { culprit: text, category: "format-mismatch" });
}

/**
 * The result counts as made from the last of its strings that comes from a literal, or else from the last literal number,
 * or else from the template.
 */
function fill<Piece>(
  text: Str,
  { pieces, tail }: Template<Piece>,
  valueFor: (piece: Piece, index: number) => Value,
  convert: (piece: Piece, value: Value) => string,
  budget: Budget,
): Str {
  let result = "";
  let string: Value | undefined;
  let number: Value | undefined;
  const values = pieces.map((piece, index) => {
    const value = valueFor(piece, index);
    const part = convert(piece, value);
    budget.spend(3 + (part.length >> 4));
    result += piece.before + part;
    if (value.type === "string" && sourceOf(value)) string = value;
    if (isNumber(value) && value.origin) number = value;
    return value;
  });
  return strFrom(string ?? number ?? text, result + tail, values);
}

export function interpolate(text: Str, operand: Value, budget: Budget): Str {
  if (operand.type === "unknown") throw operand.doubt;
  const template = percentTemplate(text, budget);
  const values = operand.type === "tuple" ? operand.elements : [operand];
  const isTable = unwrapped(operand).type === "dict";
  // A dict also serves as the one value for a first form without a key.
  const isMisused = template.pieces.some(({ key }, index) => key === undefined && index > 0);
  refuse(text, percentFault(template, isTable && !isMisused ? undefined : values.length));
  return fill(
    text,
    template,
    ({ key }, index) =>
      key === undefined ? itemAt(values, index) : getIndex(operand, { ...text, value: key }, budget),
    ({ conversion }, value) => convertForPercent(conversion, value, budget),
    budget,
  );
}

function convertForPercent(conversion: string, value: Value, budget: Budget): string {
  if (conversion === "s") return strOf(value, budget);
  if (conversion === "r") return reprOf(value, budget);
  if (conversion === "%") return "%";
  if (conversion === "c") {
    if (value.type === "int") return characterOf(value);
    if (value.type === "string" && runesOf(value.value, budget).length === 1) return value.value;
    throw wrongType(value, "The value for `%c`", "one character or its number");
  }
  if (!isNumber(value)) throw wrongType(value, `The value for \`%${conversion}\``, "a number");
  if (conversion === "F") throw notModelled("`%F`");
  const form = conversion.toLowerCase();
  let text: string;
  if (form === "e" || form === "f" || form === "g") {
    budget.spend(40);
    text = formatFloat(Number(value.value), form);
  } else {
    const whole = value.type === "int" ? value.value : truncate(value.value);
    text = form === "d" || form === "i" ? reprOf(int(whole), budget) : whole.toString(form === "o" ? 8 : 16);
  }
  return form === conversion || /inf|nan/.test(text) ? text : text.toUpperCase();
}

/** The UTF-8 of a code point. Half of a surrogate pair becomes U+FFFD, as in Go. */
export function characterOf(value: Value): string {
  const code = asInt(value, "A code point");
  if (code < 0n || code > 0x10ffffn) throw new ProgramError("This is no code point of Unicode.", { culprit: value });
  return utf8Bytes(String.fromCodePoint(Number(code)));
}

export function formatFields(
  text: Str,
  positional: readonly Value[],
  keywords: readonly Entry<Str>[],
  budget: Budget,
): Str {
  const template = braceTemplate(text, budget);
  const named = new Map(keywords.map(({ key }, index) => [key.value, index]));
  const fault = braceFault(template, positional.length, (name) => named.has(name));
  refuse(text, fault);
  return fill(
    text,
    template,
    ({ field }) =>
      typeof field === "number" ? itemAt(positional, field) : itemAt(keywords, named.get(field) ?? -1).value,
    ({ conversion }, value) => (conversion === "s" ? strOf(value, budget) : reprOf(value, budget)),
    budget,
  );
}
