import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { isCollection, unwrapped } from "./collections.js";
import { describeWrongType } from "./describe.js";
import { int } from "./make.js";
import type { Range, Value } from "./value.js";

export function rangeLength({ start, stop, step }: Range): bigint {
  const distance = step > 0n ? stop - start : start - stop;
  return distance > 0n ? (distance - 1n) / (step > 0n ? step : -step) + 1n : 0n;
}

/** Undefined for a value that has no length. For a range beyond 2^53 it is rounded. */
export function lengthOf(wrapper: Value): number | undefined {
  const value = unwrapped(wrapper);
  switch (value.type) {
    case "string":
    case "bytes":
      return value.value.length;
    case "list":
    case "tuple":
      return value.elements.length;
    case "dict":
    case "set":
      return value.entries.size;
    case "range":
      return Number(rangeLength(value));
    case "host":
      return value.length;
    default:
      return undefined;
  }
}

export function isIterable(wrapper: Value): boolean {
  const value = unwrapped(wrapper);
  if (value.type === "host") return value.elements !== undefined;
  return isCollection(value) || value.type === "tuple" || value.type === "range";
}

/** What a loop over the value gets. A range is produced as it is needed. */
export function iterate(value: Value, budget: Budget): Iterable<Value> {
  return value.type === "range" ? rangeElements(value) : elementsOf(value, budget);
}

/** All that a loop over the value gets. It may be the value's own array, and only a new one is paid for. */
export function elementsOf(wrapper: Value, budget: Budget): readonly Value[] {
  const value = unwrapped(wrapper);
  switch (value.type) {
    case "list":
    case "tuple":
      return value.elements;
    case "dict":
    case "set": {
      budget.spend(value.entries.size);
      const keys: Value[] = [];
      for (const { key } of value.entries.values()) keys.push(key);
      return keys;
    }
    case "range":
      budget.spend(6 * Number(rangeLength(value)));
      return [...rangeElements(value)];
    case "unknown":
      throw value.doubt;
    default: {
      if (value.type === "host" && value.elements) return value.elements(budget);
      const hint = value.type === "string" ? " Put it in a list, or use `.elems()` for its characters." : "";
      throw new ProgramError(`Cannot loop over ${describeWrongType(value)}.${hint}`, { culprit: value });
    }
  }
}

function* rangeElements({ start, stop, step }: Range): Iterable<Value> {
  for (let value = start; step > 0n ? value < stop : value > stop; value += step) yield int(value);
}
