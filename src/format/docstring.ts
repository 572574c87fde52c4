import { isBytes, stringParts } from "../syntax/strings.js";
import type { Def, StringLiteral } from "../syntax/tree.js";
import { withoutTrailingSpaces } from "./printer.js";

/** The docstring whose lines move with the function: in triple quotes, and the very first entry of the body. */
export function movableDocstring(def: Def): StringLiteral | undefined {
  const [first] = def.body.entries;
  if (first?.kind !== "ExpressionStatement" || first.expression.kind !== "String") return undefined;
  return stringParts(first.expression).quote.length === 3 && !isBytes(first.expression) ? first.expression : undefined;
}

/** Moves the lines of a docstring as far as its opening quotes move, and trims those in the middle. */
export function reindentDocstring(docstring: StringLiteral, sourceText: string, margin: number): StringLiteral {
  if (docstring.line === docstring.endLine) return docstring;
  const before = sourceText.slice(sourceText.lastIndexOf("\n", docstring.start) + 1, docstring.start);
  const shift = margin - Array.from(before).length;
  if (shift === 0 && !docstring.text.includes(" \n")) return docstring;
  const lines = docstring.text.split("\n").map((line, index, all) => {
    if (index === 0) return line;
    const moved = shift >= 0 ? " ".repeat(shift) + line : line.slice(Math.min(-shift, line.search(/[^ ]|$/)));
    return index < all.length - 1 ? withoutTrailingSpaces(moved) : moved;
  });
  return { ...docstring, text: lines.join("\n") };
}
