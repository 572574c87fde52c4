// The fields of messages that hold no message.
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
  ["uint32", "uint32"],
  ["fixed32", "uint32"],
  ["int64", "int64"],
  ["sint64", "int64"],
  ["sfixed64", "int64"],
  ["uint64", "uint64"],
  ["fixed64", "uint64"],
]);

/** How Starlark sees a type that is no message. An enum is an `int32`. */
export function scalarKindOf(type: string): ScalarKind {
  return KINDS.get(type) ?? "int32";
}

export function zeroOf(kind: ScalarKind): Value {
  return kind === "bool" ? FALSE : kind === "string" ? str("") : kind === "float" ? float(0) : int(0);
}

/** The value to store. @throws ProgramError */
export function asScalar(kind: ScalarKind, value: Value, subject: () => string): Value {
  if (kind === value.type) return value;
  if (kind === "bool" || kind === "string")
    throw wrongType(value, subject(), kind === "bool" ? "`True` or `False`" : "a string");
  if (value.type !== "int") throw wrongType(value, subject(), kind === "float" ? "a number" : "an int");
  if (kind === "float") return float(Number(value.value));
  const bits = kind.endsWith("64") ? 64 : 32;
  const isSigned = kind.startsWith("int");
  if (value.value === (isSigned ? BigInt.asIntN(bits, value.value) : BigInt.asUintN(bits, value.value))) return value;
  const must = !isSigned && value.value < 0n ? "not be negative" : `fit into an \`${kind}\``;
  throw new ProgramError(`${subject()} must ${must}.`, { culprit: value });
}
