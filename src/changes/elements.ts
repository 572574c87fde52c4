import { diffLines } from "../base/line-diff.js";
import { addTo } from "../base/multimap.js";
import { compareBytewise } from "../base/order.js";
import { shortened } from "../base/wording.js";
import { childOf, dataOf, isBranch, isTreeList, type Tree } from "./document.js";
import { thingOf, type Thing } from "./things.js";

// Which item of a list continues which item of its earlier state.

/** An item of a list, with what it is matched by. */
export interface ListElement {
  readonly tree: Tree;
  readonly index: number;
  /** Unique in its list. */
  readonly key: string;
  /** What people call it, if it has a name. */
  readonly label: string | undefined;
  readonly thing: Thing | undefined;
}

export function elementsIn(list: readonly Tree[], owner: Thing): ListElement[] {
  const counts = new Map<string, number>();
  return list.map((tree, index) => {
    const at = (...names: string[]): string => textAt(tree, names);
    const thing = isBranch(tree) ? thingOf(tree.type, at, owner) : undefined;
    const label = thing?.name ?? (isBranch(tree) ? NAMES.map((name) => at(name)).find(Boolean) : undefined);
    const identity = label ?? JSON.stringify(withoutPlaces(tree));
    counts.set(identity, (counts.get(identity) ?? 0) + 1);
    return { tree, index, label, thing, key: `${identity}\0${counts.get(identity)}` };
  });
}

/** The fields by which the items of a list are told apart. */
const NAMES = ["name", "id", "text", "url", "attribute"];

/** A list stands for its first item. */
function textAt(tree: Tree | undefined, names: readonly string[]): string {
  if (isTreeList(tree)) return textAt(tree[0], names);
  const [name, ...rest] = names;
  if (name !== undefined) return textAt(childOf(tree, name), rest);
  if (typeof tree === "object") return JSON.stringify(withoutPlaces(tree));
  return String(tree ?? "");
}

export function withoutPlaces(tree: Tree): unknown {
  if (isTreeList(tree)) return tree.map(withoutPlaces);
  return isBranch(tree)
    ? Object.fromEntries(Object.entries(tree.fields).map(([name, each]) => [name, withoutPlaces(each)]))
    : tree;
}

export function elementName({ label, tree }: ListElement): string {
  return shortened(JSON.stringify(label ?? dataOf(tree)), 120);
}

/** Whether somebody has chosen the order. lucicfg sorts most lists, and all things but views. */
export function isOrderedByChoice(elements: readonly ListElement[]): boolean {
  const kind = elements[0]?.thing?.kind;
  if (kind !== undefined) return kind === "view";
  const keys = elements.map(({ key }) => key.split(/[:\0]/)[0] ?? "");
  return keys.some((key, index) => compareBytewise(keys[index - 1] ?? "", key) > 0);
}

/** For each new element, in order, the old one that it continues: by name, or else by taking its place. */
export function partnersOf(old: readonly ListElement[], fresh: readonly ListElement[]): Map<ListElement, ListElement> {
  const left = new Map(old.map((each) => [each.key, each]));
  const same = fresh.map((each) => left.get(each.key));
  for (const each of fresh) left.delete(each.key);
  const gone = [...left.values()].filter(({ label }) => label === undefined);
  const come = fresh.filter(({ label, index }) => label === undefined && !same[index]);
  // `os:Linux` takes the place of `os:Mac`, and `--shards=4` that of `--shards=2`.
  const stemOf = ({ tree, index }: ListElement): string | undefined =>
    typeof tree === "object" ? String(index) : /^(?!user:|group:|project:)[^:=]+[:=]/.exec(String(tree))?.[0];
  const byStem = new Map<string | undefined, ListElement[]>();
  for (const each of gone) addTo(byStem, stemOf(each), each);
  for (const each of come) {
    const stem = stemOf(each);
    const isOnlyOne = gone.length === 1 && come.length === 1 && gone[0]?.index === each.index;
    same[each.index] = isOnlyOne ? gone[0] : byStem.get(stem ?? "")?.shift();
  }
  return new Map(
    fresh.flatMap((each) => {
      const partner = same[each.index];
      return partner ? [[each, partner] as const] : [];
    }),
  );
}

/** The fewest that have to move for the old order to become the new one. */
export function movedAmong(partners: ReadonlyMap<ListElement, ListElement>): [ListElement, ListElement][] {
  const pairs = [...partners];
  const now = pairs.map(([, { index }]) => index);
  const before = now.toSorted((a, b) => a - b);
  return diffLines(before.map(String), now.map(String)).flatMap(({ newStart, newEnd }) =>
    pairs.slice(newStart, newEnd),
  );
}
