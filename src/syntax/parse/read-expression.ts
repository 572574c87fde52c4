import type { Binary, Expression, Name, Tuple } from "../tree.js";
import { readBracketed, readCall, readSubscript } from "./read-brackets.js";
import { readParameter } from "./read-parameter.js";
import type { Reader } from "./reader.js";
import { BINARY_OPERATORS } from "./token.js";

export function readExpression(reader: Reader): Expression {
  if (!startsWithExpression(reader)) return readOperand(reader);
  // Operators, calls and dots nest to the left, thousands deep in a long chain: descend in a loop, build on the way up.
  const chain: { type: string | undefined; childCount: number }[] = [];
  while (startsWithExpression(reader)) chain.push({ type: reader.nodeType(), childCount: reader.enterNode() });
  let left = readOperand(reader);
  for (let link = chain.pop(); link; link = chain.pop()) {
    if (link.type === "call") left = readCall(reader, left);
    else if (link.type === "attribute") left = readDot(reader, left);
    else if (link.type === "subscript") left = readSubscript(reader, left, link.childCount - 1);
    else for (let operands = 1; operands < link.childCount; operands++) left = readBinary(reader, left);
  }
  return left;
}

function startsWithExpression(reader: Reader): boolean {
  switch (reader.nodeType()) {
    case "call":
    case "attribute":
    case "binary_operator":
    case "boolean_operator":
    case "comparison_operator":
      return true;
    case "subscript":
      return reader.nodeType(1) !== "none";
    default:
      return false;
  }
}

function readOperand(reader: Reader): Expression {
  switch (reader.nodeType()) {
    case "identifier":
      return readName(reader);
    case "integer":
      return readLiteral(reader);
    case "not_operator":
    case "unary_operator":
      return reader.nested(readUnary);
    case "lambda":
      return reader.nested(readLambda);
    case "conditional_expression":
      return readConditional(reader);
    case "expression_list":
      return readBareTuple(reader, reader.enterNode());
    case "subscript":
      return readBareTuple(reader, enterWrapper(reader));
    default:
      return readBracketed(reader);
  }
}

/** Moves into the `None[...]` that the mask puts around an expression, and returns how many items it holds. */
export function enterWrapper(reader: Reader): number {
  const count = reader.expectNode("subscript") - 1;
  reader.expectNode("none");
  return count;
}

/** Reads `count` comma-separated expressions. Several make a tuple. */
function readBareTuple(reader: Reader, count: number): Expression {
  const { start, line } = reader.token;
  const first = readExpression(reader);
  if (count === 1) return first;
  reader.expect(",");
  const elements = [first, ...reader.commaList(count - 1, readExpression)];
  return bareTuple(elements, start, line, reader);
}

export function bareTuple(elements: readonly Expression[], start: number, line: number, reader: Reader): Tuple {
  const { end, endLine } = reader.last;
  return { kind: "Tuple", start, end, line, endLine, comments: undefined, elements, bare: true };
}

export function readName(reader: Reader): Name {
  reader.expectNode("identifier");
  const { start, end, line, text } = reader.expect("name");
  return { kind: "Name", start, end, line, endLine: line, comments: undefined, name: text };
}

function readLiteral(reader: Reader): Expression {
  reader.enterNode();
  const kind = reader.isAt("string") ? "String" : "Number";
  const { start, end, line, endLine, text } = reader.expect(kind === "String" ? "string" : "number");
  return { kind, start, end, line, endLine, comments: undefined, text };
}

function readDot(reader: Reader, object: Expression): Expression {
  reader.expect(".");
  reader.expectNode("identifier");
  const { end, endLine, text } = reader.expect("name");
  return {
    kind: "Dot",
    start: object.start,
    end,
    line: object.line,
    endLine,
    comments: undefined,
    object,
    member: text,
  };
}

function readBinary(reader: Reader, left: Expression): Binary {
  const operatorStart = reader.token.start;
  const negated = reader.skip("not");
  if (!BINARY_OPERATORS.has(reader.token.kind)) throw reader.error();
  const { kind } = reader.take();
  const operator = negated ? "not in" : kind;
  const right = readExpression(reader);
  const { start, line } = left;
  const { end, endLine } = right;
  return { kind: "Binary", start, end, line, endLine, comments: undefined, operator, operatorStart, left, right };
}

function readUnary(reader: Reader): Expression {
  reader.enterNode();
  if (reader.isAt("*") || reader.isAt("**")) throw reader.error();
  const { start, line, kind: operator } = reader.take();
  const operand = readExpression(reader);
  const { end, endLine } = operand;
  return { kind: "Unary", start, end, line, endLine, comments: undefined, operator, operand };
}

function readLambda(reader: Reader): Expression {
  const hasParameters = reader.enterNode() > 1;
  const { start, line } = reader.expect("lambda");
  const parameters = reader.commaList(hasParameters ? reader.enterNode() : 0, readParameter);
  if (hasParameters) reader.skip(",");
  reader.expect(":");
  const body = readExpression(reader);
  const { end, endLine } = body;
  return { kind: "Lambda", start, end, line, endLine, comments: undefined, parameters, body };
}

/** A chain of `else` parts nests to the right, and is read in a loop too. */
function readConditional(reader: Reader): Expression {
  const choices: [Expression, Expression][] = [];
  while (reader.nodeType() === "conditional_expression") {
    reader.enterNode();
    const value = readExpression(reader);
    reader.expect("if");
    choices.push([value, readSimpleCondition(reader)]);
    reader.expect("else");
  }
  return choices.reduceRight((otherwise: Expression, [value, condition]): Expression => {
    const { start, line } = value;
    const { end, endLine } = otherwise;
    return { kind: "Conditional", start, end, line, endLine, comments: undefined, value, condition, otherwise };
  }, readExpression(reader));
}

/** Reads an expression in a place where an `if` that follows cannot belong to it. */
export function readSimpleCondition(reader: Reader): Expression {
  if (reader.nodeType() === "conditional_expression") {
    throw reader.error("Put this conditional expression in parentheses.");
  }
  return readExpression(reader);
}
