import { compareStrings, utf8Bytes } from "../base/order.js";
import { argumentRank, dottedName } from "../syntax/shapes.js";
import type { Argument, Call, KeywordArgument } from "../syntax/tree.js";

/** The position of each entry of a `function_args_sort` list: `name` or `function.name`. */
export type ArgumentOrder = ReadonlyMap<string, number>;

export function argumentOrderOf(names: readonly string[]): ArgumentOrder {
  return new Map(names.map((name, position) => [name, position]));
}

/** What lucicfg calls a callee that is not a plain or dotted name. An entry of the list can use it. */
const COMPUTED_CALLEE = "<complex rule kind>";

/** The arguments as they are printed: keywords sorted if there is an order, then each kind in its place. */
export function orderArguments(call: Call, order: ArgumentOrder | undefined): readonly Argument[] {
  if (call.args.length < 2) return call.args;
  const args = order ? sortFinalKeywords(call, order) : call.args;
  return args.toSorted((a, b) => argumentRank(a) - argumentRank(b));
}

/** Only the keywords at the very end are sorted, so a call that ends in `**kwargs` is not. */
function sortFinalKeywords({ callee, args }: Call, order: ArgumentOrder): readonly Argument[] {
  const runStart = args.findLastIndex((each) => each.kind !== "KeywordArgument") + 1;
  if (args.length - runStart < 2) return args;
  const prefix = `${dottedName(callee) ?? COMPUTED_CALLEE}.`;
  const ranked = args
    .slice(runStart)
    .filter((each): each is KeywordArgument => each.kind === "KeywordArgument")
    .map((argument) => {
      const { name } = argument.keyword;
      return { argument, name: utf8Bytes(name), rank: order.get(prefix + name) ?? order.get(name) ?? order.size };
    });
  ranked.sort((a, b) => a.rank - b.rank || compareStrings(a.name, b.name));
  return [...args.slice(0, runStart), ...ranked.map((each) => each.argument)];
}
