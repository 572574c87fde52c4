// Making values. Each pays the budget for its size.
import { spend, spendOnText, STEPS_PER_ENTRY } from "../budget.js";
import type {
  BoolValue,
  BytesValue,
  DictValue,
  DurationValue,
  Entry,
  FloatValue,
  HashKey,
  IntValue,
  ListValue,
  NoneValue,
  SetValue,
  Site,
  StructValue,
  StrValue,
  TupleValue,
  UnknownValue,
  Value,
} from "./value.js";

export const NONE_VALUE: NoneValue = { type: "NoneType", value: null, origin: undefined };
export const TRUE: BoolValue = { type: "bool", value: true, origin: undefined };
export const FALSE: BoolValue = { type: "bool", value: false, origin: undefined };
export const UNKNOWN: UnknownValue = { type: "unknown", mayAct: true };
/** Unknown, but plain data or something of `proto`: calling it declares nothing. */
export const UNKNOWN_DATA: UnknownValue = { type: "unknown", mayAct: false };

let serial = 0;

export function latestSerial(): number {
  return serial;
}

export function bool(value: boolean): BoolValue {
  return value ? TRUE : FALSE;
}

export function int(value: bigint | number): IntValue {
  return { type: "int", value: BigInt(value), origin: undefined };
}

export function float(value: number): FloatValue {
  return { type: "float", value, origin: undefined };
}

export function duration(value: bigint): DurationValue {
  return { type: "duration", value, origin: undefined };
}

/** @param value One byte in each character. */
export function str(value: string): StrValue {
  spendOnText(value.length);
  return { type: "string", value, origin: undefined };
}

export function bytes(value: string): BytesValue {
  spendOnText(value.length);
  return { type: "bytes", value, origin: undefined };
}

export function list(elements: Value[], origin?: Site): ListValue {
  spend(elements.length + 3);
  return { type: "list", elements, isFrozen: false, loops: 0, serial: ++serial, origin };
}

export function tuple(elements: readonly Value[], origin?: Site): TupleValue {
  spend(elements.length + 2);
  return { type: "tuple", elements, origin };
}

export function dict(entries = new Map<HashKey, Entry>(), origin?: Site): DictValue {
  spend(STEPS_PER_ENTRY * entries.size + 6);
  return { type: "dict", entries, isFrozen: false, loops: 0, serial: ++serial, origin };
}

export function set(entries = new Map<HashKey, Entry>()): SetValue {
  spend(STEPS_PER_ENTRY * entries.size + 6);
  return { type: "set", entries, isFrozen: false, loops: 0, serial: ++serial, origin: undefined };
}

export function struct(fields: Iterable<readonly [string, Value]>): StructValue {
  const map = new Map(fields);
  spend(STEPS_PER_ENTRY * map.size + 6);
  return { type: "struct", fields: map };
}

export function originOf(value: Value | undefined): Site | undefined {
  return value && "origin" in value ? value.origin : undefined;
}

/** The text of a string's bytes, for a message or a path. */
export function textOf(value: string): string {
  return /[^\0-\x7f]/.test(value) ? Buffer.from(value, "latin1").toString() : value;
}
