import { StarlarkSyntaxError } from "../syntax-error.js";
import { ASSIGNMENT_OPERATORS, endsValue, KEYWORDS, type Token } from "./token.js";

/** Python statements, by their first word, and what Starlark offers instead. */
const PYTHON_STATEMENTS: ReadonlyMap<string, string> = new Map([
  ["while", "Starlark has no `while`. Use a `for` loop over `range(...)`."],
  ["class", "Starlark has no `class`. Use `struct(...)` and functions."],
  ["import", "Starlark has no `import`. Use `load(...)`."],
  ["from", "Starlark has no `from ... import`. Use `load(...)`."],
  ["try", "Starlark has no `try`: every error ends the program."],
  ["except", "Starlark has no `except`: every error ends the program."],
  ["finally", "Starlark has no `finally`."],
  ["raise", "Starlark has no `raise`. Call `fail(...)`."],
  ["assert", "Starlark has no `assert` statement. Use `if` and `fail(...)`."],
  ["del", "Starlark has no `del`. Use `.pop(...)`."],
  ["print", "`print` is a function in Starlark. Write `print(...)`."],
  ...["with", "match", "async", "await", "global", "nonlocal", "yield"].map((word): [string, string] => [
    word,
    `Starlark has no \`${word}\`.`,
  ]),
]);

const PAIRS: ReadonlyMap<string, string> = new Map([
  ["string string", "Starlark does not join adjacent strings. Put `+` or a comma between them."],
  ["else if", "Write `elif` in place of `else if`."],
  [", ,", "There is an extra comma here."],
  ["( ,", "There is an extra comma here."],
  ["[ ,", "There is an extra comma here."],
  ["{ ,", "There is an extra comma here."],
  [", newline", "A tuple without parentheses cannot end in a comma."],
  [": =", "Starlark has no `:=`."],
  ["< >", "Starlark has no `<>`. Write `!=`."],
  ["& &", "Starlark has no `&&`. Write `and`."],
  ["| |", "Starlark has no `||`. Write `or`."],
  [", =", "A tuple without parentheses cannot end in a comma."],
  [", /", "Starlark has no `/` for positional-only parameters."],
]);

const ALONE: ReadonlyMap<string, string> = new Map([
  ["is", "Starlark has no `is`. Compare with `==` or `!=`."],
  ["**", "Starlark has no `**` operator, and unpacks with `**` only in calls and parameter lists."],
  ["indent", "This line is indented, but the line above opens no block."],
  ["load", "`load` is a statement of its own. It cannot be used as a name or inside an expression."],
]);

/** The error for a token that cannot stand where it does, with the likeliest cause. */
export function unexpected(tokens: readonly Token[], index: number, cause?: string): StarlarkSyntaxError {
  const token = tokens[index] ?? tokens.at(-1);
  if (!token) return new StarlarkSyntaxError("The text ends too early.", 0, 0);
  const previous = tokens[index - 1];
  for (const word of [firstOfStatement(tokens, index), token.kind === "name" ? previous : undefined]) {
    const python = word?.kind === "name" && PYTHON_STATEMENTS.get(word.text);
    if (python) return new StarlarkSyntaxError(python, word.start, word.end, index);
  }
  const message =
    cause ?? PAIRS.get(`${previous?.kind} ${token.kind}`) ?? ALONE.get(token.kind) ?? guess(previous, token);
  const at = token.kind === "newline" && previous ? previous : token;
  return new StarlarkSyntaxError(message, at.start, at.line === at.endLine ? at.end : at.start + 1, index);
}

/** The first token of the statement, unless the second shows that it is used as an ordinary name. */
function firstOfStatement(tokens: readonly Token[], index: number): Token | undefined {
  const first = tokens.findLastIndex((token, at) => at < index && (token.text === "" || token.kind === ";")) + 1;
  const second = tokens[first + 1]?.kind ?? "";
  const isCall = second === "(" && tokens[index]?.kind !== ":";
  return second === "." || isCall || ASSIGNMENT_OPERATORS.has(second) ? undefined : tokens[first];
}

function guess(previous: Token | undefined, token: Token): string {
  if (previous?.kind === "name" && token.kind === "string" && previous.end === token.start) {
    const advice = /^r?fr?$/i.test(previous.text) ? " Use `%` or `.format(...)`." : "";
    return `Starlark has no \`${previous.text}\` prefix for strings.${advice}`;
  }
  if (previous?.kind === "." && KEYWORDS.has(token.kind)) return `\`${token.text}\` is reserved and cannot be a name.`;
  if (token.kind === "=" && previous && KEYWORDS.has(previous.kind)) {
    return `\`${previous.text}\` is reserved and cannot be a name.`;
  }
  if (token.kind === "." && previous && !endsValue(previous.kind))
    return "A `.` needs a value before it, and Starlark has no `...`.";
  if (token.kind === "*") return "Starlark unpacks with `*` only in calls and parameter lists.";
  if ((token.kind === "not" || token.kind === "lambda") && previous && !endsValue(previous.kind)) {
    return `Put this \`${token.kind}\` expression in parentheses.`;
  }
  if (!previous || previous.text === "") return `A statement cannot start with ${describe(token)}.`;
  if (token.kind === "newline") return `The line ends too early, after ${describe(previous)}.`;
  if (endsValue(previous.kind) && ["name", "number", "string", "{"].includes(token.kind)) {
    return `A comma or an operator is missing before ${describe(token)}.`;
  }
  return `Starlark does not allow ${describe(token)} after ${describe(previous)} here.`;
}

function describe(token: Token): string {
  if (token.kind === "string" || token.kind === "number") return `a ${token.kind}`;
  return token.text === "" ? "the end of the block" : `\`${token.text}\``;
}
