import { compareStrings } from "../../base/order.js";
import { spend, spendOnText } from "../budget.js";
import { ProgramError, undecidable } from "../errors.js";
import { rangeLength } from "./containers.js";
import { UNKNOWN } from "./make.js";
import { describeValue, typeNameOf } from "./print.js";
import type { HashKey, OpaqueValue, StructValue, Value } from "./value.js";

/** starlark-go compares no deeper than this, which is how it ends on values that hold themselves. */
const MAX_COMPARISON_DEPTH = 10;
const MAX_KEY_DEPTH = 100;

/** Undefined if it is unknown. */
export function truthOf(value: Value): boolean | undefined {
  switch (value.type) {
    case "bool":
      return value.value;
    case "NoneType":
    case "int":
    case "string":
    case "bytes":
    case "duration":
      return !!value.value;
    case "float":
      return value.value !== 0;
    case "list":
    case "tuple":
      return value.elements.length > 0;
    case "dict":
    case "set":
      return value.entries.size > 0;
    case "range":
      return rangeLength(value) > 0;
    case "unknown":
      return undefined;
    default:
      return true;
  }
}

export function isTrue(value: Value): boolean {
  return truthOf(value) ?? undecidable();
}

export function areEqual(a: Value, b: Value, depth = MAX_COMPARISON_DEPTH): boolean {
  if (a.type === "unknown" || b.type === "unknown") return undecidable();
  if (depth < 1) throw new ProgramError("These values are nested too deeply to be compared.");
  spend(1);
  switch (a.type) {
    case "string":
    case "bytes":
      spend(a.value.length >> 8);
      return b.type === a.type && b.value === a.value;
    case "NoneType":
    case "bool":
    case "duration":
      return b.type === a.type && b.value === a.value;
    case "int":
    case "float":
      return (b.type === "int" || b.type === "float") && compareNumbers(a.value, b.value) === 0;
    case "list":
    case "tuple":
      return (
        b.type === a.type &&
        a.elements.length === b.elements.length &&
        a.elements.every((each, index) => areEqual(each, b.elements[index] ?? UNKNOWN, depth - 1))
      );
    case "dict":
    case "set":
      return b.type === a.type && haveEqualItems(a.entries, b.entries, (x, y) => areEqual(x.value, y.value, depth - 1));
    case "struct":
      return b.type === "struct" && haveEqualItems(a.fields, b.fields, (x, y) => areEqual(x, y, depth - 1));
    case "range": {
      const length = rangeLength(a);
      if (b.type !== "range" || length !== rangeLength(b)) return false;
      return length === 0 || (a.start === b.start && (length === 1 || a.step === b.step));
    }
    case "opaque":
      return a === b || (b.type === "opaque" && b.word === a.word && !hasIdentity(a) && undecidable());
    case "view":
      return b.type === "view" && undecidable();
    default:
      return a === b;
  }
}

function haveEqualItems<Key, Item>(
  a: ReadonlyMap<Key, Item>,
  b: ReadonlyMap<Key, Item>,
  same: (x: Item, y: Item) => boolean,
): boolean {
  if (a.size !== b.size) return false;
  for (const [key, item] of a) {
    const other = b.get(key);
    if (other === undefined || !same(item, other)) return false;
  }
  return true;
}

/** Whether values of this kind are equal only if they are the same object. */
function hasIdentity({ word }: OpaqueValue): boolean {
  return word === "acl.role" || word === "lucicfg.var" || word.startsWith("keyset:");
}

/** Negative, zero or positive. In Starlark, NaN equals itself and is greater than any other number. */
function compareNumbers(a: bigint | number, b: bigint | number): number {
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** The order of two values: negative, zero or positive. */
export function compareValues(a: Value, b: Value, depth = MAX_COMPARISON_DEPTH): number {
  spend(1);
  if ((a.type === "int" || a.type === "float") && (b.type === "int" || b.type === "float"))
    return compareNumbers(a.value, b.value);
  if ((a.type === "string" || a.type === "bytes") && b.type === a.type) {
    spend(a.value.length >> 8);
    return compareStrings(a.value, b.value);
  }
  if (a.type === "bool" && b.type === "bool") return Number(a.value) - Number(b.value);
  if (a.type === "duration" && b.type === "duration") return compareNumbers(a.value, b.value);
  if ((a.type === "list" || a.type === "tuple") && b.type === a.type) {
    for (const [index, x] of a.elements.entries()) {
      const y = b.elements[index];
      if (y && !areEqual(x, y, depth - 1)) return compareValues(x, y, depth - 1);
    }
    return a.elements.length - b.elements.length;
  }
  if (a.type === "unknown" || b.type === "unknown" || (a.type === "set" && b.type === "set")) return undecidable();
  throw new ProgramError(`There is no order between ${describeValue(a)} and ${describeValue(b)}.`);
}

/** The key of a value in a dict or set. */
export function hashKeyOf(value: Value): HashKey {
  if (value.type === "string") return value.value;
  if (value.type === "function" || value.type === "builtin" || (value.type === "opaque" && hasIdentity(value)))
    return value;
  // No string of bytes has a character above 255, so this is never taken for one.
  return value.type === "int" ? value.value : compositeKey(value, 0);
}

const identities = new WeakMap<object, number>();
let identityCount = 0;

function compositeKey(value: Value, depth: number): HashKey {
  const part = (each: Value): string => {
    const key = each.type === "tuple" || each.type === "struct" ? compositeKey(each, depth + 1) : hashKeyOf(each);
    if (typeof key === "object" && key && !identities.has(key)) identities.set(key, ++identityCount);
    const text = typeof key === "object" ? `#${key && identities.get(key)}` : `${typeof key}:${key}`;
    spendOnText(text.length);
    return `${text.length}:${text}`;
  };
  if (depth > MAX_KEY_DEPTH) return undecidable();
  switch (value.type) {
    case "NoneType":
    case "bool":
      return value.value;
    case "float":
      return Number.isInteger(value.value) ? BigInt(value.value) : value.value;
    case "bytes":
    case "duration":
      return `\u0100${value.type} ${value.value}`;
    case "tuple":
      return `\u0100(${value.elements.map(part).join("")}`;
    case "struct":
      return `\u0100{${sortedFields(value)
        .map(([name, field]) => `${name.length}:${name}${part(field)}`)
        .join("")}`;
    case "unknown":
    case "opaque":
      return undecidable();
    default:
      throw new ProgramError(
        `A ${typeNameOf(value)} cannot be the key of a dict or be in a set. Use a string or a tuple.`,
        value,
      );
  }
}

export function sortedFields({ fields }: StructValue): [string, Value][] {
  return [...fields].sort(([a], [b]) => compareStrings(a, b));
}
