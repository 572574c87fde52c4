import { compareStrings } from "../base/order.js";
import { argumentRank, localName, unparenthesized } from "../syntax/shapes.js";
import { isBytes, stringBytes } from "../syntax/strings.js";
import type { Argument, Branch, Comment, Module, Node, StringLiteral } from "../syntax/tree.js";
import { childrenOf } from "../syntax/walk.js";
import { movableDocstring } from "./docstring.js";
import { isSortable, keepSortedMode } from "./keep-sorted.js";

export interface Difference {
  /** Where in the original text. */
  readonly offset: number;
  readonly problem: string;
}

/**
 * Checks that formatted text is the same program with the same comments. It shares no layout or ordering code with the
 * printer: it knows only which differences are allowed.
 */
export function findDifference(before: Module, after: Module, keywordsMayMove: boolean): Difference | undefined {
  return programDifference(before, after, keywordsMayMove) ?? commentDifference(before.comments, after.comments);
}

function commentDifference(before: readonly Comment[], after: readonly Comment[]): Difference | undefined {
  const counts = new Map<string, number>();
  for (const piece of after.flatMap(piecesOf)) counts.set(piece, (counts.get(piece) ?? 0) + 1);
  for (const comment of before) {
    for (const piece of piecesOf(comment)) {
      const count = counts.get(piece) ?? 0;
      if (count === 0) return { offset: comment.start, problem: "lose a comment" };
      counts.set(piece, count - 1);
    }
  }
  return [...counts.values()].some((count) => count > 0) ? { offset: 0, problem: "add a comment" } : undefined;
}

/** A trailing comment can come to stand behind a comment line, and the two are then read as one. */
function piecesOf({ text }: Comment): string[] {
  return text.slice(1).split("  #");
}

interface Pair {
  readonly original: Node;
  readonly formatted: Node;
  readonly holder: Node | undefined;
}

function programDifference(before: Module, after: Module, keywordsMayMove: boolean): Difference | undefined {
  const pending: Pair[] = [];
  const docstrings = new Set<Node | undefined>();
  const pair = (originals: readonly Node[], formatteds: readonly Node[], holder?: Node): boolean => {
    originals.forEach((original, index) =>
      pending.push({ original, formatted: formatteds[index] ?? original, holder }),
    );
    return originals.length === formatteds.length;
  };
  const problem = "change what the program means";
  if (!pair(before.body.statements, after.body.statements)) return { offset: 0, problem };
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [original, formatted] = [withoutParentheses(next.original), withoutParentheses(next.formatted)];
    if (original.kind === "Def") docstrings.add(movableDocstring(original));
    const leeway: Leeway = {
      keywordsMayMove,
      isDocstring: docstrings.has(original),
      isKeptSorted: original.kind === "List" && keepSortedMode(original, next.holder) !== undefined,
    };
    const isSame =
      original.kind === formatted.kind &&
      essence(original, leeway) === essence(formatted, leeway) &&
      pair(comparedParts(original, leeway), comparedParts(formatted, leeway), original);
    if (!isSame) return { offset: original.start, problem };
  }
  return undefined;
}

function withoutParentheses(node: Node): Node {
  return node.kind === "Parenthesized" ? unparenthesized(node) : node;
}

interface Leeway {
  readonly keywordsMayMove: boolean;
  readonly isDocstring: boolean;
  readonly isKeptSorted: boolean;
}

/** All that a node means, apart from its kind and its parts. */
function essence(node: Node, { isDocstring, isKeptSorted }: Leeway): string {
  switch (node.kind) {
    case "Name":
      return node.name;
    case "String":
      // Trimming a line can turn a final backslash into a line continuation, as it does in lucicfg.
      return isDocstring ? stringBytes(node).replace(/[ \n\\]/g, "") : stringEssence(node);
    case "Number":
      return node.text.replace(/^0o(?=\d+$)/, "0");
    case "Dot":
      return node.member;
    case "Unary":
    case "Binary":
    case "Assignment":
      return node.operator;
    case "StarArgument":
      return node.stars;
    case "KeywordStatement":
      return node.keyword;
    case "Parameter":
      return `${node.stars} ${!node.name} ${!node.annotation}`;
    case "Slice":
      return node.bounds.map((bound) => !bound).join();
    case "Load":
      return JSON.stringify(node.items.map((item) => `${localName(item)}=${stringBytes(item.symbol)}`).sort());
    case "List":
      return isKeptSorted ? JSON.stringify([...new Set(node.elements.filter(isSortable).map(stringBytes))].sort()) : "";
    default:
      return "";
  }
}

function stringEssence(literal: StringLiteral): string {
  return (isBytes(literal) ? "b" : "s") + stringBytes(literal);
}

function comparedParts(node: Node, { keywordsMayMove, isKeptSorted }: Leeway): readonly Node[] {
  switch (node.kind) {
    case "Load":
      return [node.module];
    case "List":
      return isKeptSorted ? node.elements.filter((element) => !isSortable(element)) : node.elements;
    case "Call": {
      const keyword = (each: Argument): string =>
        keywordsMayMove && each.kind === "KeywordArgument" ? each.keyword.name : "";
      const args = node.args.toSorted(
        (a, b) => argumentRank(a) - argumentRank(b) || compareStrings(keyword(a), keyword(b)),
      );
      return [node.callee, ...args];
    }
    case "If":
      return flattened(node.branches);
    case "Def":
    case "For":
    case "Branch":
      return childrenOf(node).filter((child) => child.kind !== "CommentGroup");
    default:
      return childrenOf(node);
  }
}

/** `else` with only an `if` in it means the same as `elif`. */
function flattened(branches: readonly Branch[]): readonly Branch[] {
  const last = branches.at(-1);
  const [only, second] = last?.body.statements ?? [];
  return last?.condition || second || only?.kind !== "If"
    ? branches
    : [...branches.slice(0, -1), ...flattened(only.branches)];
}
