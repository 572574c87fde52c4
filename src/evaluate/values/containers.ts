import { spend, STEPS_PER_ENTRY } from "../budget.js";
import { ProgramError, undecidable } from "../errors.js";
import { hashKeyOf } from "./compare.js";
import { int } from "./make.js";
import { describeValue } from "./print.js";
import type { DictValue, Entry, ListValue, RangeValue, SetValue, Value } from "./value.js";

export type Container = ListValue | DictValue | SetValue;

export function isContainer(value: Value): value is Container {
  return value.type === "list" || value.type === "dict" || value.type === "set";
}

export function requireMutable(container: Container): void {
  if (container.isFrozen)
    throw new ProgramError(
      `This ${container.type} is frozen, as all values are once their module has ended. Change a copy of it.`,
    );
  if (container.loops > 0)
    throw new ProgramError(`This ${container.type} cannot be changed while a loop goes over it. Loop over a copy.`);
}

/** A key that is already there keeps its place. */
export function putEntry(container: DictValue | SetValue, key: Value, value: Value): void {
  const hash = hashKeyOf(key);
  requireMutable(container);
  spend(STEPS_PER_ENTRY);
  container.entries.set(hash, { key: container.entries.get(hash)?.key ?? key, value });
}

export function entriesOf({ entries }: DictValue | SetValue): Entry[] {
  return [...entries.values()];
}

export function rangeLength({ start, stop, step }: RangeValue): number {
  const distance = step > 0n ? stop - start : start - stop;
  return distance > 0n ? Number((distance - 1n) / (step > 0n ? step : -step) + 1n) : 0;
}

/** Undefined for a value that has no length. */
export function lengthOf(value: Value): number | undefined {
  switch (value.type) {
    case "string":
    case "bytes":
      return value.value.length;
    case "list":
    case "tuple":
      return value.elements.length;
    case "view":
      return value.isIndexable ? value.elements.length : undefined;
    case "dict":
    case "set":
      return value.entries.size;
    case "range":
      return rangeLength(value);
    default:
      return undefined;
  }
}

export function isIterable({ type }: Value): boolean {
  return (
    type === "list" || type === "tuple" || type === "dict" || type === "set" || type === "range" || type === "view"
  );
}

/** What a loop over the value gets. A range is produced as it is needed. */
export function iterate(value: Value): Iterable<Value> {
  return value.type === "range" ? rangeElements(value) : elementsOf(value);
}

/** All that a loop over the value gets. It may be the value's own array. */
export function elementsOf(value: Value): readonly Value[] {
  switch (value.type) {
    case "list":
    case "tuple":
    case "view":
      return value.elements;
    case "dict":
    case "set":
      spend(value.entries.size);
      return entriesOf(value).map(({ key }) => key);
    case "range":
      spend(3 * rangeLength(value));
      return [...rangeElements(value)];
    case "unknown":
      return undecidable();
    default: {
      const hint = value.type === "string" ? " Put it in a list, or use `.elems()` for its characters." : "";
      throw new ProgramError(`Cannot loop over ${describeValue(value)}.${hint}`, value);
    }
  }
}

function* rangeElements({ start, stop, step }: RangeValue): Iterable<Value> {
  for (let value = start; step > 0n ? value < stop : value > stop; value += step) yield int(value);
}

/** The values that one holds directly. For a function, those are its defaults and the variables that it uses. */
export function contentsOf(value: Value): readonly Value[] {
  switch (value.type) {
    case "list":
    case "tuple":
      return value.elements;
    case "dict":
    case "set": {
      const contents: Value[] = [];
      for (const entry of value.entries.values()) contents.push(entry.key, entry.value);
      return contents;
    }
    case "struct":
      return value.apiName === undefined ? [...value.fields.values()] : [];
    case "function":
      return [...value.defaults, ...value.code.captured(value.outer)].filter((each) => each !== undefined);
    case "builtin":
      return value.receiver ? [value.receiver] : [];
    default:
      return [];
  }
}

/** Calls `enter` once for each value that can be reached, and goes into those for which it returns true. */
export function traverse(roots: readonly Value[], enter: (value: Value) => boolean, inside = contentsOf): void {
  const seen = new Set<Value>();
  const pending = [...roots];
  for (let value = pending.pop(); value; value = pending.pop()) {
    if ("value" in value || seen.has(value)) continue;
    seen.add(value);
    const contents = enter(value) ? inside(value) : [];
    spend(1 + contents.length);
    for (const each of contents) pending.push(each);
  }
}

/** Freezing a function freezes the locals that it has captured, but not the globals of its module. */
export function freeze(roots: readonly Value[]): void {
  const enter = (value: Value): boolean => {
    if (!isContainer(value)) return true;
    const wasFrozen = value.isFrozen;
    value.isFrozen = true;
    return !wasFrozen;
  };
  traverse(roots, enter, (value) =>
    value.type === "function"
      ? [...value.defaults, ...value.code.captured(value.outer, "locals")].filter((each) => each !== undefined)
      : contentsOf(value),
  );
}
