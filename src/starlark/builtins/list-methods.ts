import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import type { List } from "../values/collections.js";
import { areEqual } from "../values/compare.js";
import { asInt, describeValue } from "../values/describe.js";
import { boundIn, itemAt, positionIn } from "../values/indexing.js";
import { elementsOf } from "../values/iterate.js";
import { int } from "../values/make.js";
import type { Value } from "../values/value.js";
import { given, Methods } from "./define.js";

/** The elements of a list, ready to be changed. */
function changing(target: List): Value[] {
  target.requireMutable();
  return target.elements;
}

function indexIn({ elements }: List, item: Value, budget: Budget, from?: Value, to?: Value): number {
  const end = boundIn(elements.length, to, elements.length);
  for (let at = boundIn(elements.length, from, 0); at < end; at++)
    if (areEqual(itemAt(elements, at), item, budget)) return at;
  throw new ProgramError(`The list does not hold ${describeValue(item)}.`, { culprit: item });
}

export function extendList(target: List, items: Value, budget: Budget): void {
  const added = elementsOf(items, budget);
  budget.spend(2 * added.length);
  const elements = changing(target);
  for (const each of added === elements ? [...added] : added) elements.push(each);
}

/** Moving the elements of an array is quick, but not free. */
function splice(target: List, budget: Budget, at: number, count: number, ...added: Value[]): Value[] {
  budget.spend((target.elements.length - at) / 16);
  return changing(target).splice(at, count, ...added);
}

export const LIST_METHODS = new Methods<List>({
  append: {
    takes: "item",
    about: "Adds an item at the end.",
    effect: "mutates",
    isQuick: true,
    run: ({ self }, item) => void changing(self).push(item),
  },
  clear: {
    takes: "",
    about: "Removes all items.",
    effect: "mutates",
    run: ({ self }) => void changing(self).splice(0),
  },
  extend: {
    takes: "iterable",
    about: "Adds several items at the end.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }, items) => extendList(self, items, budget),
  },
  index: {
    takes: "item, start?, end?",
    about: "Gives the index of the first item that equals this one, and fails if there is none.",
    isQuick: true,
    run: ({ self, budget }, item, from, to) => int(indexIn(self, item, budget, from, to)),
  },
  insert: {
    takes: "index, item",
    about: "Puts an item before the one at an index.",
    effect: "mutates",
    isQuick: true,
    run({ self, budget }, index, item) {
      const written = asInt(index, "The index of a list");
      if (written !== BigInt.asIntN(64, written)) throw new ProgramError("The index is too large.", { culprit: index });
      const { length } = self.elements;
      const at = Number(written) + (written < 0n ? length : 0);
      splice(self, budget, Math.max(0, Math.min(length, at)), 0, item);
    },
  },
  pop: {
    takes: "index?",
    about: "Removes the item at an index, or else the last one, and gives it.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }, index) =>
      itemAt(splice(self, budget, positionIn(self, self.elements.length, given(index) ?? int(-1)), 1), 0),
  },
  remove: {
    takes: "item",
    about: "Removes the first item that equals this one, and fails if there is none.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }, item) => void splice(self, budget, indexIn(self, item, budget), 1),
  },
});
