import { catching } from "../../base/catching.js";
import { attachInlineComments } from "../comments/inline-comments.js";
import { placeLineComments } from "../comments/line-comments.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import type { Source } from "../text/source.js";
import type { Comment, Module } from "../tree.js";
import { diagnose } from "./diagnose.js";
import { mask } from "./mask.js";
import { readStatements } from "./read-statement.js";
import { Reader } from "./reader.js";
import { Scanner } from "./scanner.js";
import type { Token } from "./token.js";
import type { Outline } from "./tree-sitter/outline.js";
import { treeSitter } from "./tree-sitter/parser.js";

export interface Parsed {
  readonly source: Source;
  readonly module: Module;
}

/** Calls tree-sitter, or gives what that has made of the same text before. */
type OutlineSource = (make: () => Outline) => Outline;

/** @throws StarlarkSyntaxError, TooLargeError */
export function parse({ text, flaw }: Source, outlineOf?: OutlineSource): Module {
  if (flaw) throw new StarlarkSyntaxError(flaw.message, flaw.offset);
  const { tokens, comments } = new Scanner(text).run();
  return buildModule(text, tokens, comments, outlineOf);
}

/** The tree, or undefined if the text is not Starlark. @throws TooLargeError */
export function parseIfValid(source: Source): Module | undefined {
  const module = catching(StarlarkSyntaxError, () => parse(source));
  return module instanceof StarlarkSyntaxError ? undefined : module;
}

/** @throws StarlarkSyntaxError */
export function buildModule(
  text: string,
  tokens: readonly Token[],
  comments: readonly Comment[],
  outlineOf: OutlineSource = (make) => make(),
): Module {
  const outline = outlineOf(() => treeSitter().outline(mask(tokens)));
  const reader = new Reader(tokens, outline);
  const body = catching(StarlarkSyntaxError, () => readStatements(reader, reader.expectNode("module"), "end"));
  if (body instanceof StarlarkSyntaxError || outline.hasError)
    throw diagnose(tokens, body instanceof StarlarkSyntaxError ? body : reader.error(), outline.hasError);
  placeLineComments(text, body, comments);
  attachInlineComments(body, comments);
  return { body, comments };
}
