import { stringParts, stringValue } from "./strings.js";
import type {
  Argument,
  Call,
  Expression,
  KeywordArgument,
  Load,
  LoadItem,
  Module,
  Node,
  Span,
  Statement,
  StringLiteral,
} from "./tree.js";

/** `a.b.c` for a name with any number of members, otherwise undefined. */
export function dottedName(expression: Expression): string | undefined {
  let members = "";
  let current = expression;
  for (; current.kind === "Dot"; current = current.object) members = `.${current.member}${members}`;
  return current.kind === "Name" ? current.name + members : undefined;
}

/** The name that a call has as its callee, if it is a bare name. */
export function calledName(node: Node): string | undefined {
  return node.kind === "Call" && node.callee.kind === "Name" ? node.callee.name : undefined;
}

export function unparenthesized(expression: Expression): Expression {
  let inner = expression;
  while (inner.kind === "Parenthesized") inner = inner.inner;
  return inner;
}

export function isPositional(argument: Argument): argument is Expression {
  return argument.kind !== "KeywordArgument" && argument.kind !== "StarArgument";
}

/** The order that Starlark demands: 0 for positional, 1 for keyword, 2 for `*` and 3 for `**` arguments. */
export function argumentRank(argument: Argument): number {
  if (argument.kind === "StarArgument") return argument.stars === "*" ? 2 : 3;
  return argument.kind === "KeywordArgument" ? 1 : 0;
}

export function keywordArgument(call: Call, name: string): KeywordArgument | undefined {
  return call.args.find(
    (each): each is KeywordArgument => each.kind === "KeywordArgument" && each.keyword.name === name,
  );
}

export function hasStarArgument(call: Call, stars?: "*" | "**"): boolean {
  return call.args.some((each) => each.kind === "StarArgument" && (stars ?? each.stars) === each.stars);
}

const BITWISE_ASSIGNMENTS = new Set(["&=", "^=", "<<=", ">>="]);

/** lucicfg reads `&=`, `^=`, `<<=` and `>>=` as binary operators, not as assignments. */
export function actsAsBinary(operator: string): boolean {
  return BITWISE_ASSIGNMENTS.has(operator);
}

/** The name that a load item binds. */
export function localName(item: LoadItem): string {
  return item.alias?.name ?? stringValue(item.symbol);
}

/** The span of the keyword with which a node starts. */
export function keywordSpan({ start }: Span, keyword: string): Span {
  return { start, end: start + keyword.length };
}

/** The text between the quotes of a literal. */
export function contentSpan(literal: StringLiteral): Span {
  const { prefix, quote } = stringParts(literal);
  return { start: literal.start + prefix.length + quote.length, end: literal.end - quote.length };
}

export function localNameSpan({ alias, symbol }: LoadItem): Span {
  return alias ?? contentSpan(symbol);
}

export function topLevelLoads({ body }: Module): Load[] {
  return body.statements.filter((statement) => statement.kind === "Load");
}

export function isLoneString(statement: Statement): boolean {
  return statement.kind === "ExpressionStatement" && statement.expression.kind === "String";
}

/** Such a module exists only after some code has registered it, so the statement must stay behind that code. */
export function isProtoLoad({ module }: Load): boolean {
  return stringValue(module).startsWith("@proto//");
}

/** Whether a span lies inside another one of the same file, or is the same. */
export function encloses(outer: Span | undefined, inner: Span): boolean {
  return !!outer && outer.start <= inner.start && inner.end <= outer.end;
}
