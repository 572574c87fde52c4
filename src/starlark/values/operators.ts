import { catching } from "../../base/catching.js";
import type { Budget } from "../budget.js";
import { notModelled, ProgramError } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import { Dict, SetValue, unwrapped } from "./collections.js";
import { areEqual, compareValues, isTrue } from "./compare.js";
import { asInt, asSmallInt, asString, describeType, wrongType } from "./describe.js";
import { hashKeyOf, putEntry } from "./hash.js";
import { itemAt } from "./indexing.js";
import { interpolate } from "./interpolate.js";
import { elementsOf, lengthOf, rangeLength } from "./iterate.js";
import { allFieldsOf, bool, bytes, float, int, list, NONE, sourceOf, str, strFrom, struct, tuple } from "./make.js";
import { isNumber, onNumbers, truncate } from "./numbers.js";
import { spendOnSearch } from "./search.js";
import { sizeOf } from "./size.js";
import type { Int, Value } from "./value.js";

/** Beyond this starlark-go refuses to repeat a sequence. */
const MAX_REPEATED_SIZE = 2 ** 30;

export function binaryOperation(operator: string, a: Value, b: Value, thread: Thread): Value {
  const { budget } = thread;
  switch (operator) {
    case "==":
      return bool(areEqual(a, b, budget));
    case "!=":
      return bool(!areEqual(a, b, budget));
    case "in":
      return bool(contains(b, a, budget));
    case "not in":
      return bool(!contains(b, a, budget));
    case "<":
    case "<=":
    case ">":
    case ">=":
      return bool(isOrdered(operator, a, b, budget));
  }
  const result =
    (isNumber(a) && isNumber(b) ? onNumbers(operator, a, b, budget) : onCollections(operator, a, b, budget)) ??
    (a.type === "host" ? a.binary?.(operator, b, true, thread) : undefined) ??
    (b.type === "host" ? b.binary?.(operator, a, false, thread) : undefined);
  if (result) return result;
  if (a.type === "unknown") throw a.doubt;
  if (b.type === "unknown") throw b.doubt;
  const hint = operator === "+" ? hintForAdding(a, b) : "";
  throw new ProgramError(`\`${operator}\` cannot be applied to ${describeType(a)} and ${describeType(b)}.${hint}`);
}

function hintForAdding(a: Value, b: Value): string {
  const types = [a.type, b.type];
  if (types.includes("NoneType")) return "";
  if (a.type === "dict" && b.type === "dict") return " Join dicts with `|`.";
  if (types.includes("list")) return " Make both lists.";
  return types.includes("string") ? " Convert with `str(...)`, or use `%`." : "";
}

export function unaryOperation(operator: string, operand: Value, budget: Budget): Value {
  if (operator === "not") return bool(!isTrue(operand));
  budget.spend(sizeOf(operand));
  if (operand.type === "int")
    return operator === "+" ? operand : int(operator === "-" ? -operand.value : ~operand.value);
  if (operand.type === "float" && operator !== "~") return float(operator === "-" ? -operand.value : operand.value);
  const result = operand.type === "host" ? operand.unary?.(operator) : undefined;
  if (result) return result;
  throw wrongType(operand, `The operand of \`${operator}\``, operator === "~" ? "an int" : "a number");
}

function isOrdered(operator: string, a: Value, b: Value, budget: Budget): boolean {
  const isLess = operator.startsWith("<");
  if (a.type === "set" && b.type === "set") {
    const small = isLess ? a : b;
    const large = isLess ? b : a;
    return isSubset(small, large, budget) && (operator.endsWith("=") || small.entries.size < large.entries.size);
  }
  const order = compareValues(a, b, budget);
  return order === 0 ? operator.endsWith("=") : order < 0 === isLess;
}

export function isSubset(small: SetValue, large: SetValue, budget: Budget): boolean {
  budget.spend(sizeOf(small));
  return [...small.entries.keys()].every((key) => large.entries.has(key));
}

function contains(wrapper: Value, item: Value, budget: Budget): boolean {
  const container = unwrapped(wrapper);
  switch (container.type) {
    case "list":
    case "tuple":
      return container.elements.some((each) => areEqual(each, item, budget));
    case "dict": {
      // starlark-go takes a value that cannot be a key for one that is absent, but only in a dict.
      const key =
        item.type === "string" ? hashKeyOf(item, budget) : catching(ProgramError, () => hashKeyOf(item, budget));
      return !(key instanceof ProgramError) && container.find(key) !== undefined;
    }
    case "set":
      return container.find(hashKeyOf(item, budget)) !== undefined;
    case "string":
    case "bytes": {
      const part = container.type === "string" ? asString(item, "What is looked for in a string") : bytesIn(item);
      spendOnSearch(container.value, part, budget);
      return container.value.includes(part);
    }
    case "range": {
      const number = item.type === "float" ? truncate(item.value) : asInt(item, "What is looked for in a range");
      // starlark-go finds no number that needs more than 32 bits.
      if (number !== BigInt.asIntN(32, number)) return false;
      const offset = number - container.start;
      const index = offset / container.step;
      return offset % container.step === 0n && index >= 0n && index < rangeLength(container);
    }
    default:
      throw wrongType(container, "The right side of `in`", "a list, tuple, dict, set, range or string");
  }
}

function bytesIn(item: Value): string {
  return item.type === "bytes" ? item.value : byteOf(item);
}

export function byteOf(value: Value): string {
  const code = asInt(value, "A byte");
  if (code < 0n || code > 255n) throw new ProgramError("A byte must be from 0 to 255.", { culprit: value });
  return String.fromCharCode(Number(code));
}

function onCollections(operator: string, a: Value, b: Value, budget: Budget): Value | undefined {
  if (operator === "%") return a.type === "string" ? interpolate(a, b, budget) : undefined;
  if (operator === "*")
    return b.type === "int" ? repeat(a, b, budget) : a.type === "int" ? repeat(b, a, budget) : undefined;
  if (a.type !== b.type) return undefined;
  budget.spend(sizeOf(a) + sizeOf(b));
  if (a.type === "set" && b.type === "set" && ["|", "&", "-", "^"].includes(operator))
    return setOperation(operator, a, elementsOf(b, budget), budget);
  if (a.type === "dict" && b.type === "dict" && operator === "|") return joinedDicts(a, b);
  return operator === "+" ? concatenate(a, b) : undefined;
}

function joinedDicts(a: Dict, b: Dict): Dict {
  const joined = new Dict(new Map(a.entries));
  for (const [hash, entry] of b.entries) joined.put(hash, entry);
  return joined;
}

function concatenate(a: Value, b: Value): Value | undefined {
  // In a name such as `"ci/" + name`, the part on the right is the one that varies.
  if (a.type === "string" && b.type === "string") return strFrom(sourceOf(b) ? b : a, a.value + b.value, [a, b]);
  // starlark-go joins bytes only where both are literals, in its compiler. Others pass here too.
  if (a.type === "bytes" && b.type === "bytes") return bytes(a.value + b.value);
  if (a.type === "list" && b.type === "list") return list(a.elements.concat(b.elements));
  if (a.type === "tuple" && b.type === "tuple") return tuple(a.elements.concat(b.elements));
  if (a.type === "struct" && b.type === "struct" && a.maker === b.maker)
    return struct([...allFieldsOf(a), ...allFieldsOf(b)], a.maker);
  if (a.type === "host" && b.type === "host" && a.typeName === "struct" && b.typeName === "struct")
    throw notModelled(`\`+\` on ${a.description}`);
  return undefined;
}

function repeat(sequence: Value, times: Int, budget: Budget): Value | undefined {
  const { type } = sequence;
  if (type !== "string" && type !== "bytes" && type !== "list" && type !== "tuple") return undefined;
  const length = lengthOf(sequence) ?? 0;
  const count = length === 0 ? 0 : Math.max(0, asSmallInt(times, "The number of repetitions"));
  if (length * count >= MAX_REPEATED_SIZE)
    throw new ProgramError(`This repetition is too large: ${length} times ${count}.`);
  if (type === "string" || type === "bytes") {
    budget.spendOnText(length * count);
    return (type === "string" ? str : bytes)(sequence.value.repeat(count));
  }
  budget.spend(4 + 2 * length * count);
  const elements = Array.from({ length: length * count }, (_, index) => itemAt(sequence.elements, index % length));
  return type === "list" ? list(elements) : tuple(elements);
}

/** The order of the result is starlark-go's. */
export function setOperation(
  operator: string,
  { entries }: SetValue,
  others: readonly Value[],
  budget: Budget,
): SetValue {
  const result = new SetValue(new Map(operator === "&" ? [] : entries));
  budget.spend(others.length);
  for (const other of others) {
    const key = hashKeyOf(other, budget);
    if (operator === "-" || (operator === "^" && result.entries.has(key))) result.entries.delete(key);
    else if (operator !== "&" || entries.has(key)) putEntry(result, other, NONE, budget);
  }
  return result;
}
