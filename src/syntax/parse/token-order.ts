import { unexpected } from "./causes.js";
import { ASSIGNMENT_OPERATORS, BINARY_OPERATORS, HEADERS, isLayout, type Token } from "./token.js";

const PRIMARY = ["name", "number", "string", "(", "[", "{"];
const OPERAND = [...PRIMARY, "-", "+", "~"];
const VALUE = [...OPERAND, "not", "lambda"];
const SIMPLE_STATEMENT = [...VALUE, "return", "pass", "break", "continue", "load"];
const STATEMENT = [...SIMPLE_STATEMENT, "def", "for", "if"];
const AFTER_LINE = [...STATEMENT, "indent", "dedent", "end", "elif", "else"];
const AFTER_VALUE = [
  ...BINARY_OPERATORS,
  ...ASSIGNMENT_OPERATORS,
  ..."not if else for . ( [ ) ] } , : ; -> newline".split(" "),
];

/** For each kind of token, the kinds that can come next anywhere in Starlark. */
const FOLLOWERS: ReadonlyMap<string, ReadonlySet<string>> = new Map([
  ...followers([...BINARY_OPERATORS, "~", "**"], OPERAND),
  ...followers([...ASSIGNMENT_OPERATORS, "and", "or", "in", "if", "elif", "->", "**"], VALUE),
  ...followers(["name", "number", "string", ")", "]", "}"], AFTER_VALUE),
  ...followers(["pass", "break", "continue"], [";", "newline"]),
  ...followers(["newline", "dedent"], AFTER_LINE),
  ...followers(["indent"], STATEMENT),
  ...followers([".", "def"], ["name"]),
  ...followers(["load"], ["("]),
  ...followers(["for"], PRIMARY),
  ...followers(["return"], [...VALUE, ";", "newline"]),
  ...followers(["not"], [...VALUE, "in"]),
  ...followers(["else"], [...VALUE, ":"]),
  ...followers(["lambda"], ["name", "*", "**", ":"]),
  ...followers(["*"], [...VALUE, ",", ")", ":"]),
  ...followers(["("], [...VALUE, "*", "**", ")"]),
  ...followers(["["], [...VALUE, ":", "]"]),
  ...followers(["{"], [...VALUE, "}"]),
  ...followers([","], [...VALUE, "*", "**", ")", "]", "}", ":"]),
  ...followers([":"], [...SIMPLE_STATEMENT, ":", "]", "newline"]),
  ...followers([";"], [...SIMPLE_STATEMENT, "newline"]),
]);

function followers(kinds: readonly string[], next: readonly string[]): [string, ReadonlySet<string>][] {
  const set = new Set(next);
  return kinds.map((kind) => [kind, set]);
}

export function mayFollow(previous: string, kind: string): boolean {
  return FOLLOWERS.get(previous)?.has(kind) ?? false;
}

/** Names the cause of a failed parse where it is two neighbours that no program has, or a block's header or body. */
export function checkTokenOrder(tokens: readonly Token[]): void {
  let previous = "newline";
  let opensBlock = false;
  /** The keyword that starts the line, until its colon is found. */
  let header: string | undefined;
  tokens.forEach(({ kind }, index) => {
    if (kind === "newline" && header) throw unexpected(tokens, index, `This \`${header}\` line must end in \`:\`.`);
    if (!mayFollow(previous, kind)) throw unexpected(tokens, index);
    if (kind === ":") header = undefined;
    else if (isLayout(previous) && HEADERS.has(kind)) header = kind;
    if (opensBlock && kind !== "indent") {
      throw unexpected(tokens, index - 2, "This `:` opens a block, so an indented statement must follow.");
    }
    if (kind === "indent" && !opensBlock) throw unexpected(tokens, index);
    opensBlock = kind === "newline" && previous === ":";
    previous = kind;
  });
}
