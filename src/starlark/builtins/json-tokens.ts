import type { Budget } from "../budget.js";

const TOKEN = /"[^"\\]*(?:\\[^][^"\\]*)*"|[-\d][-+.eE\d]*|true|false|null|[^]?/y;

/** Cuts JSON into tokens. Whatever makes no sense is a token of one byte. */
export class JsonTokens {
  /** The token that is to be read next. It is empty at the end of the text. */
  token = "";
  /** Where it ends. */
  protected offset = 0;

  constructor(
    private readonly bytes: string,
    protected readonly budget: Budget,
  ) {
    this.advance();
  }

  advance(): void {
    const { bytes, offset } = this;
    let start = offset;
    while (start < bytes.length && isSpace(bytes.charAt(start))) start++;
    TOKEN.lastIndex = start;
    // Half of all tokens are punctuation, which needs no pattern.
    if (isPunctuation(bytes.charAt(start))) TOKEN.lastIndex++;
    else TOKEN.test(bytes);
    this.offset = TOKEN.lastIndex;
    this.token = bytes.slice(start, this.offset);
    this.budget.spend(4 + ((this.offset - offset) >> 4));
  }
}

function isSpace(byte: string): boolean {
  return byte === " " || byte === "\n" || byte === "\t" || byte === "\r";
}

function isPunctuation(byte: string): boolean {
  return byte === ":" || byte === "," || byte === "{" || byte === "}" || byte === "[" || byte === "]";
}
