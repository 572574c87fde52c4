import { commentsAt } from "../syntax/comments/comments.js";
import type * as Tree from "../syntax/tree.js";
import { applyKeepSorted } from "./keep-sorted.js";
import { formatNumber, formatString } from "./literals.js";
import { printChain, printConditional, printOperand, printUnary } from "./print-operator.js";
import { hasGap, printInline, printSequence } from "./print-sequence.js";
import { INDENT, type Printer } from "./printer.js";

type Part = Tree.Argument | Tree.DictEntry | Tree.ForClause | Tree.IfClause | Tree.Parameter;

/** Prints an expression or a part of one, with its comments. */
export function print(printer: Printer, node: Part): void {
  const outer = printer.enter(node);
  printBare(printer, node);
  printer.leave(node, outer);
}

/** Prints the value of `holder`, whose comments may ask for a list to be kept sorted. */
export function printValue(printer: Printer, value: Tree.Expression, holder: Tree.Node): void {
  const outer = printer.enter(value);
  if (value.kind === "List") printList(printer, value, holder);
  else printBare(printer, value);
  printer.leave(value, outer);
}

/** Prints a node without the comments above and behind it. */
export function printBare(printer: Printer, node: Part): void {
  switch (node.kind) {
    case "Name":
      return printer.write(node.name);
    case "String":
      return printer.write(formatString(node));
    case "Number":
      return printer.write(printer.inAnnotation ? node.text : formatNumber(node.text));
    case "List":
      return printList(printer, node, undefined);
    case "Set":
      return printSequence(printer, node, "{}", node.elements, print);
    case "Dict":
      return printSequence(printer, node, "{}", node.entries, print);
    case "Tuple":
      return node.bare ? printBareTuple(printer, node) : printSequence(printer, node, "()", node.elements, print);
    case "Parenthesized":
      return printSequence(printer, node, "()", [node.inner], print);
    case "DictEntry":
      print(printer, node.key);
      printer.write(": ");
      return printValue(printer, node.value, node);
    case "Comprehension":
      return printComprehension(printer, node);
    case "ForClause":
      return printLoopHeader(printer, node);
    case "IfClause":
      printer.write("if ");
      return print(printer, node.condition);
    case "KeywordArgument":
      return printAssigned(printer, node, node.keyword.endLine, () => print(printer, node.keyword), "=", node.value);
    case "StarArgument":
      printer.write(node.stars);
      return printOperand(printer, node.value);
    case "Parameter":
      return printParameter(printer, node);
    case "Lambda":
      printer.write(node.parameters.length > 0 ? "lambda " : "lambda");
      printInline(printer, node.parameters, print);
      printer.write(": ");
      return print(printer, node.body);
    case "Unary":
      return printUnary(printer, node);
    case "Conditional":
      return printConditional(printer, node);
    case "Call":
    case "Dot":
    case "Index":
    case "Slice":
    case "Binary":
      return printChain(printer, node);
  }
}

function printList(printer: Printer, list: Tree.List, holder: Tree.Node | undefined): void {
  const sorted = printer.inAnnotation ? list : applyKeepSorted(list, holder);
  printSequence(printer, sorted, "[]", sorted.elements, print);
}

/** lucicfg cannot read its own output when a member has a comment line, so those go above the whole tuple. */
function printBareTuple(printer: Printer, tuple: Tree.Tuple): void {
  for (const element of tuple.elements) printer.commentsAbove(commentsAt(element, "before"));
  printer.bareTuples++;
  printInline(printer, tuple.elements, (_, element) => {
    printBare(printer, element);
    printer.queueTrailing(element);
  });
  printer.bareTuples--;
}

function printComprehension(printer: Printer, node: Tree.Comprehension): void {
  const parts = [node.body, ...node.clauses];
  const onePerLine = hasGap(node.line, parts, node.endLine);
  const indent = onePerLine ? INDENT : 0;
  printer.write(node.body.kind === "DictEntry" ? "{" : "[");
  printer.brackets++;
  printer.margin += indent;
  for (const part of parts) {
    if (onePerLine) printer.newline();
    else if (part !== node.body) printer.write(" ");
    print(printer, part);
  }
  printer.commentsBelow(node, "closing");
  printer.margin -= indent;
  if (onePerLine || commentsAt(node, "closing").length > 0) printer.newline();
  printer.brackets--;
  printer.write(node.body.kind === "DictEntry" ? "}" : "]");
}

export function printLoopHeader(printer: Printer, loop: Tree.For | Tree.ForClause): void {
  printer.write("for ");
  print(printer, loop.target);
  printer.write(" in ");
  print(printer, loop.iterable);
}

function printParameter(printer: Printer, parameter: Tree.Parameter): void {
  const { stars, name, annotation, defaultValue } = parameter;
  const printDeclaration = (): void => {
    printer.write(stars);
    if (name) print(printer, name);
    if (annotation) printAnnotation(printer, ": ", annotation);
  };
  if (!defaultValue) return printDeclaration();
  printAssigned(printer, parameter, (annotation ?? name ?? parameter).endLine, printDeclaration, "=", defaultValue);
}

export function printAnnotation(printer: Printer, lead: string, annotation: Tree.Expression): void {
  const outer = printer.inAnnotation;
  printer.inAnnotation = true;
  printer.write(lead);
  print(printer, annotation);
  printer.inAnnotation = outer;
}

/** Prints an assignment, keyword argument or default. A line break after the operator is kept. */
export function printAssigned(
  printer: Printer,
  holder: Tree.Node,
  targetEndLine: number,
  printTarget: () => void,
  operator: string,
  value: Tree.Expression,
  indent: number = INDENT,
): void {
  const { margin } = printer;
  const breaks = value.line > targetEndLine;
  if (breaks) printer.margin = printer.column + indent;
  printTarget();
  printer.write(breaks ? ` ${operator}` : ` ${operator} `);
  if (breaks) printer.breakLine();
  printValue(printer, value, holder);
  printer.margin = margin;
}
