import { compareBytewise } from "../base/order.js";
import { commentsAt } from "../syntax/comments/comments.js";
import { localName } from "../syntax/shapes.js";
import { stringValue } from "../syntax/strings.js";
import type { Comment, LoadItem } from "../syntax/tree.js";

/** The items as they are printed: plain symbols, then aliases, each by local name. */
export function orderLoadItems(items: readonly LoadItem[]): LoadItem[] {
  return items
    .map(withoutRedundantAlias)
    .sort(
      (a, b) =>
        Number(a.alias !== undefined) - Number(b.alias !== undefined) || compareBytewise(localName(a), localName(b)),
    );
}

/** Turns `a = "a"` into `"a"`. The item takes over the comments of its parts. */
function withoutRedundantAlias(item: LoadItem): LoadItem {
  const { alias, symbol } = item;
  if (alias?.name !== stringValue(symbol)) return item;
  const all = (place: "before" | "trailing"): Comment[] =>
    [alias, item, symbol].flatMap((part) => commentsAt(part, place));
  const comments = { before: all("before"), trailing: all("trailing"), after: [], closing: [] };
  return { ...item, alias: undefined, symbol: { ...symbol, comments: undefined }, comments };
}

/** The order of neighbouring loads that `out-of-order-load` wants. */
export function compareModuleStrings(a: string, b: string): number {
  const first = sortKey(a);
  const second = sortKey(b);
  return (
    first.rank - second.rank || compareBytewise(first.prefix, second.prefix) || compareBytewise(first.rest, second.rest)
  );
}

/** Other packages come first, and within each group the strings with a Bazel package before a colon. */
function sortKey(text: string): { rank: number; prefix: string; rest: string } {
  const colon = text.indexOf(":");
  return {
    rank: (text.startsWith("@") ? 0 : 2) + (colon > 0 ? 0 : 1),
    prefix: text.slice(0, Math.max(colon, 0)),
    rest: text.slice(colon + 1),
  };
}
