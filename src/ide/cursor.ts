// What surrounds the cursor in text that is being typed.
import type { Scope } from "../syntax/scopes.js";
import { stringParts } from "../syntax/strings.js";
import type { Argument, Call, StringLiteral } from "../syntax/tree.js";
import type { Document } from "./document.js";

export interface OpenCall {
  readonly call: Call;
  /** The argument that the cursor is in or behind, unless a comma has followed it. */
  readonly argument: Argument | undefined;
}

/** The end of the last token before an offset. A bracket that is not closed ends there in the tree. */
export function endOfCodeBefore({ source }: Document, offset: number): number {
  let end = offset;
  while (end > 0 && /\s/.test(source.text.charAt(end - 1))) end--;
  return end;
}

/** The innermost call between whose parentheses an offset lies. */
export function callAround(document: Document, offset: number): OpenCall | undefined {
  const anchor = endOfCodeBefore(document, offset);
  const call = document
    .pathTo(anchor - 1)
    .filter((node) => node.kind === "Call")
    .findLast(({ callee, args, end }) => {
      const isClosed = document.source.text[end - 1] === ")" && end > (args.at(-1) ?? callee).end;
      return anchor > callee.end && (anchor < end || (anchor === end && !isClosed));
    });
  if (!call) return undefined;
  const argument = call.args.findLast(({ start }) => start <= offset);
  const isPast = argument && /^(?:\s|#.*)*,/.test(document.textOf({ start: argument.end, end: offset }));
  return { call, argument: isPast ? undefined : argument };
}

/** The innermost scope that a name typed at an offset would be in. */
export function scopeAt(document: Document, offset: number): Scope {
  const { source, scopes } = document;
  const columnOf = (at: number): number => at - source.lineStart(source.lineAt(at));
  let scope = scopes.around({ start: endOfCodeBefore(document, offset) - 1, end: offset });
  const startsLine = document.textOf({ start: offset - columnOf(offset), end: offset }).trim() === "";
  const hasEnded = ({ node }: Scope): boolean =>
    !!node && node.end <= offset && startsLine && (node.kind !== "Def" || columnOf(offset) <= columnOf(node.start));
  while (scope.parent && hasEnded(scope)) scope = scope.parent;
  return scope;
}

export function isInComment(document: Document, offset: number): boolean {
  const start = document.source.lineStart(document.source.lineAt(offset));
  const marks = [...document.textOf({ start, end: offset }).matchAll(/#/g)];
  return marks.some(({ index }) => !stringAround(document, start + index + 1));
}

/** The string between whose quotes an offset lies. It need not be closed. */
export function stringAround(document: Document, offset: number): StringLiteral | undefined {
  const node = document.pathTo(offset - 1).at(-1);
  if (node?.kind !== "String") return undefined;
  const { prefix, quote } = stringParts(node);
  const written = document.textOf(node).slice(prefix.length + quote.length);
  const end = written.endsWith(quote) ? node.end - quote.length : node.end;
  return offset >= node.start + prefix.length + quote.length && offset <= end ? node : undefined;
}
