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
export const KEYWORDS: ReadonlyMap<string, string> = interned(
  ..."and break continue def elif else for if in is lambda load not or pass return".split(" "),
);

export const ASSIGNMENT_OPERATORS: ReadonlySet<string> = new Set("= += -= *= /= //= %= |= &= ^= <<= >>=".split(" "));

export const BINARY_OPERATORS: ReadonlySet<string> = new Set(
  "or and in < > <= >= == != | ^ & << >> + - * / // %".split(" "),
);

export const PUNCTUATION: ReadonlyMap<string, string> = interned(
  ..."( ) [ ] { } , ; : . -> ~ ** < > <= >= == != | ^ & << >> + - * / // %".split(" "),
  ...ASSIGNMENT_OPERATORS,
);

/** Property keys are the engine's canonical copy of a string. */
function interned(...words: string[]): Map<string, string> {
  return new Map(Object.keys(Object.fromEntries(words.map((word) => [word, true]))).map((word) => [word, word]));
}

export function isOpening(kind: string): boolean {
  return kind === "(" || kind === "[" || kind === "{";
}

export function isClosing(kind: string): boolean {
  return kind === ")" || kind === "]" || kind === "}";
}
