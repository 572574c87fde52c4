import { utf8Bytes } from "../base/order.js";
import type { StringLiteral } from "./tree.js";

export interface StringParts {
  /** Empty, `r`, `b` or `rb`. */
  readonly prefix: string;
  /** One or three quote characters. */
  readonly quote: string;
  /** The text between the quotes, as written. */
  readonly body: string;
}

export function stringParts({ text }: StringLiteral): StringParts {
  const mark = text.charAt(text.length - 1);
  const quoteAt = text.indexOf(mark);
  const width = text.length - quoteAt >= 6 && text[quoteAt + 1] === mark ? 3 : 1;
  return {
    prefix: text.slice(0, quoteAt),
    quote: text.slice(quoteAt, quoteAt + width),
    body: text.slice(quoteAt + width, text.length - width),
  };
}

export function isBytes({ text }: StringLiteral): boolean {
  return text.startsWith("b") || text.startsWith("rb");
}

/** Matches every escape of a literal that the scanner has accepted. */
export const ESCAPE = /\\(?:[0-7]{1,3}|x..|u....|U.{8}|[^])/g;

const NAMED_ESCAPES: ReadonlyMap<string, string> = new Map([
  ["\\a", "\x07"],
  ["\\b", "\b"],
  ["\\f", "\f"],
  ["\\n", "\n"],
  ["\\r", "\r"],
  ["\\t", "\t"],
  ["\\v", "\v"],
  ["\\\\", "\\"],
  ["\\'", "'"],
  ['\\"', '"'],
  ["\\\n", ""],
]);

/** Whether Starlark knows an escape. The formatter also accepts unknown ones, as buildifier does. */
export function isKnownEscape(escape: string): boolean {
  return NAMED_ESCAPES.has(escape) || /^\\[0-7xuU]/.test(escape);
}

/** The bytes that one escape stands for, one per character. An unknown escape stands for itself. */
export function escapeBytes(escape: string): string {
  const letter = escape.charAt(1);
  if (letter >= "0" && letter <= "7") return String.fromCharCode(parseInt(escape.slice(1), 8));
  if (letter === "x") return String.fromCharCode(parseInt(escape.slice(2), 16));
  if (letter === "u" || letter === "U") return utf8Bytes(String.fromCodePoint(parseInt(escape.slice(2), 16)));
  return NAMED_ESCAPES.get(escape) ?? escape;
}

/** The value of a literal as bytes, one per character. */
export function stringBytes(literal: StringLiteral): string {
  const { prefix, body } = stringParts(literal);
  const bytes = utf8Bytes(body);
  return prefix.includes("r") || !bytes.includes("\\") ? bytes : bytes.replace(ESCAPE, escapeBytes);
}

/** The value of a literal as text. */
export function stringValue(literal: StringLiteral): string {
  const { prefix, body } = stringParts(literal);
  return prefix.includes("r") || !body.includes("\\") ? body : Buffer.from(stringBytes(literal), "latin1").toString();
}
