import { unparenthesized } from "./shapes.js";
import { isBytes, stringValue } from "./strings.js";
import type { Argument, Expression } from "./tree.js";

export interface StringValue {
  readonly kind: "string";
  readonly value: string;
}

export interface NumberValue {
  readonly kind: "number";
  /** A `bigint` for an int and a `number` for a float. */
  readonly value: bigint | number;
}

/** The value of a string or number literal, which may have parentheses and a sign. */
export function literalValue(expression: Expression): StringValue | NumberValue | undefined {
  const node = unparenthesized(expression);
  if (node.kind === "String") return isBytes(node) ? undefined : { kind: "string", value: stringValue(node) };
  if (node.kind === "Number") return { kind: "number", value: numberValue(node.text) };
  if (node.kind !== "Unary" || (node.operator !== "-" && node.operator !== "+")) return undefined;
  const operand = unparenthesized(node.operand);
  if (operand.kind !== "Number") return undefined;
  const value = numberValue(operand.text);
  return { kind: "number", value: node.operator === "-" ? -value : value };
}

export function literalString(node: Argument | undefined): string | undefined {
  if (!node || node.kind === "KeywordArgument" || node.kind === "StarArgument") return undefined;
  const literal = literalValue(node);
  return literal?.kind === "string" ? literal.value : undefined;
}

function numberValue(text: string): bigint | number {
  if (/^0[0-7]+$/.test(text)) return BigInt(`0o${text}`);
  return /^(?:\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(text) ? BigInt(text) : Number(text);
}
