// The fields of messages that hold no message.
import { isUtf8 } from "node:buffer";
import { ProgramError } from "../starlark/errors.js";
import { wrongType } from "../starlark/values/describe.js";
import { FALSE, float, int, str } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";

export type ScalarKind = "bool" | "string" | "float" | "int32" | "uint32" | "int64" | "uint64";

const KINDS: ReadonlyMap<string, ScalarKind> = new Map([
  ["bool", "bool"],
  ["string", "string"],
  ["bytes", "string"],
  ["float", "float"],
  ["double", "float"],
  ["int32", "int32"],
  ["sint32", "int32"],
  ["sfixed32", "int32"],
  ["uint32", "uint32"],
  ["fixed32", "uint32"],
  ["int64", "int64"],
  ["sint64", "int64"],
  ["sfixed64", "int64"],
  ["uint64", "uint64"],
  ["fixed64", "uint64"],
]);

export function isScalarType(type: string): boolean {
  return KINDS.has(type);
}

/** How Starlark sees a type that is no message. An enum is an `int32`. */
export function scalarKindOf(type: string): ScalarKind {
  return KINDS.get(type) ?? "int32";
}

export function zeroOf(kind: ScalarKind): Value {
  if (kind === "bool") return FALSE;
  if (kind === "string") return str("");
  return kind === "float" ? float(0) : int(0);
}

/** The value to store. @throws ProgramError */
export function asScalar(kind: ScalarKind, value: Value, subject: () => string): Value {
  if (kind === value.type) return value;
  if (kind === "bool" || kind === "string")
    throw wrongType(value, subject(), kind === "bool" ? "`True` or `False`" : "a string");
  if (value.type !== "int") throw wrongType(value, subject(), kind === "float" ? "a number" : "an int");
  if (kind === "float") return float(Number(value.value));
  if (fits(kind, value.value)) return value;
  const must = kind.startsWith("u") && value.value < 0n ? "not be negative" : `fit into an \`${kind}\``;
  throw new ProgramError(`${subject()} must ${must}.`, { culprit: value });
}

export function fits(kind: ScalarKind, number: bigint): boolean {
  const bits = kind.endsWith("64") ? 64 : 32;
  return number === (kind.startsWith("u") ? BigInt.asUintN(bits, number) : BigInt.asIntN(bits, number));
}

/** A number as a field of that type keeps it once it is written or read. */
export function roundedFor(type: string, number: number): number {
  return type === "float" ? Math.fround(number) : number;
}

/** The number with the fewest digits that a field of that type cannot tell from this one. */
export function shortestFor(type: string, number: number): number {
  const rounded = roundedFor(type, number);
  for (let digits = 1; type === "float" && rounded !== 0 && digits < 10; digits++) {
    const short = Number(rounded.toPrecision(digits));
    if (Math.fround(short) === rounded) return short;
  }
  return rounded;
}

export function isValidUtf8(bytes: string): boolean {
  return !/[^\0-\x7f]/.test(bytes) || isUtf8(Buffer.from(bytes, "latin1"));
}
