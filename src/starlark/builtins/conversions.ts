// The conversions of `int` and `float`.
import { quoted } from "../../base/wording.js";
import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { asSmallInt, wrongType } from "../values/describe.js";
import { textOf } from "../values/make.js";
import { isNumber, toFloat, truncate } from "../values/numbers.js";
import type { Str, Value } from "../values/value.js";

const PREFIXES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

export function intFrom(x: Value, base: Value | undefined, budget: Budget): bigint {
  if (x.type === "string") return parseDigits(x, base ? asSmallInt(base, "The base") : 10, budget);
  if (base) throw wrongType(x, "With a base, the argument of `int`", "a string");
  if (x.type === "bool") return BigInt(x.value);
  if (x.type === "float") return truncate(x.value);
  if (x.type !== "int") throw wrongType(x, "The argument of `int`", "a number, a string or a bool");
  return x.value;
}

function parseDigits(text: Str, wanted: number, budget: Budget): bigint {
  if (wanted !== 0 && (wanted < 2 || wanted > 36)) throw new ProgramError("The base must be 0, or from 2 to 36.");
  budget.spend(6 * text.value.length + text.value.length ** 2 / 128);
  const unsigned = text.value.replace(/^[+-]/, "").toLowerCase();
  const ofPrefix = PREFIXES[unsigned.slice(0, 2)];
  const hasPrefix = ofPrefix !== undefined && (wanted === 0 || wanted === ofPrefix);
  const base = hasPrefix ? ofPrefix : wanted || 10;
  const digits = hasPrefix ? unsigned.slice(2) : unsigned;
  const values = [...digits].map((digit) => parseInt(digit, base));
  const looksOctal = wanted === 0 && !hasPrefix && /^0+[^0]/.test(digits);
  if (values.length === 0 || values.some(Number.isNaN) || looksOctal)
    throw new ProgramError(`${quoted(textOf(text.value))} is no whole number in base ${base}.`, { culprit: text });
  const size = values.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n);
  return text.value.startsWith("-") ? -size : size;
}

export function floatFrom(x: Value): number {
  if (isNumber(x)) return toFloat(x);
  if (x.type === "bool") return Number(x.value);
  if (x.type !== "string") throw wrongType(x, "The argument of `float`", "a number, a string or a bool");
  if (/^[+-]?nan$/i.test(x.value)) return NaN;
  if (/^[+-]?inf(?:inity)?$/i.test(x.value)) return x.value.startsWith("-") ? -Infinity : Infinity;
  // Go allows an underscore between two digits, and after the prefix.
  const isHexadecimal = /^[+-]?0x/i.test(x.value);
  const text = x.value.replace(isHexadecimal ? /(?<=[\da-fx])_(?=[\da-f])/gi : /(?<=\d)_(?=\d)/g, "");
  const value = isHexadecimal ? hexadecimalFloat(text) : decimalFloat(text);
  if (!Number.isFinite(value))
    throw new ProgramError(`${quoted(textOf(x.value))} is no number that a float can hold.`, { culprit: x });
  return value;
}

/** NaN if the text is not a float. */
export function decimalFloat(text: string): number {
  return /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
}

/** Such as `0x1.8p3`. Anything else is NaN. */
function hexadecimalFloat(text: string): number {
  const [, sign, whole = "", fraction = "", power] =
    /^([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * parseInt(whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length);
}
