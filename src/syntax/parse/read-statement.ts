import { isBytes } from "../strings.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import type { Argument, Block, Branch, LoadItem, Statement, StringLiteral } from "../tree.js";
import { readArguments, readItems, readLoopTarget } from "./read-brackets.js";
import { enterWrapper, readExpression, readName } from "./read-expression.js";
import { readAnnotation, readParameter } from "./read-parameter.js";
import type { Reader } from "./reader.js";
import { ASSIGNMENT_OPERATORS } from "./token.js";

const comments = undefined;

/** Reads `count` statements and then the token `closing`: `end` for the file, `dedent` or `newline` for a block. */
export function readStatements(reader: Reader, count: number, closing: "end" | "dedent" | "newline"): Block {
  const statements: Statement[] = [];
  const oneLine = closing === "newline";
  while (statements.length < count) statements.push(readStatement(reader, oneLine));
  reader.expect(closing);
  return { statements, entries: statements, oneLine };
}

function readBlock(reader: Reader): Block {
  reader.expect(":");
  const count = reader.expectNode("block");
  if (!reader.skip("newline")) return readStatements(reader, count, "newline");
  reader.expect("indent");
  return readStatements(reader, count, "dedent");
}

function readStatement(reader: Reader, isInOneLineBlock: boolean): Statement {
  const type = reader.nodeType();
  const childCount = reader.enterNode();
  if (type === "function_definition") return readDef(reader);
  if (type === "for_statement") return readFor(reader);
  if (type === "if_statement") return readIf(reader, childCount);
  const statement = readSimpleStatement(reader, type, childCount);
  const hasSemicolon = reader.skip(";");
  if (!isInOneLineBlock && (!hasSemicolon || reader.isAt("newline"))) reader.expect("newline");
  return statement;
}

// A compound statement gets its end when comments are placed, since it may end in a comment group.

function readDef(reader: Reader): Statement {
  const { start, line } = reader.expect("def");
  const name = readName(reader);
  const parameters = readItems(reader, "()", reader.expectNode("parameters"), readParameter);
  const returns = reader.skip("->") ? readAnnotation(reader) : undefined;
  const colon = reader.token.start;
  const body = readBlock(reader);
  return { kind: "Def", start, end: start, line, endLine: line, comments, name, parameters, returns, colon, body };
}

function readFor(reader: Reader): Statement {
  const { start, line } = reader.token;
  const target = readLoopTarget(reader);
  const iterable = readExpression(reader);
  return { kind: "For", start, end: start, line, endLine: line, comments, target, iterable, body: readBlock(reader) };
}

/** The children of the node are the first condition, its block, and a clause for each further branch. */
function readIf(reader: Reader, childCount: number): Statement {
  const { start, line } = reader.token;
  const branches = [readBranch(reader, "if")];
  while (branches.length < childCount - 1) {
    const keyword = reader.nodeType() === "elif_clause" ? "elif" : "else";
    reader.enterNode();
    branches.push(readBranch(reader, keyword));
  }
  return { kind: "If", start, end: start, line, endLine: line, comments, branches };
}

function readBranch(reader: Reader, keyword: "if" | "elif" | "else"): Branch {
  const { start, line } = reader.expect(keyword);
  const condition = keyword === "else" ? undefined : readExpression(reader);
  return { kind: "Branch", start, end: start, line, endLine: line, comments, condition, body: readBlock(reader) };
}

function readSimpleStatement(reader: Reader, type: string | undefined, childCount: number): Statement {
  const { start, line, kind } = reader.token;
  if (type === "return_statement") {
    reader.expect("return");
    const value = childCount > 0 ? readExpression(reader) : undefined;
    return { kind: "Return", start, end: reader.last.end, line, endLine: reader.last.endLine, comments, value };
  }
  if ((kind === "pass" || kind === "break" || kind === "continue") && type === `${kind}_statement`)
    return { kind: "KeywordStatement", start, end: reader.take().end, line, endLine: line, comments, keyword: kind };
  if (type !== "expression_statement") throw reader.error();
  if (reader.nodeType() === "assignment" || reader.nodeType() === "augmented_assignment") return readAssignment(reader);
  if (kind === "load") return readLoad(reader);
  const expression = readExpression(reader);
  const { end, endLine } = expression;
  return { kind: "ExpressionStatement", start, end, line, endLine, comments, expression };
}

function readAssignment(reader: Reader): Statement {
  reader.enterNode();
  const { start, line } = reader.token;
  const target = readExpression(reader);
  if (!ASSIGNMENT_OPERATORS.has(reader.token.kind)) throw reader.error();
  const { kind: operator, start: operatorStart } = reader.take();
  const value = readExpression(reader);
  const { end, endLine } = value;
  return { kind: "Assignment", start, end, line, endLine, comments, operator, operatorStart, target, value };
}

function readLoad(reader: Reader): Statement {
  enterWrapper(reader);
  reader.expectNode("call");
  reader.expectNode("identifier");
  const { start, line } = reader.take();
  const openLine = reader.token.line;
  const [first, ...rest] = readArguments(reader);
  const { end, endLine } = reader.last;
  if (!first || rest.length === 0) {
    throw new StarlarkSyntaxError("`load` needs a module and at least one symbol.", start, end);
  }
  return {
    kind: "Load",
    start,
    end,
    line,
    endLine,
    comments,
    openLine,
    module: loadString(first),
    items: rest.map(loadItem),
  };
}

function loadItem(argument: Argument): LoadItem {
  const { start, end, line, endLine } = argument;
  const alias = argument.kind === "KeywordArgument" ? argument.keyword : undefined;
  const symbol = loadString(argument.kind === "KeywordArgument" ? argument.value : argument);
  return { kind: "LoadItem", start, end, line, endLine, comments, alias, symbol };
}

function loadString(argument: Argument): StringLiteral {
  if (argument.kind === "String" && !isBytes(argument)) return argument;
  throw new StarlarkSyntaxError(
    "The module and symbols of a `load` must be plain strings.",
    argument.start,
    argument.end,
  );
}
