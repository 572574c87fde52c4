import { interned } from "../../base/interned.js";

export interface Token {
  /**
   * The spelling of a keyword or operator, or one of `name`, `number`, `string`, and the layout tokens `newline`,
   * `indent`, `dedent` and `end`.
   */
  readonly kind: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly line: number;
  readonly endLine: number;
}

/** Each keyword maps to itself: comparing kinds is quick only when both sides are the same string object. */
export const KEYWORDS: ReadonlyMap<string, string> = canonical(
  ..."and break continue def elif else for if in is lambda load not or pass return".split(" "),
);

export const ASSIGNMENT_OPERATORS: ReadonlySet<string> = new Set("= += -= *= /= //= %= |= &= ^= <<= >>=".split(" "));

export const BINARY_OPERATORS: ReadonlySet<string> = new Set(
  "or and in < > <= >= == != | ^ & << >> + - * / // %".split(" "),
);

export const PUNCTUATION: ReadonlyMap<string, string> = canonical(
  ..."( ) [ ] { } , ; : . -> ~ ** < > <= >= == != | ^ & << >> + - * / // %".split(" "),
  ...ASSIGNMENT_OPERATORS,
);

export const HEADERS: ReadonlySet<string> = new Set(["def", "for", "if", "elif", "else"]);
export const KEYWORD_STATEMENTS: ReadonlySet<string> = new Set(["return", "pass", "break", "continue"]);

function canonical(...words: string[]): Map<string, string> {
  return new Map(words.map(interned).map((word) => [word, word]));
}

/** A token that a broken text lacks. */
export function missingToken(kind: string, place: Omit<Token, "kind" | "text">): Token {
  return { kind, text: "", ...place };
}

export function isLayout(kind: string): boolean {
  return kind === "newline" || kind === "indent" || kind === "dedent" || kind === "end";
}

/** Whether a value can end with this kind of token. */
export function endsValue(kind: string | undefined): boolean {
  return kind === "name" || kind === "string" || kind === "number" || kind === ")" || kind === "]" || kind === "}";
}

export function isOpening(kind: string): boolean {
  return kind === "(" || kind === "[" || kind === "{";
}

export function isClosing(kind: string): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}
