import { StarlarkSyntaxError } from "../syntax-error.js";
import type { Argument, Call, DictEntry, Expression, ForClause, IfClause } from "../tree.js";
import { bareTuple, readExpression, readName, readSimpleCondition } from "./read-expression.js";
import { readStars } from "./read-parameter.js";
import type { Reader } from "./reader.js";

const NO_GENERATORS = "Starlark has no generator expressions. Use a list comprehension, in `[...]`.";

/** Reads an expression that starts with a bracket. */
export function readBracketed(reader: Reader): Expression {
  const type = reader.nodeType();
  const count = reader.enterNode();
  const { start, line } = reader.token;
  const comments = undefined;
  switch (type) {
    case "list":
    case "set": {
      const elements = readItems(reader, type === "list" ? "[]" : "{}", count, readExpression);
      const { end, endLine } = reader.last;
      return { kind: type === "list" ? "List" : "Set", start, end, line, endLine, comments, elements };
    }
    case "tuple": {
      const elements = readItems(reader, "()", count, readExpression);
      const { end, endLine } = reader.last;
      return { kind: "Tuple", start, end, line, endLine, comments, elements, bare: false };
    }
    case "dictionary": {
      const entries = readItems(reader, "{}", count, readDictEntry);
      const { end, endLine } = reader.last;
      return { kind: "Dict", start, end, line, endLine, comments, entries };
    }
    case "parenthesized_expression": {
      reader.expect("(");
      const inner = readExpression(reader);
      const { end, endLine } = reader.expect(")");
      return { kind: "Parenthesized", start, end, line, endLine, comments, inner };
    }
    case "list_comprehension":
    case "dictionary_comprehension": {
      const isList = type === "list_comprehension";
      reader.expect(isList ? "[" : "{");
      const body = isList ? readExpression(reader) : readDictEntry(reader);
      const clauses = Array.from({ length: count - 1 }, () => readClause(reader));
      const { end, endLine } = reader.expect(isList ? "]" : "}");
      return { kind: "Comprehension", start, end, line, endLine, comments, body, clauses };
    }
    case "generator_expression":
      throw reader.error(NO_GENERATORS);
    case "set_comprehension":
      throw reader.error("Starlark has no set comprehensions. Use `set([...])`.");
    default:
      throw reader.error();
  }
}

export function readItems<Item>(
  reader: Reader,
  brackets: "()" | "[]" | "{}",
  count: number,
  read: (reader: Reader) => Item,
): Item[] {
  reader.expect(brackets.charAt(0));
  const items = reader.commaList(count, read);
  if (count > 0) reader.skip(",");
  reader.expect(brackets.charAt(1));
  return items;
}

function readDictEntry(reader: Reader): DictEntry {
  reader.expectNode("pair");
  const key = readExpression(reader);
  reader.expect(":");
  const value = readExpression(reader);
  const { end, endLine } = value;
  return { kind: "DictEntry", start: key.start, end, line: key.line, endLine, comments: undefined, key, value };
}

function readClause(reader: Reader): ForClause | IfClause {
  const { start, line } = reader.token;
  const isFor = reader.nodeType() === "for_in_clause";
  reader.enterNode();
  if (!isFor) {
    reader.expect("if");
    const condition = readSimpleCondition(reader);
    const { end, endLine } = condition;
    return { kind: "IfClause", start, end, line, endLine, comments: undefined, condition };
  }
  const target = readLoopTarget(reader);
  const iterable = readSimpleCondition(reader);
  const { end, endLine } = iterable;
  return { kind: "ForClause", start, end, line, endLine, comments: undefined, target, iterable };
}

const OPERATIONS = new Set(["Unary", "Binary", "Conditional", "Lambda"]);

/** Reads `for target in`. */
export function readLoopTarget(reader: Reader): Expression {
  reader.expect("for");
  const target = readExpression(reader);
  const parts = target.kind === "Tuple" && target.bare ? target.elements : [target];
  const operation = parts.find((part) => OPERATIONS.has(part.kind));
  if (operation) throw new StarlarkSyntaxError("A loop cannot assign to this.", operation.start, operation.end);
  reader.expect("in");
  return target;
}

export function readCall(reader: Reader, callee: Expression): Call {
  const openLine = reader.token.line;
  const args = readArguments(reader);
  const { end, endLine } = reader.last;
  const { start, line } = callee;
  return { kind: "Call", start, end, line, endLine, comments: undefined, callee, openLine, args };
}

export function readArguments(reader: Reader): Argument[] {
  if (reader.nodeType() === "generator_expression") throw reader.error(NO_GENERATORS);
  return readItems(reader, "()", reader.expectNode("argument_list"), readArgument);
}

function readArgument(reader: Reader): Argument {
  const { start, line } = reader.token;
  if (reader.nodeType() === "keyword_argument") {
    reader.enterNode();
    const keyword = readName(reader);
    reader.expect("=");
    const value = readExpression(reader);
    const { end, endLine } = value;
    return { kind: "KeywordArgument", start, end, line, endLine, comments: undefined, keyword, value };
  }
  const stars = readStars(reader);
  const value = readExpression(reader);
  if (stars === "") return value;
  return {
    kind: "StarArgument",
    start,
    end: value.end,
    line,
    endLine: value.endLine,
    comments: undefined,
    stars,
    value,
  };
}

/** Reads `[index]` or `[from:to:step]`, which has `count` comma-separated parts. */
export function readSubscript(reader: Reader, object: Expression, count: number): Expression {
  reader.expect("[");
  const first = reader.token;
  let isSlice = false;
  const parts = reader.commaList(count, () => {
    if (reader.nodeType() !== "slice") return readExpression(reader);
    isSlice = true;
    reader.enterNode();
    return reader.isAt(":") ? undefined : readExpression(reader);
  });
  const elements = parts.filter((part) => part !== undefined);
  if (count > 1 && elements.length < count) throw reader.error("A slice cannot be part of a tuple.");
  const index = count > 1 ? bareTuple(elements, first.start, first.line, reader) : elements[0];
  const bounds = [index];
  while (isSlice && reader.skip(":")) {
    bounds.push(reader.isAt(":") || reader.isAt("]") || reader.isAt(",") ? undefined : readExpression(reader));
  }
  const cause = isSlice ? "A slice cannot be part of a tuple." : "A tuple without parentheses cannot end in a comma.";
  const { end, endLine } = reader.expect("]", cause);
  const { start, line } = object;
  if (!isSlice && index) return { kind: "Index", start, end, line, endLine, comments: undefined, object, index };
  return { kind: "Slice", start, end, line, endLine, comments: undefined, object, bounds };
}
