import { commentsAt } from "../syntax/comments/comments.js";
import { actsAsBinary } from "../syntax/shapes.js";
import type * as Tree from "../syntax/tree.js";
import { movableDocstring, reindentDocstring } from "./docstring.js";
import { formatSymbol } from "./literals.js";
import { orderLoadItems } from "./load-order.js";
import { print, printAnnotation, printAssigned, printLoopHeader, printValue } from "./print-expression.js";
import { hasElementComments, hasGap, printInline, printOnePerLine, printSequence } from "./print-sequence.js";
import { INDENT, type Printer } from "./printer.js";

/** Prints the entries of a block. The last line is left open, so that it ends at the margin of what follows. */
export function printEntries(printer: Printer, entries: readonly Tree.BlockEntry[]): void {
  let previous: Tree.BlockEntry | undefined;
  for (const entry of entries) {
    if (previous) printer.newline();
    if (previous && needsBlankLine(previous, entry)) printer.newline();
    const outer = printer.enter(entry);
    printEntry(printer, entry);
    printer.leave(entry, outer);
    if (entry.kind !== "CommentGroup") printer.commentsBelow(entry, "after");
    previous = entry;
  }
}

function needsBlankLine(first: Tree.BlockEntry, second: Tree.BlockEntry): boolean {
  if (commentsAt(second, "before").length > 0 || commentsAt(first, "after").length > 0) return true;
  if (first.kind === "Load" || second.kind === "Load") return first.kind !== second.kind;
  if (first.kind === "Def" || second.kind === "Def" || second.kind === "CommentGroup") return true;
  return second.line - first.endLine > 1;
}

function printEntry(printer: Printer, entry: Tree.BlockEntry): void {
  switch (entry.kind) {
    case "ExpressionStatement":
      return printValue(printer, entry.expression, entry);
    case "Assignment": {
      const { target, operator, value } = entry;
      const indent = actsAsBinary(operator) ? 0 : INDENT;
      return printAssigned(printer, entry, target.endLine, () => print(printer, target), operator, value, indent);
    }
    case "Return":
      printer.write(entry.value ? "return " : "return");
      return entry.value && print(printer, entry.value);
    case "KeywordStatement":
      return printer.write(entry.keyword);
    case "Load":
      return printLoad(printer, entry);
    case "Def":
      return printDef(printer, entry);
    case "For":
      printLoopHeader(printer, entry);
      return printBody(printer, entry.body.entries);
    case "If":
      return printIf(printer, entry.branches);
    case "CommentGroup":
      return commentsAt(entry, "after").forEach((comment, index) => {
        if (index > 0) printer.newline();
        printer.write(comment.text);
      });
  }
}

function printBody(printer: Printer, entries: readonly Tree.BlockEntry[]): void {
  printer.write(":");
  printer.margin += INDENT;
  printer.newline();
  printEntries(printer, entries);
  printer.margin -= INDENT;
}

function printLoad(printer: Printer, load: Tree.Load): void {
  const parts = [load.module, ...orderLoadItems(load.items)];
  printer.write("load");
  printSequence(
    printer,
    load,
    "()",
    parts,
    printLoadPart,
    load.endLine > load.openLine || hasElementComments(load, parts),
  );
}

function printLoadPart(printer: Printer, part: Tree.StringLiteral | Tree.LoadItem): void {
  if (part.kind === "String") return print(printer, part);
  const outer = printer.enter(part);
  if (part.alias) {
    print(printer, part.alias);
    printer.write(" = ");
  }
  printer.enter(part.symbol);
  printer.write(formatSymbol(part.symbol));
  printer.leave(part, outer);
}

function printDef(printer: Printer, def: Tree.Def): void {
  const { parameters } = def;
  printer.write(`def ${def.name.name}(`);
  printer.brackets++;
  if (hasGap(def.line, parameters) || parameters.some((each) => commentsAt(each, "before").length > 0)) {
    printer.margin += 2 * INDENT;
    printOnePerLine(printer, parameters, print);
    printer.margin -= 2 * INDENT;
  } else {
    printInline(printer, parameters, print);
  }
  printer.brackets--;
  printer.write(")");
  if (def.returns) printAnnotation(printer, " -> ", def.returns);
  printBody(printer, entriesWithDocstringMoved(printer, def));
}

function entriesWithDocstringMoved(printer: Printer, def: Tree.Def): readonly Tree.BlockEntry[] {
  const { entries } = def.body;
  const [first] = entries;
  const docstring = movableDocstring(def);
  if (!docstring || first?.kind !== "ExpressionStatement") return entries;
  const expression = reindentDocstring(docstring, printer.sourceText, printer.margin + INDENT);
  return expression === docstring ? entries : entries.with(0, { ...first, expression });
}

function printIf(printer: Printer, written: readonly Tree.Branch[]): void {
  let previous: Tree.Branch | undefined;
  for (const branch of withCommentedElifSplit(withElseIfMerged(written))) {
    if (previous) printer.newline();
    if (previous && branch.line - previous.endLine > 1) printer.newline();
    printer.write(!branch.condition ? "else" : previous ? "elif " : "if ");
    printer.queueTrailing(branch);
    if (branch.condition) print(printer, branch.condition);
    printBody(printer, branch.body.entries);
    previous = branch;
  }
}

/** An `else` that holds nothing but an `if` becomes `elif`, unless a comment is tied to the one or the other. */
function withElseIfMerged(branches: readonly Tree.Branch[]): readonly Tree.Branch[] {
  const last = branches.at(-1);
  const [only, second] = last?.body.entries ?? [];
  if (!last || last.condition || last.comments || second || only?.kind !== "If" || only.comments) return branches;
  const inner = withElseIfMerged(only.branches).map((branch, index) =>
    index === 0 ? { ...branch, line: last.line } : branch,
  );
  return [...branches.slice(0, -1), ...inner];
}

/** A comment that is attached to the keyword `elif` makes lucicfg print `else:`, the comment, and a nested `if`. */
function withCommentedElifSplit(branches: readonly Tree.Branch[]): readonly Tree.Branch[] {
  const index = branches.findIndex((branch) => branch.condition && branch.comments);
  const elif = branches[index];
  if (!elif) return branches;
  const nested = [{ ...elif, comments: undefined }, ...branches.slice(index + 1)];
  const statements: Tree.If[] = [{ ...elif, kind: "If", comments: undefined, branches: nested }];
  const body = { statements, entries: statements, oneLine: false };
  return [...branches.slice(0, index), { ...elif, condition: undefined, body }];
}
