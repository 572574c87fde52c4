// Arithmetic on ints and floats.
import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { asSmallInt } from "./describe.js";
import { formatFloat } from "./float-text.js";
import { float, int } from "./make.js";
import { wordsIn } from "./size.js";
import type { Float, Int, Value } from "./value.js";

const MAX_SHIFT = 512;

export function isNumber(value: Value): value is Int | Float {
  return value.type === "int" || value.type === "float";
}

/** Undefined if the operator does not apply. */
export function onNumbers(operator: string, a: Int | Float, b: Int | Float, budget: Budget): Value | undefined {
  if (a.type === "int" && b.type === "int" && operator !== "/") return int(onInts(operator, a.value, b.value, budget));
  const x = toFloat(a);
  const y = toFloat(b);
  if (y === 0 && (operator === "/" || operator === "//" || operator === "%")) throw divisionByZero();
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

export function onInts(operator: string, a: bigint, b: bigint, budget: Budget): bigint {
  budget.spend(wordsIn(a) + wordsIn(b));
  if (operator === "*" || operator === "//" || operator === "%") budget.spend((wordsIn(a) * wordsIn(b)) / 8);
  if (b === 0n && (operator === "//" || operator === "%")) throw divisionByZero();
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

function divisionByZero(): ProgramError {
  return new ProgramError("This divides by zero.");
}

function floorRemainder(a: bigint, b: bigint): bigint {
  return ((a % b) + b) % b;
}

export function toFloat({ type, value }: Int | Float): number {
  if (type === "int" && !Number.isFinite(Number(value))) throw new ProgramError("This int is too large for a float.");
  return Number(value);
}

export function truncate(value: number): bigint {
  if (!Number.isFinite(value)) throw new ProgramError(`The float ${formatFloat(value, "g")} cannot become an int.`);
  return BigInt(Math.trunc(value));
}
