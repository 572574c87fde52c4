import { badCharacter, refuseConflictMarker } from "./bad-character.js";
import { numberEnd, stringEnd, wordEnd } from "./literal-scanner.js";
import { MAX_NESTING, nestedTooDeeply, StarlarkSyntaxError } from "./syntax-error.js";
import { isClosing, isOpening, KEYWORDS, PUNCTUATION, type Token } from "./token.js";
import type { Comment } from "./tree.js";

export interface Scan {
  readonly tokens: readonly Token[];
  readonly comments: readonly Comment[];
}

/**
 * Cuts the text into tokens and comments, and checks what tree-sitter lets pass in silence: indentation, line ends,
 * literals and the depth of nesting.
 */
export function scan(text: string): Scan {
  return new Scanner(text).run();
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
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };
const STRING_PREFIXES = new Set(["r", "b", "rb"]);
/** Punctuation that never begins a longer operator, by character code. */
const SINGLE_CHARACTERS = Array.from({ length: 128 }, (_, code) =>
  "()[]{},;:.~".includes(String.fromCharCode(code)) ? PUNCTUATION.get(String.fromCharCode(code)) : undefined,
);

class Scanner {
  private readonly tokens: Token[] = [];
  private readonly comments: Comment[] = [];
  private readonly openBrackets: Token[] = [];
  private readonly indents = [0];
  private at = 0;
  private line = 1;
  /** Where the current statement's line starts, until its first token is found; otherwise -1. */
  private freshLine = 0;
  /** How many lines have ended, without a backslash, since the latest token or comment. */
  private lineEnds = 0;

  constructor(private readonly text: string) {}

  run(): Scan {
    const { text } = this;
    while (this.at < text.length) {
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
    const unclosed = this.openBrackets.at(-1);
    if (unclosed) throw new StarlarkSyntaxError(`This \`${unclosed.text}\` is never closed.`, unclosed.start);
    if (this.freshLine < 0) this.layout("newline");
    this.indentTo(0);
    this.layout("end");
    return { tokens: this.tokens, comments: this.comments };
  }

  private token(unit: number): void {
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
    const token = this.push(kind, kind);
    if (isOpening(kind)) {
      if (this.openBrackets.push(token) > MAX_NESTING) throw nestedTooDeeply(at);
    } else if (isClosing(kind)) {
      const opening = this.openBrackets.pop();
      if (!opening) throw new StarlarkSyntaxError(`This \`${kind}\` has no opening bracket.`, at);
      if (CLOSERS[opening.kind] !== kind) {
        const message = `This \`${kind}\` does not match the \`${opening.kind}\` on line ${opening.line}.`;
        throw new StarlarkSyntaxError(message, at);
      }
    }
  }

  private push(kind: string, text: string): Token {
    const { at: start, line } = this;
    const token = { kind, text, start, end: start + text.length, line, endLine: line };
    this.tokens.push(token);
    this.at = token.end;
    this.lineEnds = 0;
    return token;
  }

  private layout(kind: string): void {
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

  private indentTo(width: number): void {
    const { indents } = this;
    if (width > (indents.at(-1) ?? 0)) {
      if (indents.push(width) > MAX_NESTING + 1) throw nestedTooDeeply(this.at);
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
    if (last?.endLine !== this.line) return this.openBrackets.length > 0 ? "leading" : "trailing";
    const endsHeader = last.kind === ":" && second?.kind === ")" && second.line === this.line;
    return isOpening(last.kind) || (endsHeader && third?.endLine !== this.line) ? "leading" : "trailing";
  }
}

function isDigit(unit: number): boolean {
  return unit >= 48 && unit <= 57;
}

function indentationAt(text: string, lineStart: number): number {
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
