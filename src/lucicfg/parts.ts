// Reads values that have been checked, and of which any part may be unknown. Nothing here throws.
import { compareStrings } from "../base/order.js";
import { settled } from "../starlark/values/collections.js";
import { truthOf } from "../starlark/values/compare.js";
import { list, NONE, struct } from "../starlark/values/make.js";
import type { Str, Struct, Value } from "../starlark/values/value.js";
import { type Plain, valueOf } from "./protos.js";

/** The items of a list, or else the one value. `None` has none, and an unknown item may stand for several. */
export function itemsOf(argument: Value): readonly Value[] {
  const value = settled(argument);
  if (value.type === "list") return value.known;
  return value.type === "tuple" ? value.elements : value.type === "NoneType" ? [] : [value];
}

export function fieldOf(value: Value, name: string): Value {
  return value.type === "struct" ? settled(value.fields.get(name) ?? NONE) : value.type === "unknown" ? value : NONE;
}

/** Whether a value counts as true, or undefined if that is unknown. */
export function isSet(value: Value): boolean | undefined {
  const truth = truthOf(value);
  return typeof truth === "boolean" ? truth : undefined;
}

export function isString(value: Value): value is Str {
  return value.type === "string";
}

/** `sorted(set(strings))`. */
export function sortedSet(items: readonly Value[]): Value {
  const unknown = items.find((each) => each.type === "unknown");
  if (unknown) return unknown;
  const unique = new Map(items.filter(isString).map((each) => [each.value, each]));
  return list([...unique.values()].sort((a, b) => compareStrings(a.value, b.value)));
}

export function structOf(maker: string, fields: Readonly<Record<string, Plain>>): Struct {
  const values = new Map<string, Value>();
  for (const name in fields) values.set(name, valueOf(fields[name]));
  return struct(values, maker);
}
