// What can be reached from a value.
import type { Budget } from "../budget.js";
import { isCollection } from "./collections.js";
import type { Value } from "./value.js";

/** The values that a value holds directly. One unknown value stands for the part that is not known. */
export function contentsOf(value: Value): readonly Value[] {
  switch (value.type) {
    case "tuple":
      return value.elements;
    case "list":
      return value.unseen ? [value.unseen] : value.known;
    case "dict":
    case "set": {
      const contents: Value[] = value.unseen ? [value.unseen] : [];
      for (const entry of value.known.values()) contents.push(entry.key, entry.value);
      return contents;
    }
    case "struct":
      return [...value.fields.values()];
    case "function":
      return value.contents("all");
    case "builtin":
      return value.receiver ? [value.receiver] : [];
    case "host":
      return value.collection ? [value.collection] : (value.contents?.() ?? []);
    default:
      return [];
  }
}

/** Calls `enter` once for each value that can be reached, scalars aside, and goes on to the values that it returns. */
export function traverse(roots: readonly Value[], budget: Budget, enter: (value: Value) => readonly Value[]): void {
  const seen = new Set<Value>();
  const pending = [...roots];
  budget.spend(pending.length);
  for (let value = pending.pop(); value; value = pending.pop()) {
    if (isScalar(value) || seen.has(value)) continue;
    seen.add(value);
    const contents = enter(value);
    budget.spend(4 + contents.length);
    for (const each of contents) if (!isScalar(each)) pending.push(each);
  }
}

export function isScalar({ type }: Value): boolean {
  return (
    type === "string" ||
    type === "NoneType" ||
    type === "bool" ||
    type === "int" ||
    type === "float" ||
    type === "bytes"
  );
}

/** Freezing a function freezes the locals that it has captured, but not the globals of its module. */
export function freeze(roots: readonly Value[], budget: Budget): void {
  traverse(roots, budget, (value) => {
    if (value.type === "function") return value.contents("without globals");
    if (!isCollection(value)) return contentsOf(value);
    if (value.isFrozen) return [];
    value.isFrozen = true;
    return contentsOf(value);
  });
}
