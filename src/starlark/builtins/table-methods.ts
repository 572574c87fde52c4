// The methods of dicts and sets.
import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { type Dict, type SetValue, unwrapped } from "../values/collections.js";
import { describeValue } from "../values/describe.js";
import { hashKeyOf, putEntry, setOf } from "../values/hash.js";
import { missingKey } from "../values/indexing.js";
import { elementsOf } from "../values/iterate.js";
import { bool, list, NONE, tuple } from "../values/make.js";
import { isSubset, setOperation } from "../values/operators.js";
import type { Entry, Value } from "../values/value.js";
import { type BuiltinCall, type Definition, given, Methods } from "./define.js";

function removeEntry(table: Dict | SetValue, key: Value, budget: Budget): Entry | undefined {
  const hash = hashKeyOf(key, budget);
  table.requireMutable();
  const entry = table.find(hash);
  table.known.delete(hash);
  return entry;
}

function removeFirst(table: Dict | SetValue, budget: Budget): Entry {
  // A `Map` steps over the places of entries that were removed, until it is compacted.
  budget.spend(table.entries.size / 32);
  const [first] = table.entries.values();
  if (!first) throw new ProgramError(`The ${table.type} is empty, so nothing can be taken from it.`);
  return removeEntry(table, first.key, budget) ?? first;
}

function clear(table: Dict | SetValue): void {
  table.requireMutable();
  table.entries.clear();
}

/** The entries of a dict, or of a list of pairs. */
export function pairsIn(source: Value, budget: Budget): Entry[] {
  const table = unwrapped(source);
  if (table.type === "dict") return [...table.entries.values()];
  return elementsOf(source, budget).map((pair) => {
    const [key, value, surplus] = elementsOf(pair, budget);
    if (!key || !value || surplus)
      throw new ProgramError("Each item for a dict must be a pair of a key and a value.", { culprit: pair });
    return { key, value };
  });
}

export function updateDict(target: Dict, source: Value | undefined, keywords: readonly Entry[], budget: Budget): Dict {
  for (const { key, value } of source ? pairsIn(source, budget) : []) putEntry(target, key, value, budget);
  for (const { key, value } of keywords) putEntry(target, key, value, budget);
  return target;
}

/** The value for a key that may be among those of a dict that are unknown. The known keys stay known. */
function unseenValue({ self, thread, budget }: BuiltinCall<Dict>, key: Value, fallback: Value): Value | undefined {
  const { unseen } = self;
  return unseen && !self.known.has(hashKeyOf(key, budget))
    ? thread.escape([unseen, fallback], unseen.doubt)
    : undefined;
}

export const DICT_METHODS = new Methods<Dict>({
  clear: { takes: "", about: "Removes all entries.", effect: "mutates", run: ({ self }) => clear(self) },
  get: {
    takes: "key, default?",
    about: "Gives the value for a key, or else the default or `None`.",
    effect: "shares",
    isQuick: true,
    run: ({ self, budget }, key, fallback) => self.find(hashKeyOf(key, budget))?.value ?? given(fallback),
  },
  items: {
    takes: "",
    about: "Lists the pairs of key and value.",
    effect: "shares",
    run: ({ self }) => list([...self.entries.values()].map(({ key, value }) => tuple([key, value]))),
  },
  keys: {
    takes: "",
    about: "Lists the keys.",
    effect: "shares",
    run: ({ self, budget }) => list([...elementsOf(self, budget)]),
  },
  pop: {
    takes: "key, default?",
    about: "Removes a key and gives its value. If it is absent, this gives the default, or fails without one.",
    effect: "mutates",
    isQuick: true,
    run: (call, key, fallback) =>
      unseenValue(call, key, fallback) ??
      removeEntry(call.self, key, call.budget)?.value ??
      given(fallback) ??
      missingKey(call.self, key, call.budget),
  },
  popitem: {
    takes: "",
    about: "Removes the first entry, and gives its key and value.",
    effect: "mutates",
    isQuick: true,
    run({ self, budget }) {
      const { key, value } = removeFirst(self, budget);
      return tuple([key, value]);
    },
  },
  setdefault: {
    takes: "key, default?",
    about: "Gives the value for a key. If it is absent, it is first added with the default.",
    effect: "mutates",
    isQuick: true,
    run(call, key, fallback) {
      const { self, budget } = call;
      const unknown = unseenValue(call, key, fallback);
      if (unknown) putEntry(self, key, unknown, budget);
      const entry = self.find(hashKeyOf(key, budget));
      if (!entry) putEntry(self, key, given(fallback) ?? NONE, budget);
      return entry?.value ?? given(fallback);
    },
  },
  update: {
    takes: "pairs?, **kwargs",
    about: "Adds or replaces entries, from a dict or pairs, and from keywords.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, keywords, budget }, source) => void updateDict(self, given(source), keywords, budget),
  },
  values: {
    takes: "",
    about: "Lists the values.",
    effect: "shares",
    run: ({ self }) => list([...self.entries.values()].map(({ value }) => value)),
  },
});

function combining(operator: string, about: string): Definition<SetValue> {
  return {
    takes: "iterable",
    about,
    effect: "shares",
    run: ({ self, budget }, other) => setOperation(operator, self, elementsOf(other, budget), budget),
  };
}

function allElements(iterables: readonly Value[], budget: Budget): Value[] {
  return iterables.flatMap((each) => elementsOf(each, budget));
}

export const SET_METHODS = new Methods<SetValue>({
  add: {
    takes: "item",
    about: "Adds an item.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }, item) => putEntry(self, item, NONE, budget),
  },
  clear: {
    takes: "",
    about: "Removes all items.",
    effect: "mutates",
    run: ({ self }) => (self.entries.size > 0 ? clear(self) : undefined),
  },
  difference: combining("-", "Makes a set of the items that are not among the others."),
  discard: {
    takes: "item",
    about: "Removes an item if it is there.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }, item) => void removeEntry(self, item, budget),
  },
  intersection: combining("&", "Makes a set of the items that are among the others too."),
  issubset: {
    takes: "iterable",
    about: "Tells whether all its items are among the others.",
    run({ self, budget }, other) {
      // starlark-go stops once it has found all items, so a later one need not be hashable.
      const missing = new Set(self.entries.keys());
      for (const item of elementsOf(other, budget)) if (missing.size > 0) missing.delete(hashKeyOf(item, budget));
      return bool(missing.size === 0);
    },
  },
  issuperset: {
    takes: "iterable",
    about: "Tells whether it holds all of the others.",
    run: ({ self, budget }, other) => bool(isSubset(setOf(elementsOf(other, budget), budget), self, budget)),
  },
  pop: {
    takes: "",
    about: "Removes the first item, and gives it.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, budget }) => removeFirst(self, budget).key,
  },
  remove: {
    takes: "item",
    about: "Removes an item, and fails if it is not there.",
    effect: "mutates",
    isQuick: true,
    run({ self, budget }, item) {
      if (!removeEntry(self, item, budget))
        throw new ProgramError(`The set does not hold ${describeValue(item)}.`, { culprit: item });
    },
  },
  symmetric_difference: combining("^", "Makes a set of the items that are here or among the others, but not both."),
  union: {
    takes: "*args",
    about: "Makes a set of its items and those of all its arguments.",
    effect: "shares",
    run: ({ self, rest, budget }) => setOperation("|", self, allElements(rest, budget), budget),
  },
  update: {
    takes: "*args",
    about: "Adds the items of all its arguments.",
    effect: "mutates",
    isQuick: true,
    run({ self, rest, budget }) {
      for (const other of rest) {
        if (other === self && self.entries.size > 0) throw new ProgramError("A set cannot be updated from itself.");
        for (const item of elementsOf(other, budget)) putEntry(self, item, NONE, budget);
      }
    },
  },
});
