// How messages name values, and the checks of a value's type that use them.
import { quoted } from "../../base/wording.js";
import { ProgramError } from "../errors.js";
import { formatFloat } from "./float-text.js";
import { originOf, textOf } from "./make.js";
import type { Str, Value } from "./value.js";

/** What `type()` gives. */
export function typeNameOf(value: Value): string {
  if (value.type === "unknown") throw value.doubt;
  if (value.type === "builtin") return "builtin_function_or_method";
  return value.type === "host" ? value.typeName : value.type;
}

/** The type of a value as a message names it, such as `a list`. */
export function describeType(value: Value): string {
  switch (value.type) {
    case "NoneType":
      return "`None`";
    case "int":
      return "an int";
    case "bytes":
      return "bytes";
    case "unknown":
      return "an unknown value";
    case "builtin":
      return `the function \`${value.name}\``;
    case "struct":
      return value.maker === "struct" ? "a struct" : `the result of \`${value.maker}\``;
    case "host":
      return value.description;
    default:
      return `a ${value.type}`;
  }
}

/** A value as a message names it, such as `the string "ci"`. */
export function describeValue(value: Value): string {
  if (value.type === "bool") return value.value ? "`True`" : "`False`";
  if (value.type === "string") return `the string ${quoted(textOf(value.value.slice(0, 400)))}`;
  if (value.type === "float") return `the float ${formatFloat(value.value, "g")}`;
  if (value.type === "int" && BigInt.asIntN(128, value.value) === value.value) return `the int ${value.value}`;
  return describeType(value);
}

/**
 * Names a value whose type is wrong. A computed one is named by its type alone, so that one mistake in a helper gives
 * one message, whatever the helper is called with.
 */
export function describeWrongType(value: Value): string {
  return originOf(value) ? describeValue(value) : describeType(value);
}

/** The error for a value of the wrong type, or its doubt if it is unknown. */
export function wrongType(value: Value, subject: string, wanted: string): Error {
  if (value.type === "unknown") return value.doubt;
  return new ProgramError(`${subject} must be ${wanted}, not ${describeWrongType(value)}.`, { culprit: value });
}

export function asString(value: Value, subject: string): string {
  if (value.type !== "string") throw wrongType(value, subject, "a string");
  return value.value;
}

export function asBool(value: Value, subject: string): boolean {
  if (value.type !== "bool") throw wrongType(value, subject, "`True` or `False`");
  return value.value;
}

export function asInt(value: Value, subject: string): bigint {
  if (value.type !== "int") throw wrongType(value, subject, "an int");
  return value.value;
}

/** An int that starlark-go wants to fit 32 bits, as it does for indexes and counts. */
export function asSmallInt(value: Value, subject: string): number {
  const number = Number(asInt(value, subject));
  if (number !== (number | 0)) throw new ProgramError(`${subject} is too large.`, { culprit: value });
  return number;
}

/** For a text that does not parse. Some editors and PowerShell save UTF-16, which then is the cause. @throws ProgramError */
export function requireUtf8(text: Str, format: string): void {
  if (/^(?:\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0|\0[^\0]\0[^\0])/.test(text.value))
    throw new ProgramError(`This is not valid ${format}: it is UTF-16. Save the file as UTF-8.`, { culprit: text });
}
