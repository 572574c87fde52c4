// The conversions of `int` and `float`.
import { quoted } from "../../base/wording.js";
import { spend, spendOnText } from "../budget.js";
import { asSmallInt, ProgramError, wrongType } from "../errors.js";
import { toFloat, truncate } from "../values/arithmetic.js";
import { textOf, UNKNOWN } from "../values/make.js";
import type { StrValue, Value } from "../values/value.js";

const PREFIXES: Readonly<Record<string, number>> = { "0b": 2, "0o": 8, "0x": 16 };

export function parseIntValue([x = UNKNOWN, base]: readonly (Value | undefined)[]): bigint {
  if (x.type === "string") return parseDigits(x, base ? asSmallInt(base, "The base") : 10);
  if (base) throw wrongType(x, "With a base, the argument of `int`", "a string");
  if (x.type === "bool") return BigInt(x.value);
  if (x.type === "float") return truncate(x.value);
  if (x.type !== "int") throw wrongType(x, "The argument of `int`", "a number, a string or a bool");
  return x.value;
}

function parseDigits(text: StrValue, wanted: number): bigint {
  if (wanted !== 0 && (wanted < 2 || wanted > 36)) throw new ProgramError("The base must be 0, or from 2 to 36.");
  spend(text.value.length + text.value.length ** 2 / 256);
  const unsigned = text.value.replace(/^[+-]/, "").toLowerCase();
  const ofPrefix = PREFIXES[unsigned.slice(0, 2)];
  const hasPrefix = ofPrefix !== undefined && (wanted === 0 || wanted === ofPrefix);
  const [base, digits] = hasPrefix ? [ofPrefix, unsigned.slice(2)] : [wanted || 10, unsigned];
  const values = [...digits].map((digit) => parseInt(digit, base));
  const looksOctal = wanted === 0 && !hasPrefix && /^0+[^0]/.test(digits);
  if (values.length === 0 || values.some(Number.isNaN) || looksOctal)
    throw new ProgramError(`${quoted(textOf(text.value))} is no whole number in base ${base}.`, text);
  const size = values.reduce((sum, digit) => sum * BigInt(base) + BigInt(digit), 0n);
  return text.value.startsWith("-") ? -size : size;
}

export function parseFloatValue(x: Value): number {
  if (x.type === "int" || x.type === "float") return toFloat(x);
  if (x.type === "bool") return Number(x.value);
  if (x.type !== "string") throw wrongType(x, "The argument of `float`", "a number, a string or a bool");
  spendOnText(x.value.length);
  if (/^[+-]?nan$/i.test(x.value)) return NaN;
  if (/^[+-]?inf(?:inity)?$/i.test(x.value)) return x.value.startsWith("-") ? -Infinity : Infinity;
  const isDecimal = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(x.value);
  const value = isDecimal ? Number(x.value) : hexadecimalFloat(x.value);
  if (!Number.isFinite(value))
    throw new ProgramError(`${quoted(textOf(x.value))} is no number that a float can hold.`, x);
  return value;
}

/** Such as `0x1.8p3`, which Go also reads. Anything else is NaN. */
function hexadecimalFloat(text: string): number {
  const [, sign, whole = "", fraction = "", power] =
    /^([+-]?)0x([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i.exec(text) ?? [];
  return (sign === "-" ? -1 : 1) * parseInt(whole + fraction, 16) * 2 ** (Number(power) - 4 * fraction.length);
}
