import { catching } from "../../base/catching.js";
import { StarlarkSyntaxError } from "../syntax-error.js";
import type { Source } from "../text/source.js";
import type { Module, Span } from "../tree.js";
import { buildModule } from "./parse.js";
import { mayFollow } from "./token-order.js";
import { endsValue, HEADERS, isClosing, isLayout, isOpening, missingToken, type Token } from "./token.js";
import { TolerantScanner } from "./tolerant-scanner.js";

/** Each repair takes a pass over the file. After this many tokens in all, the file is cut off at the next fault. */
const MAX_REPAIRED_TOKENS = 30_000;
const MIN_REPAIRS = 3;

/**
 * A tree for any text, for an editor. What is missing or cannot be read becomes a hole: a `Name`, or the member of a
 * `Dot`, that is empty. The tree has no comments and does not say all that the text does, so it must never be printed.
 * @throws TooLargeError
 */
export function parseBroken({ text }: Source): Module {
  const first = new TolerantScanner(text, Infinity);
  let { tokens } = first.run();
  if (first.firstUnbalanced < Infinity) ({ tokens } = new TolerantScanner(text, first.firstUnbalanced).run());
  for (let repairs = 0; ; repairs++) {
    const result = catching(StarlarkSyntaxError, () => buildModule(text, tokens, []));
    if (!(result instanceof StarlarkSyntaxError)) return result;
    const { start } = result.span;
    const index = result.tokenIndex ?? tokens.findLastIndex((token) => token.start <= start && token.text !== "");
    const mayRepair = repairs < MIN_REPAIRS || (repairs < 50 && repairs * tokens.length < MAX_REPAIRED_TOKENS);
    tokens = mayRepair ? repair(tokens, Math.max(index, 0)) : cutBefore(tokens, index);
  }
}

/** The smallest change that gets past the token at `index`. */
function repair(tokens: readonly Token[], index: number): readonly Token[] {
  const [before = "newline", kind = "end", after] = [-1, 0, 1].map((step) => tokens[index + step]?.kind);
  const line = lineAround(tokens, index);
  if (tokens[index]?.text === "load" && tokens[index + 2]?.kind === "string") {
    const close = [3, 4].find((step) => tokens[index + step]?.kind === ")");
    if (close) return replace(tokens, index + 3, index + 3, [",", "string"]);
  }
  if (kind === "indent") return withoutBlock(tokens, index);
  if (kind === ":" && after === "newline" && tokens[index + 2]?.kind !== "indent")
    return replace(tokens, index + 1, index + 1, ["name"]);
  if (kind === "newline" && endsValue(before) && lacksColon(tokens.slice(line.start, index))) {
    const lacksParameters = tokens[index - 2]?.kind === "def";
    return replace(tokens, index, index, lacksParameters ? ["(", ")", ":"] : [":"]);
  }
  if (kind === "newline" && before === "else")
    return replace(tokens, index, index, index - 1 > line.start ? ["name"] : [":"]);
  const item = itemAround(tokens, index, line);
  if (!mayFollow(before, kind) && !isLayout(before)) {
    const filler = ["name", ...(item ? [","] : [])].find((each) => mayFollow(before, each) && mayFollow(each, kind));
    if (filler) return replace(tokens, index, index, [filler]);
  }
  const isHoleAlready = item && tokens.slice(item.start, item.end).every((token) => token.text === "");
  return item && !isHoleAlready ? replace(tokens, item.start, item.end, ["name"]) : withoutLine(tokens, line);
}

function bracketStep(kind = ""): number {
  return isOpening(kind) ? 1 : isClosing(kind) ? -1 : 0;
}

function lacksColon(line: readonly Token[]): boolean {
  let depth = 0;
  for (const { kind } of line) {
    depth += bracketStep(kind);
    if (kind === ":" && depth === 0) return false;
  }
  return HEADERS.has(line[0]?.kind ?? "");
}

/** Indexes of tokens. The line ends before its `newline`, and starts after the statements that a `;` has ended. */
function lineAround(tokens: readonly Token[], index: number): Span {
  let start = tokens.findLastIndex(({ kind }, at) => at < index && isLayout(kind)) + 1;
  for (let at = start, depth = 0; at < index - 1 && !HEADERS.has(tokens[start]?.kind ?? ""); at++) {
    depth += bracketStep(tokens[at]?.kind);
    if (depth === 0 && tokens[at]?.kind === ";") start = at + 1;
  }
  return { start, end: tokens.findIndex(({ kind }, at) => at >= index && isLayout(kind)) };
}

/** The innermost item between brackets and commas that holds a token, as indexes of tokens. */
function itemAround(tokens: readonly Token[], index: number, line: Span): Span | undefined {
  const edge = (from: number, step: 1 | -1): number | undefined => {
    for (let at = from, depth = 0; at >= line.start && at < line.end; at += step) {
      const kind = tokens[at]?.kind ?? "";
      depth += step * bracketStep(kind);
      if (depth < 0 || (depth === 0 && kind === ",")) return at;
    }
    return undefined;
  };
  const [before, end] = [edge(index - 1, -1), edge(index, 1)];
  return before === undefined || end === undefined ? undefined : { start: before + 1, end };
}

/** Puts a hole for a line. A block keeps a header, a function its name, and an assignment its target. */
function withoutLine(tokens: readonly Token[], { start, end }: Span): readonly Token[] {
  const [first, second] = [tokens[start]?.kind, tokens[start + 1]?.kind];
  const opensBlock = tokens[end + 1]?.kind === "indent";
  const canKeepTwo = tokens.slice(start + 2, end).some((token) => token.text !== "");
  if (canKeepTwo && first === "def" && second === "name") return replace(tokens, start + 2, end, ["(", ")", ":"]);
  if (canKeepTwo && first === "name" && second === "=" && !opensBlock) return replace(tokens, start + 2, end, ["name"]);
  return replace(tokens, start, end, opensBlock ? ["if", "name", ":"] : ["name"]);
}

/** Joins lines that are indented for no reason to the block around them. */
function withoutBlock(tokens: readonly Token[], indent: number): readonly Token[] {
  let dedent = indent;
  for (let depth = 1; depth > 0 && ++dedent < tokens.length;)
    depth += tokens[dedent]?.kind === "indent" ? 1 : tokens[dedent]?.kind === "dedent" ? -1 : 0;
  return tokens.filter((_, at) => at !== indent && at !== dedent);
}

/** Drops the top-level statement that holds a token, and all that follows. */
function cutBefore(tokens: readonly Token[], index: number): readonly Token[] {
  let [start, depth] = [0, 0];
  tokens.slice(0, Math.min(index, tokens.length - 2)).forEach(({ kind }, at) => {
    depth += kind === "indent" ? 1 : kind === "dedent" ? -1 : 0;
    if (depth === 0 && (kind === "dedent" || (kind === "newline" && tokens[at + 1]?.kind !== "indent"))) start = at + 1;
  });
  return replace(tokens, start, tokens.length, ["end"]);
}

/** Puts tokens without text for those from `start` up to `end`. They stand where the text before them ends. */
function replace(tokens: readonly Token[], start: number, end: number, kinds: readonly string[]): readonly Token[] {
  const previous = tokens[start - 1];
  const [at, line] =
    previous && start === end
      ? [previous.end, previous.endLine]
      : [tokens[start]?.start ?? 0, tokens[start]?.line ?? 1];
  const place = { start: at, end: at, line, endLine: line };
  return tokens.toSpliced(start, end - start, ...kinds.map((kind) => missingToken(kind, place)));
}
