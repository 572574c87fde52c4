import { catching } from "../../base/catching.js";
import { spend, spendOnText } from "../budget.js";
import { asInt, asSmallInt, asString, ProgramError, undecidable, wrongType } from "../errors.js";
import { areEqual, compareValues, hashKeyOf, isTrue } from "./compare.js";
import { elementsOf, lengthOf, putEntry, rangeLength } from "./containers.js";
import { interpolate } from "./interpolate.js";
import { bool, bytes, dict, duration, float, int, list, NONE_VALUE, set, str, struct, tuple, UNKNOWN } from "./make.js";
import { describeValue, formatFloat } from "./print.js";
import type { FloatValue, IntValue, SetValue, Value } from "./value.js";

/** Beyond this starlark-go refuses to repeat a sequence. */
const MAX_REPEATED_SIZE = 2 ** 30;
const MAX_SHIFT = 512;
const WORD = 2n ** 64n;

export function binaryOperation(operator: string, a: Value, b: Value): Value {
  switch (operator) {
    case "==":
      return bool(areEqual(a, b));
    case "!=":
      return bool(!areEqual(a, b));
    case "in":
      return bool(contains(b, a));
    case "not in":
      return bool(!contains(b, a));
    case "<":
    case "<=":
    case ">":
    case ">=":
      return bool(isOrdered(operator, a, b));
  }
  const result =
    onSequences(operator, a, b) ?? onNumbers(operator, a, b) ?? onDurations(operator, a, b) ?? onTables(operator, a, b);
  if (result) return result;
  if (a.type === "unknown" || b.type === "unknown" || (a.type === "opaque" && b.type === "opaque"))
    return undecidable();
  throw new ProgramError(
    `\`${operator}\` cannot be applied to ${describeValue(a)} and ${describeValue(b)}.${hintFor(operator, a, b)}`,
  );
}

function hintFor(operator: string, a: Value, b: Value): string {
  const types = [a.type, b.type];
  if (operator !== "+") return "";
  if (types.includes("NoneType")) return "";
  if (types.includes("duration")) return " Give the number a unit, as in `5 * time.minute`.";
  if (a.type === "dict" && b.type === "dict") return " Join dicts with `|`.";
  if (types.includes("list")) return " Make both lists.";
  return types.includes("string") ? " Convert with `str(...)`, or use `%`." : "";
}

export function unaryOperation(operator: string, operand: Value): Value {
  if (operator === "not") return bool(!isTrue(operand));
  if (operand.type === "int")
    return operator === "+" ? operand : int(operator === "-" ? -operand.value : ~operand.value);
  if (operand.type === "float" && operator !== "~") return float(operator === "-" ? -operand.value : operand.value);
  if (operand.type === "duration" && operator !== "~")
    return duration(operator === "-" ? -operand.value : operand.value);
  throw wrongType(operand, `The operand of \`${operator}\``, operator === "~" ? "an int" : "a number");
}

function isOrdered(operator: string, a: Value, b: Value): boolean {
  if (a.type === "set" && b.type === "set") {
    const [small, large] = operator.startsWith("<") ? [a, b] : [b, a];
    return isSubset(small, large) && (operator.endsWith("=") || small.entries.size < large.entries.size);
  }
  const order = compareValues(a, b);
  return order === 0 ? operator.endsWith("=") : order < 0 === operator.startsWith("<");
}

export function isSubset(small: SetValue, large: SetValue): boolean {
  spend(small.entries.size);
  return [...small.entries.keys()].every((key) => large.entries.has(key));
}

function contains(container: Value, item: Value): boolean {
  switch (container.type) {
    case "list":
    case "tuple":
      return container.elements.some((each) => areEqual(each, item));
    case "dict":
    case "set": {
      // starlark-go takes a value that cannot be a key for one that is absent, but only in a dict.
      const key = container.type === "dict" ? catching(ProgramError, () => hashKeyOf(item)) : hashKeyOf(item);
      return container.entries.has(key);
    }
    case "string":
      spendOnText(container.value.length);
      return container.value.includes(asString(item, "What is looked for in a string"));
    case "bytes":
      spendOnText(container.value.length);
      return container.value.includes(item.type === "bytes" ? item.value : byteOf(item));
    case "range": {
      const number = item.type === "float" ? truncate(item.value) : asInt(item, "What is looked for in a range");
      const offset = number - container.start;
      return (
        offset % container.step === 0n &&
        offset / container.step >= 0n &&
        offset / container.step < rangeLength(container)
      );
    }
    case "view":
      return undecidable();
    default:
      throw wrongType(container, "The right side of `in`", "a list, tuple, dict, set, range or string");
  }
}

export function byteOf(value: Value): string {
  const code = asInt(value, "A byte");
  if (code < 0n || code > 255n) throw new ProgramError("A byte must be from 0 to 255.", value);
  return String.fromCharCode(Number(code));
}

function onSequences(operator: string, a: Value, b: Value): Value | undefined {
  if (operator === "%") return a.type === "string" ? interpolate(a, b) : undefined;
  if (operator === "*") return b.type === "int" ? repeat(a, b) : a.type === "int" ? repeat(b, a) : undefined;
  if (operator !== "+") return undefined;
  if (a.type === "string" && b.type === "string") return str(a.value + b.value);
  if (a.type === "list" && b.type === "list") return list(a.elements.concat(b.elements));
  return a.type === "tuple" && b.type === "tuple" ? tuple(a.elements.concat(b.elements)) : undefined;
}

function repeat(sequence: Value, times: IntValue): Value | undefined {
  const { type } = sequence;
  if (type !== "string" && type !== "bytes" && type !== "list" && type !== "tuple") return undefined;
  const length = lengthOf(sequence) ?? 0;
  const count = length === 0 ? 0 : Math.max(0, asSmallInt(times, "The number of repetitions"));
  if (length * count >= MAX_REPEATED_SIZE)
    throw new ProgramError(`This repetition is too large: ${length} times ${count}.`);
  if (type === "string" || type === "bytes") {
    spendOnText(length * count);
    return (type === "string" ? str : bytes)(sequence.value.repeat(count));
  }
  spend(length * count);
  const elements = Array.from({ length: length * count }, (_, index) => sequence.elements[index % length] ?? UNKNOWN);
  return type === "list" ? list(elements) : tuple(elements);
}

function onNumbers(operator: string, a: Value, b: Value): Value | undefined {
  if ((a.type !== "int" && a.type !== "float") || (b.type !== "int" && b.type !== "float")) return undefined;
  if ((operator === "/" || operator === "//" || operator === "%") && Number(b.value) === 0)
    throw new ProgramError("This divides by zero.");
  if (a.type === "int" && b.type === "int" && operator !== "/") return int(onInts(operator, a.value, b.value));
  const [x, y] = [toFloat(a), toFloat(b)];
  switch (operator) {
    case "+":
      return float(x + y);
    case "-":
      return float(x - y);
    case "*":
      return float(x * y);
    case "/":
      return float(x / y);
    case "//":
      return float(Math.floor(x / y));
    case "%":
      return float(x < 0 !== y < 0 && x % y !== 0 ? (x % y) + y : x % y);
    default:
      return undefined;
  }
}

export function toFloat({ type, value }: IntValue | FloatValue): number {
  if (type === "int" && !Number.isFinite(Number(value))) throw new ProgramError("This int is too large for a float.");
  return Number(value);
}

export function truncate(value: number): bigint {
  if (!Number.isFinite(value)) throw new ProgramError(`The float ${formatFloat(value, "g")} cannot become an int.`);
  return BigInt(Math.trunc(value));
}

/** About how many machine words an int takes. */
export function wordsIn(value: bigint): number {
  return value < WORD && value > -WORD ? 1 : value.toString(32).length / 12;
}

function onInts(operator: string, a: bigint, b: bigint): bigint {
  const [first, second] = [wordsIn(a), wordsIn(b)];
  spend(first + second + (first * second) / 16);
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "//":
      return (a - floorRemainder(a, b)) / b;
    case "%":
      return floorRemainder(a, b);
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
  }
  const count = asSmallInt(int(b), "The count of a shift");
  if (count < 0 || (operator === "<<" && count >= MAX_SHIFT))
    throw new ProgramError(
      `The count of a shift must be ${operator === "<<" ? `from 0 to ${MAX_SHIFT - 1}` : "0 or more"}, not ${count}.`,
    );
  return operator === "<<" ? a << b : a >> b;
}

function floorRemainder(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b;
}

function onDurations(operator: string, a: Value, b: Value): Value | undefined {
  if (a.type === "int" && b.type === "duration" && operator === "*") return duration(onInts("*", a.value, b.value));
  if (a.type !== "duration" || (b.type !== "duration" && b.type !== "int")) return undefined;
  const isDivision = operator === "/" || operator === "//";
  if (!isDivision && !(b.type === "int" ? ["*"] : ["+", "-", "%"]).includes(operator)) return undefined;
  if (b.value === 0n && (isDivision || operator === "%")) throw new ProgramError("This divides by zero.");
  const result = onInts(isDivision ? "//" : operator, a.value, b.value);
  return b.type === "duration" && (isDivision || operator === "%") ? int(result) : duration(result);
}

function onTables(operator: string, a: Value, b: Value): Value | undefined {
  if (a.type === "set" && b.type === "set" && ["|", "&", "-", "^"].includes(operator))
    return setOperation(operator, a, elementsOf(b));
  if (a.type === "struct" && b.type === "struct" && operator === "+") return struct([...a.fields, ...b.fields]);
  if (a.type !== "dict" || b.type !== "dict" || operator !== "|") return undefined;
  const union = dict(new Map(a.entries));
  for (const { key, value } of b.entries.values()) putEntry(union, key, value);
  return union;
}

/** The order of the result is starlark-go's. */
export function setOperation(operator: string, { entries }: SetValue, others: readonly Value[]): SetValue {
  const result = set(new Map(operator === "&" ? [] : entries));
  for (const other of others) {
    const key = hashKeyOf(other);
    if (operator === "-" || (operator === "^" && result.entries.has(key))) result.entries.delete(key);
    else if (operator !== "&" || entries.has(key)) putEntry(result, other, NONE_VALUE);
  }
  spend(others.length);
  return result;
}
