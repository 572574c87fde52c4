import { readArguments, readItems, readLoopTarget } from "./read-brackets.js";
import { readExpression, readName } from "./read-expression.js";
import { readAnnotation, readParameter } from "./read-parameter.js";
import type { Reader } from "./reader.js";
import { isBytes } from "./strings.js";
import { StarlarkSyntaxError } from "./syntax-error.js";
import { ASSIGNMENT_OPERATORS } from "./token.js";
import type { Argument, Block, Branch, LoadItem, Statement, StringLiteral } from "./tree.js";

const comments = undefined;

/** Reads whole lines until the token `closing`: `dedent` for a block, `end` for the file. */
export function readLines(reader: Reader, closing: string): Block {
  const statements: Statement[] = [];
  while (!reader.skip(closing)) {
    if (reader.isAt("def")) statements.push(readDef(reader));
    else if (reader.isAt("for")) statements.push(readFor(reader));
    else if (reader.isAt("if")) statements.push(readIf(reader));
    else if (reader.isAt("elif") || reader.isAt("else")) {
      throw reader.error(`This \`${reader.token.kind}\` follows no \`if\` at the same indentation.`);
    } else readSimpleStatements(reader, statements);
  }
  return { statements, entries: statements, oneLine: false };
}

function readBlock(reader: Reader): Block {
  reader.expect(":");
  if (reader.skip("newline")) {
    reader.expect("indent");
    return readLines(reader, "dedent");
  }
  const statements: Statement[] = [];
  readSimpleStatements(reader, statements);
  return { statements, entries: statements, oneLine: true };
}

// A compound statement gets its end when comments are placed, since it may end in a comment group.

function readDef(reader: Reader): Statement {
  reader.enterPhrase();
  const { start, line } = reader.take();
  const name = readName(reader);
  const parameters = readItems(reader, "()", reader.expectNode("parameters"), readParameter);
  const returns = reader.skip("->") ? readAnnotation(reader) : undefined;
  const colon = reader.token.start;
  const body = readBlock(reader);
  return { kind: "Def", start, end: start, line, endLine: line, comments, name, parameters, returns, colon, body };
}

function readFor(reader: Reader): Statement {
  reader.enterPhrase();
  const { start, line } = reader.token;
  const target = readLoopTarget(reader);
  const iterable = readExpression(reader);
  return { kind: "For", start, end: start, line, endLine: line, comments, target, iterable, body: readBlock(reader) };
}

function readIf(reader: Reader): Statement {
  const { start, line } = reader.token;
  const branches = [readBranch(reader)];
  while (reader.isAt("elif")) branches.push(readBranch(reader));
  if (reader.isAt("else")) branches.push(readBranch(reader));
  return { kind: "If", start, end: start, line, endLine: line, comments, branches };
}

function readBranch(reader: Reader): Branch {
  reader.enterPhrase();
  const { start, line, kind } = reader.take();
  const condition = kind === "else" ? undefined : readExpression(reader);
  return { kind: "Branch", start, end: start, line, endLine: line, comments, condition, body: readBlock(reader) };
}

function readSimpleStatements(reader: Reader, statements: Statement[]): void {
  do statements.push(readSimpleStatement(reader));
  while (reader.skip(";") && !reader.isAt("newline"));
  const isChain = ASSIGNMENT_OPERATORS.has(reader.token.kind);
  reader.expect("newline", isChain ? "A statement can hold only one assignment." : undefined);
}

function readSimpleStatement(reader: Reader): Statement {
  const { start, line, kind } = reader.token;
  const hasValue = reader.enterPhrase() > 0;
  if (kind === "load") return readLoad(reader);
  if (kind === "pass" || kind === "break" || kind === "continue") {
    return { kind: "KeywordStatement", start, end: reader.take().end, line, endLine: line, comments, keyword: kind };
  }
  if (kind === "return") {
    reader.take();
    const value = hasValue ? readExpression(reader) : undefined;
    return { kind: "Return", start, end: reader.last.end, line, endLine: reader.last.endLine, comments, value };
  }
  const expression = readExpression(reader);
  if (!ASSIGNMENT_OPERATORS.has(reader.token.kind)) {
    return {
      kind: "ExpressionStatement",
      start,
      end: expression.end,
      line,
      endLine: expression.endLine,
      comments,
      expression,
    };
  }
  const { kind: operator, start: operatorStart } = reader.take();
  reader.enterPhrase();
  const value = readExpression(reader);
  const { end, endLine } = value;
  return {
    kind: "Assignment",
    start,
    end,
    line,
    endLine,
    comments,
    operator,
    operatorStart,
    target: expression,
    value,
  };
}

function readLoad(reader: Reader): Statement {
  reader.expectNode("call");
  reader.expectNode("identifier");
  const { start, line } = reader.take();
  const openLine = reader.token.line;
  const [first, ...rest] = reader.group(readArguments);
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
