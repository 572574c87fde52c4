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
import { treeSitter } from "./tree-sitter/parser.js";

export interface Parsed {
  readonly source: Source;
  readonly module: Module;
}

/** The latest trees by their text, oldest first. A file is wanted by its own checks, by those that load it, and to be run. */
const recent = new Map<string, Module>();
let [recentLength, maxRecentLength] = [0, 500_000];

/** Keeps the trees of this much text, for a process that asks for the same files again and again. */
export function keepTreesOf(length: number): void {
  maxRecentLength = length;
}

/** The trees that have been asked for since `dropIdleTrees` last dropped any. */
const used = new WeakSet<Module>();
let rounds = 0;
const ROUNDS_UNTIL_IDLE = 8;

/** For an editor, after each round of work: every keystroke leaves a text that nobody will ask for again. */
export function dropIdleTrees(): void {
  if (++rounds % ROUNDS_UNTIL_IDLE !== 0) return;
  for (const [text, module] of recent) {
    if (used.delete(module)) continue;
    recent.delete(text);
    recentLength -= text.length;
  }
}

/**
 * Parses Starlark. Nothing may change the tree, since the same text gives the same one again.
 * @throws StarlarkSyntaxError, TooLargeError
 */
export function parse({ text, flaw }: Source): Module {
  if (flaw) throw new StarlarkSyntaxError(flaw.message, flaw.offset);
  let module = recent.get(text);
  if (!module) {
    const { tokens, comments } = new Scanner(text).run();
    module = buildModule(text, tokens, comments);
    recentLength += text.length;
  }
  recent.delete(text);
  recent.set(text, module);
  used.add(module);
  for (const oldest of recent.keys()) {
    if (recentLength <= maxRecentLength) break;
    recent.delete(oldest);
    recentLength -= oldest.length;
  }
  return module;
}

/** The tree, or undefined if the text is not Starlark. @throws TooLargeError */
export function parseIfValid(source: Source): Module | undefined {
  const module = catching(StarlarkSyntaxError, () => parse(source));
  return module instanceof StarlarkSyntaxError ? undefined : module;
}

/** @throws StarlarkSyntaxError */
export function buildModule(text: string, tokens: readonly Token[], comments: readonly Comment[]): Module {
  const outline = treeSitter().outline(mask(tokens));
  const reader = new Reader(tokens, outline);
  const body = catching(StarlarkSyntaxError, () => readStatements(reader, reader.expectNode("module"), "end"));
  if (body instanceof StarlarkSyntaxError || outline.hasError)
    throw diagnose(tokens, body instanceof StarlarkSyntaxError ? body : reader.error(), outline.hasError);
  placeLineComments(text, body, comments);
  attachInlineComments(body, comments);
  return { body, comments };
}
