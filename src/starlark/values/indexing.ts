import { listed, shortened } from "../../base/wording.js";
import type { Budget } from "../budget.js";
import { type Hint, notModelled, ProgramError, suggesting } from "../errors.js";
import { type Dict, unwrapped } from "./collections.js";
import { asSmallInt, describeType, typeNameOf, wrongType } from "./describe.js";
import { hashKeyOf, putEntry } from "./hash.js";
import { elementsOf, lengthOf, rangeLength } from "./iterate.js";
import { bytes, int, list, str, strFrom, textIn, textOf, tuple } from "./make.js";
import { reprOf } from "./print.js";
import type { Value } from "./value.js";

export function getIndex(wrapper: Value, index: Value, budget: Budget): Value {
  const object = unwrapped(wrapper);
  if (object.type === "dict") return object.find(hashKeyOf(index, budget))?.value ?? missingKey(object, index, budget);
  const length = object.type === "set" ? undefined : exactLengthOf(object);
  if (length === undefined) throw wrongType(object, "What is indexed", "a list, tuple, dict or string");
  const at = positionIn(object, length, index);
  if (object.type === "string") return str(object.value.charAt(at));
  if (object.type === "bytes") return bytes(object.value.charAt(at));
  return object.type === "range"
    ? int(object.start + BigInt(at) * object.step)
    : itemAt(elementsOf(object, budget), at);
}

/** For an index that has been checked. */
export function itemAt<Item>(items: readonly Item[], index: number): Item {
  const item = items[index];
  if (item === undefined) throw new Error(`there is no item ${index} among ${items.length}`);
  return item;
}

function exactLengthOf(value: Value): number | undefined {
  if (value.type === "range" && rangeLength(value) > Number.MAX_SAFE_INTEGER)
    throw notModelled("the items and slices of a range with more than 2^53 elements");
  return lengthOf(value);
}

export function setIndex(object: Value, index: Value, value: Value, budget: Budget): void {
  if (object.type === "dict") return putEntry(object, index, value, budget);
  if (object.type === "unknown") throw object.doubt;
  if (object.type !== "list")
    throw new ProgramError(`Only an item of a list or dict can be assigned, not one of ${describeType(object)}.`);
  const at = positionIn(object, object.elements.length, index);
  object.requireMutable();
  object.elements[at] = value;
}

export function missingKey(table: Dict, key: Value, budget: Budget): never {
  const hint: Hint = () => {
    const word = textIn(key);
    budget.spend(table.known.size);
    const names = word === undefined ? [] : [...table.known.values()].flatMap((each) => textIn(each.key) ?? []);
    const all = names.length > 0 && names.length === table.known.size ? ` It has ${listed(names)}.` : "";
    return suggesting(word ?? "", () => names, all)(budget);
  };
  throw new ProgramError(`The dict has no key ${shortened(textOf(reprOf(key, budget)), 80)}.`, { culprit: key, hint });
}

/** An index from the start. A negative one counts from the end. */
export function positionIn(object: Value, length: number, index: Value): number {
  const written = asSmallInt(index, `The index of a ${typeNameOf(object)}`);
  const at = written < 0 ? written + length : written;
  if (at < 0 || at >= length)
    throw new ProgramError(`There is no index ${written} in a ${typeNameOf(object)} of length ${length}.`);
  return at;
}

/** A bound of a slice, kept within `least` and `most`. */
export function boundIn(length: number, bound: Value | undefined, fallback: number, least = 0, most = length): number {
  if (!bound || bound.type === "NoneType") return fallback;
  const written = asSmallInt(bound, "The bound of a slice");
  return Math.max(least, Math.min(most, written < 0 ? written + length : written));
}

export function getSlice(wrapper: Value, [from, to, stride]: readonly (Value | undefined)[], budget: Budget): Value {
  const object = unwrapped(wrapper);
  const length = ["dict", "set", "host"].includes(object.type) ? undefined : exactLengthOf(object);
  if (length === undefined) throw wrongType(wrapper, "What is sliced", "a list, tuple or string");
  const step = !stride || stride.type === "NoneType" ? 1 : asSmallInt(stride, "The step of a slice");
  if (step === 0) throw new ProgramError("The step of a slice cannot be zero.");
  const least = step > 0 ? 0 : -1;
  const most = step > 0 ? length : length - 1;
  const first = boundIn(length, from, step > 0 ? least : most, least, most);
  const last = boundIn(length, to, step > 0 ? most : least, least, step > 0 ? most : Infinity);
  // An empty slice of a range shows in its repr which bound has given way.
  const [start, end] = step > 0 ? [first, Math.max(first, last)] : [Math.max(first, last), last];
  if (object.type === "range") {
    const at = (index: number): bigint => object.start + BigInt(index) * object.step;
    return { type: "range", start: at(start), stop: at(end), step: object.step * BigInt(step) };
  }
  const size = Math.ceil((end - start) / step);
  const pick = <Item>(at: (index: number) => Item): Item[] => {
    budget.spend(2 * size);
    return Array.from({ length: size }, (_, index) => at(start + index * step));
  };
  if (object.type === "string" || object.type === "bytes") {
    budget.spendOnText(size);
    const text = step === 1 ? object.value.slice(start, end) : pick((index) => object.value.charAt(index)).join("");
    return object.type === "string" ? strFrom(object, text) : bytes(text);
  }
  budget.spend(4 + size);
  const all = elementsOf(object, budget);
  const elements = step === 1 ? all.slice(start, end) : pick((index) => itemAt(all, index));
  if (wrapper.type === "host" && wrapper.sliced) return wrapper.sliced(elements);
  return object.type === "list" ? list(elements) : tuple(elements);
}
