import { commentsAt } from "../syntax/comments/comments.js";
import type { Binary, Call, Conditional, Dot, Expression, Index, Slice, Unary } from "../syntax/tree.js";
import { orderArguments } from "./argument-order.js";
import { print, printBare } from "./print-expression.js";
import { isOnePerLine, printSequence } from "./print-sequence.js";
import { INDENT, type Printer } from "./printer.js";

/** An operation that is written after its first operand. */
type Link = Binary | Call | Dot | Index | Slice;

function isLink(node: Expression): node is Link {
  const { kind } = node;
  return kind === "Call" || kind === "Dot" || kind === "Binary" || kind === "Index" || kind === "Slice";
}

function firstOperand(link: Link): Expression {
  return link.kind === "Binary" ? link.left : link.kind === "Call" ? link.callee : link.object;
}

/**
 * Prints a chain such as `a.b(c) + d`, which nests to the left and may be thousands long. With `negated`, the chain is
 * the operand of a `not`, which lucicfg takes to cover only the first operand: the chain aligns with the `not`.
 */
export function printChain(printer: Printer, top: Link, negated = false): void {
  const links: Link[] = [];
  const margins: number[] = [];
  let column: number | undefined;
  let first: Expression = top;
  for (; isLink(first); first = firstOperand(first)) {
    links.push(first);
    margins.push(printer.margin);
    if (first.kind === "Binary" && breaksAfterOperator(first)) printer.margin = column ??= printer.column;
  }
  if (negated) {
    printer.write("not ");
    printer.commentsAbove(commentsAt(top, "before"));
  }
  // Without parentheses, the dot after `1` would make it a float.
  const isIntegerMember = links.at(-1)?.kind === "Dot" && first.kind === "Number" && /^\d+$/.test(first.text);
  printWrapped(printer, first, isIntegerMember || (negated && first.kind === "Unary"));
  for (let link = links.pop(); link; link = links.pop()) {
    printLink(printer, link);
    printer.margin = margins.pop() ?? 0;
    if (link !== top) printer.queueTrailing(link);
  }
}

function breaksAfterOperator({ left, right }: Binary): boolean {
  return right.line > left.endLine;
}

function printLink(printer: Printer, link: Link): void {
  switch (link.kind) {
    case "Binary":
      printer.write(` ${link.operator}`);
      if (breaksAfterOperator(link)) printer.breakLine();
      else printer.write(" ");
      return printWrapped(printer, link.right, link.right.kind === "Lambda");
    case "Call": {
      const args = printer.inAnnotation ? link.args : orderArguments(link, printer.argumentOrder);
      return printSequence(printer, link, "()", args, print, isOnePerLine(link, args, link.openLine));
    }
    case "Dot":
      if (link.endLine > link.object.endLine) {
        printer.margin += INDENT;
        printer.breakLine();
      }
      return printer.write(`.${link.member}`);
    case "Index":
      return printSubscript(printer, [link.index]);
    case "Slice":
      return printSubscript(printer, link.bounds);
  }
}

function printSubscript(printer: Printer, bounds: readonly (Expression | undefined)[]): void {
  printer.indexBrackets++;
  bounds.forEach((bound, index) => {
    printer.write(index === 0 ? "[" : ":");
    if (bound) print(printer, bound);
  });
  printer.indexBrackets--;
  printer.write("]");
}

export function printUnary(printer: Printer, { operator, operand }: Unary): void {
  if (operator === "not" && operand.kind === "Binary") {
    printChain(printer, operand, true);
    return printer.queueTrailing(operand);
  }
  printer.write(operator === "not" ? "not " : operator);
  printOperand(printer, operand);
}

/** Prints what follows a unary operator or the stars of an argument. */
export function printOperand(printer: Printer, operand: Expression): void {
  printWrapped(printer, operand, operand.kind === "Unary" || operand.kind === "Binary" || operand.kind === "Lambda");
}

export function printConditional(printer: Printer, top: Conditional): void {
  const printPart = (part: Expression): void => printWrapped(printer, part, part.kind === "Lambda");
  // The `else` parts all end where `top` does, so `top` has their trailing comments.
  let rest: Expression = top;
  for (; rest.kind === "Conditional"; rest = rest.otherwise) {
    if (rest !== top) printer.enter(rest);
    printPart(rest.value);
    printer.write(" if ");
    printPart(rest.condition);
    printer.write(" else ");
  }
  printPart(rest);
}

function printWrapped(printer: Printer, node: Expression, inParentheses: boolean): void {
  if (!inParentheses) return print(printer, node);
  const outer = printer.enter(node);
  printer.write("(");
  printer.brackets++;
  printBare(printer, node);
  printer.brackets--;
  printer.write(")");
  printer.leave(node, outer);
}
