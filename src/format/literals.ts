import { ESCAPE, escapeBytes, isBytes, stringBytes, stringParts } from "../syntax/strings.js";
import type { StringLiteral } from "../syntax/tree.js";

/** `0755` becomes `0o755`; every other number keeps its spelling. */
export function formatNumber(text: string): string {
  return /^0\d+$/.test(text) ? `0o${text.slice(1)}` : text;
}

export function formatString(literal: StringLiteral): string {
  const { text } = literal;
  if ((text.startsWith('"') && !text.includes("\\")) || isBytes(literal)) return text;
  const { prefix, quote, body } = stringParts(literal);
  const doubleQuote = '"'.repeat(quote.length);
  if (prefix === "r") return body.includes('"') ? text : `r${doubleQuote}${body}${doubleQuote}`;
  if (quote === "'" && !/["\0-\x1f]|\\[^nrt]/.test(body)) return `"${body}"`;
  const keepsQuotes = quote === doubleQuote || stringBytes(literal).includes('"');
  return keepsQuotes && hasOnlyKnownEscapes(body) ? text : reencode(body, doubleQuote);
}

/** A symbol of a load is always written in plain double quotes. */
export function formatSymbol(literal: StringLiteral): string {
  if (/^"\w+"$/.test(literal.text)) return literal.text;
  const { prefix, body } = stringParts(literal);
  return reencode(prefix === "r" ? body.replaceAll("\\", "\\\\") : body, '"');
}

function hasOnlyKnownEscapes(body: string): boolean {
  return (body.match(/\\[^]/g) ?? []).every((escape) => /^\\[\d\nabfnrtuUvx'"\\]/.test(escape));
}

const ESCAPE_OR_CONTROL = new RegExp(`${ESCAPE.source}|[\\0-\\x1f]`, "g");
const CONTROL_LETTERS = "abtnvfr";

/** Spells the value of `body` afresh. Unlike lucicfg, leaves non-ASCII text and its `\u` escapes as they are. */
function reencode(body: string, quote: string): string {
  const isTriple = quote.length === 3;
  const encoded = body.replace(ESCAPE_OR_CONTROL, (piece) => {
    const bytes = piece.length === 1 ? piece : escapeBytes(piece);
    const isUnknown = piece.length > 1 && bytes === piece;
    if (isUnknown && piece.charCodeAt(1) >= 0x80) return `\\${piece}`;
    if (!isUnknown && bytes.length > 1) return piece;
    return Array.from(bytes, (byte) => encodeByte(byte, isTriple)).join("");
  });
  const escaped = encoded.replace(/"+/g, (run: string, at: number) => {
    const bare = isTriple && at + run.length < encoded.length ? Math.min(2, run.length) : 0;
    return '\\"'.repeat(run.length - bare) + '"'.repeat(bare);
  });
  return `${quote}${escaped}${quote}`;
}

function encodeByte(byte: string, isTriple: boolean): string {
  const code = byte.charCodeAt(0);
  if (byte === "\\") return "\\\\";
  if (byte === "\n" && isTriple) return byte;
  if (code >= 7 && code <= 13) return `\\${CONTROL_LETTERS.charAt(code - 7)}`;
  return code < 0x20 || code >= 0x80 ? `\\${code.toString(8).padStart(3, "0")}` : byte;
}
