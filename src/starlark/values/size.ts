import { STEPS_PER_ENTRY } from "../budget.js";
import type { Value } from "./value.js";

const WORD = 2n ** 64n;

/** About how many machine words an int takes. */
export function wordsIn(value: bigint): number {
  return value < WORD && value > -WORD ? 1 : value.toString(32).length / 12;
}

/** The steps that it takes to read or make a value, without the values that it holds. */
export function sizeOf(value: Value): number {
  switch (value.type) {
    case "string":
    case "bytes":
      return 1 + (value.value.length >> 4);
    case "int":
      return wordsIn(value.value);
    case "list":
      return 4 + value.known.length;
    case "tuple":
      return 2 + value.elements.length;
    case "dict":
    case "set":
      return 8 + STEPS_PER_ENTRY * value.known.size;
    case "struct":
      return 8 + STEPS_PER_ENTRY * value.fields.size;
    case "host":
      return value.collection ? sizeOf(value.collection) : 1;
    default:
      return 1;
  }
}
