import { compareStrings } from "../../base/order.js";
import { type Budget, STEPS_PER_ENTRY } from "../budget.js";
import { notModelled, ProgramError } from "../errors.js";
import { type Dict, nextSerial, SetValue } from "./collections.js";
import { typeNameOf } from "./describe.js";
import { NONE } from "./make.js";
import { wordsIn } from "./size.js";
import type { HashKey, Struct, Tuple, Value } from "./value.js";

const MAX_DEPTH = 100;

/** The prefix of the keys of values that are not strings. No Starlark string holds a character above 255. */
export const NOT_A_STRING = "\u0100";

/** The key of a value in a dict or set. */
export function hashKeyOf(value: Value, budget: Budget, depth = 0): HashKey {
  switch (value.type) {
    case "string":
      // V8 hashes a longer string by its length alone, so that all of one length collide.
      if (value.value.length > 16_000) budget.spend(value.value.length * 16);
      else if (value.value.length > 255) budget.spend(value.value.length >> 6);
      return value.value;
    case "int":
      // V8 hashes a bigint by its lowest word alone.
      if (wordsIn(value.value) === 1) return value.value;
      budget.spend(4 * wordsIn(value.value));
      return `${NOT_A_STRING}${value.value.toString(32)}`;
    case "NoneType":
    case "bool":
      return value.value;
    case "float":
      return Number.isInteger(value.value)
        ? hashKeyOf({ type: "int", value: BigInt(value.value), origin: undefined }, budget)
        : value.value;
    case "bytes":
      budget.spendOnText(value.value.length);
      return `${NOT_A_STRING}"${value.value}`;
    case "function":
    case "builtin":
      return value;
    case "tuple":
    case "struct":
      return keyOfParts(value, budget, depth);
    case "unknown":
      throw value.doubt;
    default:
      if (value.type === "host" && value.hashKey) return value.hashKey();
      throw new ProgramError(
        `A ${typeNameOf(value)} cannot be the key of a dict or be in a set. Use a string or a tuple.`,
        { culprit: value },
      );
  }
}

function keyOfParts(value: Tuple | Struct, budget: Budget, depth: number): string {
  const part = (each: Value): string => partOfKey(each, budget, depth);
  if (value.type === "tuple") return `${NOT_A_STRING}(${value.elements.map(part).join("")}`;
  const fields = sortedFields(value).map(([name, field]) => `${name.length}:${name}${part(field)}`);
  return `${NOT_A_STRING}{${value.maker} ${fields.join("")}`;
}

/** Numbers for the objects that are keys by their identity, so that they can be part of a text. */
const serials = new WeakMap<object, number>();

function partOfKey(value: Value, budget: Budget, depth: number): string {
  if (depth > MAX_DEPTH) throw notModelled("keys that are nested this deeply");
  const key = hashKeyOf(value, budget, depth + 1);
  if (typeof key === "object" && key && !serials.has(key)) serials.set(key, nextSerial());
  const text = typeof key === "object" ? `#${key && serials.get(key)}` : `${typeof key}:${key}`;
  budget.spend(4 + text.length / 16);
  return `${text.length}:${text}`;
}

export function sortedFields({ fields }: Struct): [string, Value][] {
  return [...fields].sort(([a], [b]) => compareStrings(a, b));
}

export function putEntry(table: Dict | SetValue, key: Value, value: Value, budget: Budget): void {
  budget.spend(STEPS_PER_ENTRY);
  table.put(hashKeyOf(key, budget), { key, value });
}

export function setOf(elements: readonly Value[], budget: Budget): SetValue {
  const result = new SetValue();
  for (const each of elements) putEntry(result, each, NONE, budget);
  return result;
}
