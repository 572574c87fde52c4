import { memoize } from "../base/memo.js";
import { addTo } from "../base/multimap.js";
import { differs } from "../lucicfg/plain-data.js";
import type { ListedArgument, ListedDeclaration } from "./declarations.js";

/** The declarations that were added or have changed, in order, and then those that were removed. */
export function changedAmong(
  old: readonly ListedDeclaration[],
  fresh: readonly ListedDeclaration[],
): ListedDeclaration[] {
  const keyOf = ({ script, rule, name }: ListedDeclaration): string => [script, rule, name].join("\0");
  const argumentsOf = memoize((each: ListedDeclaration) => each.arguments());
  const differences = (a: ListedDeclaration, b: ListedDeclaration): ListedArgument[] =>
    changedArguments(argumentsOf(a), argumentsOf(b));
  const left = new Map<string, ListedDeclaration[]>();
  for (const each of old) addTo(left, keyOf(each), each);
  // Declarations without a name of their own can share one. Equal ones are paired first, and the rest in order.
  const unequal = fresh.filter((each) => {
    const namesakes = left.get(keyOf(each)) ?? [];
    const index = namesakes.findIndex((earlier) => differences(earlier, each).length === 0);
    if (index >= 0) namesakes.splice(index, 1);
    return index < 0;
  });
  const present = unequal.map((each): ListedDeclaration => {
    const earlier = left.get(keyOf(each))?.shift();
    return earlier
      ? { ...each, arguments: () => differences(earlier, each), change: "changed" }
      : { ...each, change: "added" };
  });
  return [...present, ...[...left.values()].flat().map((each): ListedDeclaration => ({ ...each, change: "removed" }))];
}

function changedArguments(old: readonly ListedArgument[], fresh: readonly ListedArgument[]): ListedArgument[] {
  return [...new Set([...fresh, ...old].map(({ name }) => name))].flatMap((name) => {
    const before = old.find((each) => each.name === name)?.value ?? null;
    const { value = null, place } = fresh.find((each) => each.name === name) ?? {};
    return differs(before, value) ? [{ name, value, before, place }] : [];
  });
}
