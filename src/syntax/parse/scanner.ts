import { MAX_NESTING, mostPieces, nestedTooDeeply, tooLarge } from "../limits.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import type { Comment } from "../tree.js";
import { badCharacter, refuseConflictMarker } from "./bad-character.js";
import { numberEnd, stringEnd, wordEnd } from "./literal-scanner.js";
import { endsValue, isClosing, isOpening, KEYWORDS, PUNCTUATION, type Token } from "./token.js";

export interface Scan {
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
}

const TAB = 9;
const LINE_FEED = 10;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const HASH = 35;
const SINGLE_QUOTE = 39;
const DOT = 46;
const BACKSLASH = 92;
const TAB_STOP = 8;
export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const STRING_PREFIXES = new Set(["r", "b", "rb"]);
/** Punctuation that never begins a longer operator, by character code. */
const SINGLE_CHARACTERS = Array.from({ length: 128 }, (_, code) =>
  "()[]{},;:.~".includes(String.fromCharCode(code)) ? PUNCTUATION.get(String.fromCharCode(code)) : undefined,
);

/**
 * Cuts the text into tokens and comments, and checks what tree-sitter lets pass in silence: indentation, line ends,
 * literals and the depth of nesting.
 */
export class Scanner {
  protected readonly tokens: Token[] = [];
  protected readonly comments: Comment[] = [];
  protected readonly openBrackets: Token[] = [];
  protected readonly indents = [0];
  protected at = 0;
  protected line = 1;
  /** Where the current statement's line starts, until its first token is found; otherwise -1. */
  protected freshLine = 0;
  /** How many lines have ended, without a backslash, since the latest token or comment. */
  protected lineEnds = 0;

  /** How many prefix operators in a row have been read. Each nests the rest one deeper. */
  private signs = 0;

  constructor(protected readonly text: string) {}

  run(): Scan {
    const { text, tokens, comments } = this;
    const limit = mostPieces(text.length);
    while (this.at < text.length) {
      if (tokens.length + comments.length + this.line > limit) throw tooLarge();
      const unit = text.charCodeAt(this.at);
      if (unit === SPACE || unit === TAB) {
        let at = this.at + 1;
        while (at < text.length && text.charCodeAt(at) === SPACE) at++;
        this.at = at;
      } else if (unit === LINE_FEED) {
        this.endLine();
      } else if (unit === HASH) {
        this.comment();
      } else if (unit === BACKSLASH && text.charCodeAt(this.at + 1) === LINE_FEED) {
        this.at += 2;
        this.line++;
      } else {
        this.token(unit);
      }
    }
    if (this.line > limit) throw tooLarge();
    this.finish();
    return { tokens, comments };
  }

  protected finish(): void {
    const unclosed = this.openBrackets.at(-1);
    if (unclosed) throw new StarlarkSyntaxError(`This \`${unclosed.text}\` is never closed.`, unclosed.start);
    if (this.freshLine < 0) this.layout("newline");
    this.indentTo(0);
    this.layout("end");
  }

  protected token(unit: number): void {
    const { text, at: start } = this;
    if (unit >= 60 && (unit <= 62 || unit === 124)) refuseConflictMarker(text, start);
    if (this.freshLine >= 0) this.indentTo(indentationAt(text, this.freshLine));
    this.freshLine = -1;
    if (unit === DOUBLE_QUOTE || unit === SINGLE_QUOTE) return this.string(start);
    if (isDigit(unit) || (unit === DOT && isDigit(text.charCodeAt(start + 1)))) {
      this.push("number", text.slice(start, numberEnd(text, start)));
      return;
    }
    const end = wordEnd(text, start);
    if (end === start) return this.punctuation(unit);
    const word = text.slice(start, end);
    const next = text.charCodeAt(end);
    if ((next === DOUBLE_QUOTE || next === SINGLE_QUOTE) && STRING_PREFIXES.has(word)) return this.string(end);
    this.push((word.length <= 8 && KEYWORDS.get(word)) || "name", word);
  }

  private string(quoteAt: number): void {
    const { at: start, line } = this;
    const end = stringEnd(this.text, start, quoteAt);
    const text = this.text.slice(start, end);
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.line++;
    this.tokens.push({ kind: "string", text, start, end, line, endLine: this.line });
    this.at = end;
    this.lineEnds = 0;
  }

  private punctuation(unit: number): void {
    const { text, at } = this;
    const kind =
      SINGLE_CHARACTERS[unit] ??
      (text.charCodeAt(at + 1) === SPACE
        ? undefined
        : (PUNCTUATION.get(text.slice(at, at + 3)) ?? PUNCTUATION.get(text.slice(at, at + 2)))) ??
      PUNCTUATION.get(text.charAt(at));
    if (kind === undefined) throw badCharacter(text, at);
    if (isClosing(kind)) return this.closeBracket(kind);
    if (!isOpening(kind)) return void this.push(kind, kind);
    if (this.openBrackets.length === MAX_NESTING) throw nestedTooDeeply(at);
    this.openBrackets.push(this.push(kind, kind));
  }

  protected closeBracket(kind: string): void {
    const opening = this.openBrackets.pop();
    if (!opening) throw new StarlarkSyntaxError(`This \`${kind}\` has no opening bracket.`, this.at);
    if (CLOSERS[opening.kind] !== kind) {
      const message = `This \`${kind}\` does not match the \`${opening.kind}\` on line ${opening.line}.`;
      throw new StarlarkSyntaxError(message, this.at);
    }
    this.push(kind, kind);
  }

  private push(kind: string, text: string): Token {
    const { at: start, line } = this;
    const isSign = kind === "-" || kind === "+" || kind === "~" || kind === "not";
    this.signs = isSign && !endsValue(this.tokens.at(-1)?.kind) ? this.signs + 1 : 0;
    if (this.signs > MAX_NESTING) throw nestedTooDeeply(start);
    const token = { kind, text, start, end: start + text.length, line, endLine: line };
    this.tokens.push(token);
    this.at = token.end;
    this.lineEnds = 0;
    return token;
  }

  protected layout(kind: string): void {
    this.tokens.push({ kind, text: "", start: this.at, end: this.at, line: this.line, endLine: this.line });
  }

  private endLine(): void {
    const outsideBrackets = this.openBrackets.length === 0;
    if (outsideBrackets && this.freshLine < 0) this.layout("newline");
    this.at++;
    this.line++;
    this.lineEnds++;
    if (outsideBrackets) this.freshLine = this.at;
  }

  protected indentTo(width: number): void {
    const { indents } = this;
    if (width > (indents.at(-1) ?? 0)) {
      if (indents.length > MAX_NESTING) throw nestedTooDeeply(this.at);
      indents.push(width);
      this.layout("indent");
    }
    while (width < (indents.at(-1) ?? 0)) {
      indents.pop();
      this.layout("dedent");
    }
    if (width !== indents.at(-1)) {
      throw new StarlarkSyntaxError("The indentation of this line matches no enclosing block.", this.at);
    }
  }

  private comment(): void {
    const { at: start, line } = this;
    // A backslash that only a comment follows continues nothing, so the statement ended on its own line.
    if (this.freshLine < 0 && this.openBrackets.length === 0 && this.tokens.at(-1)?.endLine !== line) {
      this.layout("newline");
      this.freshLine = start;
    }
    const lineFeed = this.text.indexOf("\n", start);
    const end = lineFeed < 0 ? this.text.length : lineFeed;
    const blankAbove = this.openBrackets.length > 0 && this.lineEnds > 1;
    const text = withoutTrailingSpace(this.text.slice(start, end));
    this.comments.push({ start, end, text, line, placement: this.placement(), blankAbove, owner: undefined });
    this.at = end;
    this.lineEnds = 0;
  }

  /** lucicfg takes a comment behind an opening bracket, or behind a line of just `):`, to describe what follows. */
  private placement(): Comment["placement"] {
    if (this.freshLine >= 0) return "line";
    const [third, second, last] = [this.tokens.at(-3), this.tokens.at(-2), this.tokens.at(-1)];
    if (last?.endLine !== this.line) return "leading";
    const endsHeader = last.kind === ":" && second?.kind === ")" && second.line === this.line;
    return isOpening(last.kind) || (endsHeader && third?.endLine !== this.line) ? "leading" : "trailing";
  }
}

function isDigit(unit: number): boolean {
  return unit >= 48 && unit <= 57;
}

export function indentationAt(text: string, lineStart: number): number {
  let width = 0;
  for (let at = lineStart; ; at++) {
    const unit = text.charCodeAt(at);
    if (unit === SPACE) width++;
    else if (unit === TAB) width += TAB_STOP - (width % TAB_STOP);
    else return width;
  }
}

/** Unicode's white space is not JavaScript's, which has U+FEFF and lacks U+0085. */
function withoutTrailingSpace(text: string): string {
  let end = text.length;
  const last = text.charCodeAt(end - 1);
  if (last > SPACE && last < 128) return text;
  while (/\p{White_Space}/u.test(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
