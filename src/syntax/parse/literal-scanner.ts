import { StarlarkSyntaxError } from "../syntax-error.js";
import { KEYWORDS } from "./token.js";

const BACKSLASH = 92;
const LINE_FEED = 10;
const NUMBER = /0[xX][\da-fA-F]+|0[oO][0-7]+|0[bB][01]+|(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/y;
const CHECKED_ESCAPE = /\\(?:x([\da-fA-F]{2})?|u([\da-fA-F]{4})?|U([\da-fA-F]{8})?|([0-7]{1,3}))/y;

/** Where the run of letters, digits and underscores at `start` ends. */
export function wordEnd(text: string, start: number): number {
  for (let at = start; ;) {
    const unit = text.charCodeAt(at);
    if ((unit >= 97 && unit <= 122) || unit === 95 || (unit >= 65 && unit <= 90) || (unit >= 48 && unit <= 57)) {
      at++;
    } else if (unit >= 128) {
      const [character] = /^[\p{L}\p{M}\p{N}]/u.exec(text.slice(at, at + 2)) ?? [];
      if (!character) return at;
      at += character.length;
    } else {
      return at;
    }
  }
}

export function numberEnd(text: string, start: number): number {
  NUMBER.lastIndex = start;
  NUMBER.test(text);
  const end = NUMBER.lastIndex;
  const attached = wordEnd(text, end);
  if (attached > end && !KEYWORDS.has(text.slice(end, attached))) {
    throw new StarlarkSyntaxError(`\`${text.slice(start, attached)}\` is not a number in Starlark.`, start, attached);
  }
  const spelling = text.slice(start, end);
  if (/^0\d+$/.test(spelling) && /[89]/.test(spelling)) {
    throw new StarlarkSyntaxError(`\`${spelling}\` is not an octal number. Remove the leading zero.`, start, end);
  }
  return end;
}

/** Where the string literal that begins at `start`, and whose first quote is at `quoteAt`, ends. */
export function stringEnd(text: string, start: number, quoteAt: number): number {
  const quote = text.charCodeAt(quoteAt);
  const triple = text.charCodeAt(quoteAt + 1) === quote && text.charCodeAt(quoteAt + 2) === quote;
  const raw = quoteAt > start && text.slice(start, quoteAt).includes("r");
  const bodyStart = quoteAt + (triple ? 3 : 1);
  for (let at = bodyStart; at < text.length; at++) {
    const unit = text.charCodeAt(at);
    if (unit === quote) {
      if (!triple) return at + 1;
      if (text.charCodeAt(at + 1) === quote && text.charCodeAt(at + 2) === quote) return at + 3;
    } else if (unit === BACKSLASH) {
      if (!raw) checkEscape(text, at);
      at++;
    } else if (unit === LINE_FEED && !triple) {
      break;
    }
  }
  const closing = text.slice(quoteAt, bodyStart);
  const where = triple ? "" : " on the same line";
  throw new StarlarkSyntaxError(`This string is never closed. It needs \`${closing}\`${where}.`, start, bodyStart);
}

function checkEscape(text: string, at: number): void {
  CHECKED_ESCAPE.lastIndex = at;
  const match = CHECKED_ESCAPE.exec(text);
  if (!match) return;
  const [escape, byte, short, long, octal] = match;
  const problem = octal === undefined ? hexProblem(escape, byte ?? short ?? long) : octalProblem(octal);
  if (problem) throw new StarlarkSyntaxError(`The escape \`${escape}\` ${problem}.`, at, at + escape.length);
}

function octalProblem(digits: string): string | undefined {
  return parseInt(digits, 8) > 255 ? "is above `\\377`, the largest byte" : undefined;
}

function hexProblem(escape: string, digits: string | undefined): string | undefined {
  if (digits === undefined) {
    const count = escape === "\\x" ? 2 : escape === "\\u" ? 4 : 8;
    return `needs ${count} hexadecimal digits. For a plain backslash write \`\\\\\``;
  }
  const value = parseInt(digits, 16);
  return value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff) ? "is not a Unicode character" : undefined;
}
