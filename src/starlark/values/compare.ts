import { compareStrings } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { notModelled, ProgramError } from "../errors.js";
import { describeType } from "./describe.js";
import { rangeLength } from "./iterate.js";
import { wordsIn } from "./size.js";
import type { Entry, Unknown, Value } from "./value.js";

/** starlark-go compares no deeper than this, which is how it ends on values that hold themselves. */
const MAX_DEPTH = 10;

/** Whether a value counts as true, or the unknown value on which that depends. */
export function truthOf(value: Value): boolean | Unknown {
  switch (value.type) {
    case "bool":
      return value.value;
    case "NoneType":
      return false;
    case "string":
    case "bytes":
      return value.value !== "";
    case "int":
      return value.value !== 0n;
    case "float":
      return value.value !== 0;
    case "tuple":
      return value.elements.length > 0;
    case "list":
      return value.known.length > 0 || (value.unseen ?? false);
    case "dict":
    case "set":
      return value.known.size > 0 || (value.unseen ?? false);
    case "range":
      return rangeLength(value) > 0n;
    case "host":
      return value.collection ? truthOf(value.collection) : (value.truth?.() ?? true);
    case "unknown":
      return value;
    default:
      return true;
  }
}

export function isTrue(value: Value): boolean {
  const truth = truthOf(value);
  if (typeof truth !== "boolean") throw truth.doubt;
  return truth;
}

export function areEqual(a: Value, b: Value, budget: Budget, depth = MAX_DEPTH): boolean {
  if (a.type === "unknown") throw a.doubt;
  if (b.type === "unknown") throw b.doubt;
  if (depth < 1) throw new ProgramError("These values are nested too deeply to be compared.");
  budget.spend(1);
  switch (a.type) {
    case "string":
    case "bytes":
      if (a.value.length > 255) budget.spend(a.value.length >> 8);
      return b.type === a.type && b.value === a.value;
    case "NoneType":
    case "bool":
      return b.type === a.type && b.value === a.value;
    case "int":
    case "float":
      return (b.type === "int" || b.type === "float") && compareNumbers(a.value, b.value, budget) === 0;
    default:
      return a.type === b.type && areEqualInside(a, b, budget, depth);
  }
}

function areEqualInside(a: Value, b: Value, budget: Budget, depth: number): boolean {
  const same = (x: Value, y: Value): boolean => areEqual(x, y, budget, depth - 1);
  if ((a.type === "list" || a.type === "tuple") && b.type === a.type) {
    const others = b.elements;
    return a.elements.length === others.length && a.elements.every((each, index) => same(each, others[index] ?? each));
  }
  if ((a.type === "dict" || a.type === "set") && b.type === a.type)
    return haveEqualItems(a.entries, b.entries, (x: Entry, y: Entry) => same(x.value, y.value));
  if (a.type === "struct" && b.type === "struct")
    return a.maker === b.maker && haveEqualItems(a.fields, b.fields, same);
  if (a.type === "range" && b.type === "range") {
    const length = rangeLength(a);
    return (
      length === rangeLength(b) && (length === 0n || (a.start === b.start && (length === 1n || a.step === b.step)))
    );
  }
  return a.type === "host" && b.type === "host" && a.equals ? a.equals(b, same) : a === b;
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

/** Negative, zero or positive. In Starlark, NaN equals itself and is greater than any other number. */
function compareNumbers(a: bigint | number, b: bigint | number, budget: Budget): number {
  if (typeof a === "bigint") budget.spend(wordsIn(a) - 1);
  return a < b ? -1 : a > b ? 1 : Number(Number.isNaN(a)) - Number(Number.isNaN(b));
}

/** The order of two values: negative, zero or positive. */
export function compareValues(a: Value, b: Value, budget: Budget, depth = MAX_DEPTH): number {
  budget.spend(2);
  if ((a.type === "string" || a.type === "bytes") && b.type === a.type) {
    budget.spend(a.value.length >> 8);
    return compareStrings(a.value, b.value);
  }
  if ((a.type === "int" || a.type === "float") && (b.type === "int" || b.type === "float"))
    return compareNumbers(a.value, b.value, budget);
  if (a.type === "bool" && b.type === "bool") return Number(a.value) - Number(b.value);
  if ((a.type === "list" || a.type === "tuple") && b.type === a.type) {
    for (const [index, x] of a.elements.entries()) {
      const y = b.elements[index];
      if (!y) break;
      if (!areEqual(x, y, budget, depth - 1)) return compareValues(x, y, budget, depth - 1);
    }
    return a.elements.length - b.elements.length;
  }
  if (a.type === "unknown") throw a.doubt;
  if (b.type === "unknown") throw b.doubt;
  if (a.type === "set" && b.type === "set") throw notModelled("the sorting of sets");
  const order = a.type === "host" && b.type === "host" ? a.compare?.(b) : undefined;
  if (order !== undefined) return order;
  throw new ProgramError(`There is no order between ${describeType(a)} and ${describeType(b)}.`);
}
