import { utf8Bytes } from "../../base/order.js";
import type { Site } from "../trace.js";
import { Dict, List } from "./collections.js";
import type { Bool, Bytes, Float, Int, NoneValue, Str, Struct, Tuple, Value } from "./value.js";

export const NONE: NoneValue = { type: "NoneType", value: null, origin: undefined };
export const TRUE: Bool = { type: "bool", value: true, origin: undefined };
export const FALSE: Bool = { type: "bool", value: false, origin: undefined };

export function bool(value: boolean): Bool {
  return value ? TRUE : FALSE;
}

export function int(value: bigint | number): Int {
  return { type: "int", value: BigInt(value), origin: undefined };
}

export function float(value: number): Float {
  return { type: "float", value, origin: undefined };
}

/** @param value One byte in each character. */
export function str(value: string): Str {
  return { type: "string", value, origin: undefined, source: undefined, parts: undefined };
}

/** A string that is made from another one, and remembers the literal that that one came from. */
export function strFrom(from: Value | undefined, value: string, parts?: readonly Value[]): Str {
  return { type: "string", value, origin: undefined, source: sourceOf(from), parts: partsToKeep(value, parts) };
}

/** A string that the host makes of a value, such as `group:NAME` of a name. A finding about it goes to that value. */
export function standingFor(from: Value | undefined, value: string, parts = from && [from]): Str {
  return { type: "string", value, origin: originOf(from), source: sourceOf(from), parts: partsToKeep(value, parts) };
}

const MAX_LENGTH_WITH_PARTS = 4000;

/** A text that grows in a loop must not keep all its earlier states. */
function partsToKeep(value: string, parts: Str["parts"]): Str["parts"] {
  return value.length > MAX_LENGTH_WITH_PARTS ? undefined : parts;
}

export function strOfText(text: string): Str {
  return str(utf8Bytes(text));
}

export function bytes(value: string): Bytes {
  return { type: "bytes", value, origin: undefined };
}

export function list(elements: Value[], origin?: Site): List {
  return new List(elements, origin);
}

export function tuple(elements: readonly Value[], origin?: Site): Tuple {
  return { type: "tuple", elements, origin };
}

/** A dict with strings for keys. */
export function dictOf(fields: Iterable<readonly [string, Value]>): Dict {
  return new Dict(new Map(Array.from(fields, ([name, value]) => [name, { key: str(name), value }])));
}

/** @param fields A `Map` becomes the struct's own, and must not change afterwards. */
export function struct(fields: Iterable<readonly [string, Value]>, maker = "struct"): Struct {
  return { type: "struct", fields: fields instanceof Map ? fields : new Map(fields), maker };
}

/** The fields of a struct, for an operation that takes them all. */
export function allFieldsOf(value: Struct): Struct["fields"] {
  value.isUsedAsData = true;
  return value.fields;
}

/** Where a value was written, if it is a literal. */
export function originOf(value: Value | undefined): Site | undefined {
  return value && "origin" in value ? value.origin : undefined;
}

/** The literal that a value is, or that a string was made from. */
export function sourceOf(value: Value | undefined): Site | undefined {
  return value?.type === "string" ? (value.origin ?? value.source) : originOf(value);
}

/** The text of a string's bytes, for a message or a path. */
export function textOf(value: string): string {
  return /[^\0-\x7f]/.test(value) ? Buffer.from(value, "latin1").toString() : value;
}

/** The text of a value, if it is a string. */
export function textIn(value: Value | undefined): string | undefined {
  return value?.type === "string" ? textOf(value.value) : undefined;
}
