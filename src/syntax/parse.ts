import { unexpected } from "./causes.js";
import { attachInlineComments } from "./inline-comments.js";
import { placeLineComments } from "./line-comments.js";
import { maskPhrases } from "./mask.js";
import { readLines } from "./read-statement.js";
import { Reader } from "./reader.js";
import { scan } from "./scanner.js";
import type { Source } from "./source.js";
import { StarlarkSyntaxError } from "./syntax-error.js";
import { checkTokenOrder } from "./token-order.js";
import type { Token } from "./token.js";
import { errorOffset, outlinesOf } from "./tree-sitter.js";
import type { Module } from "./tree.js";

/** Parses Starlark. Returns the error, and does not throw it, if the text is something else. */
export function parse(source: Source): Module | StarlarkSyntaxError {
  if (source.flaw) return new StarlarkSyntaxError(source.flaw.message, source.flaw.offset);
  try {
    return parseText(source.text);
  } catch (error) {
    if (error instanceof StarlarkSyntaxError) return error;
    throw error;
  }
}

function parseText(text: string): Module {
  const { tokens, comments } = scan(text);
  checkTokenOrder(tokens);
  const phrases = maskPhrases(tokens);
  const outlines = outlinesOf(phrases);
  if (!outlines) throw firstError(tokens, phrases);
  const body = readLines(new Reader(tokens, outlines), "end");
  placeLineComments(text, body, comments);
  attachInlineComments(body, comments);
  return { body, comments };
}

/** tree-sitter may blame a good phrase for a bad one that follows, so each is tried alone. */
function firstError(tokens: readonly Token[], phrases: readonly string[]): Error {
  const bad = [...new Set(phrases)].find((phrase) => errorOffset(phrase) !== undefined) ?? "";
  const [badIndex, badOffset = 0] = [phrases.indexOf(bad), errorOffset(bad)];
  let culprit = 0;
  let isFound = false;
  maskPhrases(tokens, (index, phrase, offset) => {
    if (isFound || phrase !== badIndex) return;
    culprit = index;
    isFound = offset >= badOffset - 1;
  });
  while (tokens[culprit]?.kind === "indent" || tokens[culprit]?.kind === "dedent") culprit++;
  return unexpected(tokens, culprit, likelyCause(tokens, culprit));
}

function likelyCause(tokens: readonly Token[], index: number): string {
  const nearby = tokens.slice(index, index + 4).map((token) => token.kind);
  if (nearby.includes("if")) return "A conditional expression needs both `if` and `else`.";
  if (nearby.includes("=")) return "`=` can only follow the name of an argument here. A dict entry is `key: value`.";
  if (nearby.includes(":")) return "A `:` is out of place here. Inside brackets it belongs to a dict entry or a slice.";
  return "This is not a valid expression. Check the commas, colons and brackets around it.";
}
