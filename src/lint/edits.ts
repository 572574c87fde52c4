import type { FileFacts } from "../analysis/file-facts.js";
import type { Suggestion } from "../base/suggest.js";
import type { Edit } from "../findings/finding.js";
import { commentsAt } from "../syntax/comments/comments.js";
import type { Comment, Expression, Node, Span, StringLiteral } from "../syntax/tree.js";
import type { FixDescription } from "./check.js";
import type { ReportOptions } from "./check-interface.js";

export function replace({ start, end }: Span, text: string): Edit[] {
  return [{ start, end, text }];
}

export function insert(offset: number, text: string): Edit[] {
  return [{ start: offset, end: offset, text }];
}

/** Turns `a` into `a.method()`, and `a + b` into `(a + b).method()`. */
export function callMethod(expression: Expression, method: string): Edit[] {
  if (expression.kind !== "Binary") return insert(expression.end, `.${method}()`);
  return [...insert(expression.start, "("), ...insert(expression.end, `).${method}()`)];
}

/** Removes the code in a span that lies inside brackets, and leaves its comments. */
export function removeCode(facts: FileFacts, span: Span): Edit[] {
  return replace(span, commentLines(facts.commentsIn(span), ""));
}

export function commentLines(comments: readonly Comment[], indent: string): string {
  return comments.map((comment) => `${comment.text}\n${indent}`).join("");
}

/** The white space at the start of a node's first line. */
export function indentOf({ source }: FileFacts, node: Node): string {
  const indent = /[ \t]*/y;
  indent.lastIndex = source.lineStart(node.line);
  return indent.exec(source.text)?.[0] ?? "";
}

const END_OF_STATEMENT = /[ \t]*;?[ \t]*(?:#.*)?(?:\n|(?![^]))/y;

/** The whole lines of a statement, line feed included, unless it shares one with other code. */
export function linesOf(facts: FileFacts, statement: Node): Span | undefined {
  const { source } = facts;
  const start = source.lineStart(statement.line);
  END_OF_STATEMENT.lastIndex = statement.end;
  const isAlone = start + indentOf(facts, statement).length === statement.start && END_OF_STATEMENT.test(source.text);
  return isAlone ? { start, end: END_OF_STATEMENT.lastIndex } : undefined;
}

/** Whether a comment changes what checks report about the code that it belongs to. */
export function isDirective(comment: Comment): boolean {
  return /@unused|@unsorted-dict-items|disable=/i.test(comment.text);
}

/** The comments above a statement that are about it. Those that open the file, such as a licence, are not. */
export function commentsAbout({ module }: FileFacts, statement: Node): readonly Comment[] {
  const above = commentsAt(statement, "before").filter((each) => each.start < statement.start);
  if (module.body.entries[0] !== statement) return above;
  return above.some(isDirective) ? above.slice(above.findIndex(isDirective)) : [];
}

/** The whole lines of a statement, of the comments above it that are about it, and of a directive below it. */
export function linesWithComments(facts: FileFacts, statement: Node): Span | undefined {
  const { source } = facts;
  const lines = linesOf(facts, statement);
  const first = commentsAbout(facts, statement)[0]?.line ?? statement.line;
  const below = commentsAt(statement, "after").findLast(isDirective);
  return lines && { start: source.lineStart(first), end: below ? source.lineStart(below.line + 1) : lines.end };
}

/** Removes a statement, and leaves the comments above it. The caller must see to it that its block keeps another. */
export function removeStatement(facts: FileFacts, statement: Node): Edit[] {
  const { text } = facts.source;
  const lines = linesOf(facts, statement);
  if (lines) {
    // A blank line keeps the comments above from becoming those of the next statement.
    return replace(lines, commentsAt(statement, "before").length > 0 && lines.end < text.length ? "\n" : "");
  }
  const following = /[ \t]*;[ \t]*(?=[^\s#\\])/y;
  following.lastIndex = statement.end;
  if (following.test(text)) return replace({ start: statement.start, end: following.lastIndex }, "");
  const preceding = /(?<=(;[ \t]*))/y;
  preceding.lastIndex = statement.start;
  const separator = preceding.exec(text)?.[1];
  return separator
    ? replace({ start: statement.start - separator.length, end: statement.end }, "")
    : replace(statement, "pass");
}

export function textOfLines({ source }: FileFacts, lines: Span): string {
  const text = source.text.slice(lines.start, lines.end);
  return text.endsWith("\n") ? text : `${text}\n`;
}

/** Moves a top-level statement, with its comments, above an earlier one. */
export function moveAbove(facts: FileFacts, statement: Node, anchor: Node): Edit[] {
  const lines = linesWithComments(facts, statement);
  const moved = textOfLines(facts, lines ?? statement);
  const destination = commentsAbout(facts, anchor)[0]?.line ?? anchor.line;
  const startsLine = facts.source.lineStart(anchor.line) === anchor.start;
  return [
    ...(startsLine ? insert(facts.source.lineStart(destination), moved) : insert(anchor.start, `\n${moved}`)),
    ...(lines ? replace(lines, "") : removeStatement(facts, statement)),
  ];
}

export const SUGGESTION_FIX: FixDescription = {
  safety: "unsafe",
  title: (_, meant) => `Change to \`${meant}\``,
  does: "Puts the suggested spelling, if what is written can only be a slip for it.",
};

/** The fix for a "did you mean". */
export function respell(span: Span, suggestion: Suggestion | undefined): ReportOptions {
  return { unsafeFix: suggestion?.isSure ? replace(span, suggestion.text) : undefined };
}

export function respellString(literal: StringLiteral, suggestion: Suggestion | undefined): ReportOptions {
  return respell(literal, suggestion && { ...suggestion, text: JSON.stringify(suggestion.text) });
}
