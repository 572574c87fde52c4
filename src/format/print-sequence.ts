import { commentsAt } from "../syntax/comments/comments.js";
import type { Node } from "../syntax/tree.js";
import { INDENT, type Printer } from "./printer.js";

/** Whether one of the parts starts on another source line than the one before it ends on. */
export function hasGap(openLine: number, parts: readonly Node[], closeLine?: number): boolean {
  let line = openLine;
  for (const part of parts) {
    if (part.line !== line) return true;
    line = part.endLine;
  }
  return closeLine !== undefined && closeLine !== line;
}

/** Whether comments force one element per line. */
export function hasElementComments(owner: Node, elements: readonly Node[]): boolean {
  return (
    commentsAt(owner, "closing").length > 0 ||
    elements.some(({ comments }) => comments && comments.before.length + comments.trailing.length > 0)
  );
}

export function isOnePerLine(owner: Node, elements: readonly Node[], openLine: number = owner.line): boolean {
  return hasGap(openLine, elements, owner.endLine) || hasElementComments(owner, elements);
}

export type PrintElement<Element> = (printer: Printer, element: Element) => void;

export function printInline<Element>(
  printer: Printer,
  elements: readonly Element[],
  print: PrintElement<Element>,
): void {
  let isFirst = true;
  for (const element of elements) {
    if (!isFirst) printer.write(", ");
    isFirst = false;
    print(printer, element);
  }
}

/** Prints each element on a new line, with commas between them. */
export function printOnePerLine<Element>(
  printer: Printer,
  elements: readonly Element[],
  print: PrintElement<Element>,
): void {
  elements.forEach((element, index) => {
    if (index === 0) printer.lowerWaiting();
    else printer.write(",");
    printer.newline();
    print(printer, element);
  });
}

/** Prints the brackets and elements of a call, load, list, dict, set, tuple or parenthesised expression. */
export function printSequence<Element extends Node>(
  printer: Printer,
  owner: Node,
  brackets: "()" | "[]" | "{}",
  elements: readonly Element[],
  print: PrintElement<Element>,
  onePerLine: boolean = isOnePerLine(owner, elements),
): void {
  printer.write(brackets.charAt(0));
  printer.brackets++;
  if (onePerLine) {
    const last = elements.at(-1);
    printer.margin += INDENT;
    printOnePerLine(printer, elements, print);
    if (last && last.kind !== "StarArgument" && owner.kind !== "Parenthesized") printer.write(",");
    printer.commentsBelow(owner, "closing");
    printer.margin -= INDENT;
    printer.newline();
  } else {
    printInline(printer, elements, print);
    if (owner.kind === "Tuple" && elements.length === 1) printer.write(",");
  }
  printer.brackets--;
  printer.write(brackets.charAt(1));
}
