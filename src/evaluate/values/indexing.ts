import { didYouMean, nearest } from "../../base/suggest.js";
import { listed, shortened } from "../../base/wording.js";
import { spend } from "../budget.js";
import { asSmallInt, ProgramError, undecidable, wrongType } from "../errors.js";
import { hashKeyOf } from "./compare.js";
import { elementsOf, lengthOf, putEntry, requireMutable } from "./containers.js";
import { bytes, int, list, str, textOf, tuple, UNKNOWN } from "./make.js";
import { describeValue, reprOf, typeNameOf } from "./print.js";
import type { DictValue, Value } from "./value.js";

export function getIndex(object: Value, index: Value): Value {
  if (object.type === "dict") return object.entries.get(hashKeyOf(index))?.value ?? missingKey(object, index);
  const length = object.type === "set" ? undefined : lengthOf(object);
  if (length === undefined) throw wrongType(object, "What is indexed", "a list, tuple, dict or string");
  const at = positionIn(object, length, index);
  if (object.type === "string") return str(object.value.charAt(at));
  if (object.type === "bytes") return bytes(object.value.charAt(at));
  return object.type === "range" ? int(object.start + BigInt(at) * object.step) : (elementsOf(object)[at] ?? UNKNOWN);
}

export function setIndex(object: Value, index: Value, value: Value): void {
  if (object.type === "dict") return putEntry(object, index, value);
  if (object.type === "unknown") return undecidable();
  if (object.type !== "list")
    throw new ProgramError(`Only an item of a list or dict can be assigned, not one of ${describeValue(object)}.`);
  const at = positionIn(object, object.elements.length, index);
  requireMutable(object);
  object.elements[at] = value;
}

export function missingKey({ entries }: DictValue, key: Value): never {
  const names =
    key.type === "string"
      ? [...entries.values()]
          .slice(0, 2000)
          .flatMap((each) => (each.key.type === "string" ? [textOf(each.key.value)] : []))
      : [];
  spend(names.length);
  const meant = key.type === "string" ? nearest(textOf(key.value), names) : undefined;
  const help =
    didYouMean(meant) || (names.length > 0 && names.length === entries.size ? ` It has ${listed(names)}.` : "");
  throw new ProgramError(`The dict has no key ${shortened(textOf(reprOf(key)), 80)}.${help}`, key);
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

export function getSlice(object: Value, [from, to, stride]: readonly (Value | undefined)[]): Value {
  const length = ["dict", "set", "view"].includes(object.type) ? undefined : lengthOf(object);
  if (length === undefined) throw wrongType(object, "What is sliced", "a list, tuple or string");
  const step = !stride || stride.type === "NoneType" ? 1 : asSmallInt(stride, "The step of a slice");
  if (step === 0) throw new ProgramError("The step of a slice cannot be zero.");
  const [least, most] = step > 0 ? [0, length] : [-1, length - 1];
  const start = boundIn(length, from, step > 0 ? least : most, least, most);
  const written = boundIn(length, to, step > 0 ? most : least, least, most);
  const end = step > 0 ? Math.max(start, written) : Math.min(start, written);
  if (object.type === "range") {
    const at = (index: number): bigint => object.start + BigInt(index) * object.step;
    return { type: "range", start: at(start), stop: at(end), step: object.step * BigInt(step) };
  }
  const pick = <Item>(at: (index: number) => Item): Item[] => {
    spend((end - start) / step);
    return Array.from({ length: Math.ceil((end - start) / step) }, (_, index) => at(start + index * step));
  };
  if (object.type === "string" || object.type === "bytes") {
    const text = step === 1 ? object.value.slice(start, end) : pick((index) => object.value.charAt(index)).join("");
    return object.type === "string" ? str(text) : bytes(text);
  }
  const all = elementsOf(object);
  const elements = step === 1 ? all.slice(start, end) : pick((index) => all[index] ?? UNKNOWN);
  return object.type === "list" ? list(elements) : tuple(elements);
}
