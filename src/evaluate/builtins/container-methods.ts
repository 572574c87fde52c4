import { spend } from "../budget.js";
import { asInt, ProgramError } from "../errors.js";
import { isSubset, setOperation } from "../values/arithmetic.js";
import { areEqual, hashKeyOf } from "../values/compare.js";
import { elementsOf, entriesOf, putEntry, requireMutable } from "../values/containers.js";
import { boundIn, missingKey, positionIn } from "../values/indexing.js";
import { bool, int, list, NONE_VALUE, set, tuple, UNKNOWN } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { CallArguments, DictValue, Entry, ListValue, SetValue, Value } from "../values/value.js";
import { type BuiltinDefinition, type Definitions, positional, requireCount } from "./define.js";

const ofList = positional<ListValue>;
const ofDict = positional<DictValue>;
const ofSet = positional<SetValue>;

/** The elements of a list, ready to be changed. */
function changing(target: ListValue): Value[] {
  requireMutable(target);
  return target.elements;
}

function indexIn({ elements }: ListValue, item: Value, from?: Value, to?: Value): number {
  const end = boundIn(elements.length, to, elements.length);
  for (let at = boundIn(elements.length, from, 0); at < end; at++)
    if (areEqual(elements[at] ?? UNKNOWN, item)) return at;
  throw new ProgramError(`The list does not hold ${describeValue(item)}.`, item);
}

export function extendList(target: ListValue, items: Value): void {
  const added = items === target ? [...target.elements] : elementsOf(items);
  spend(added.length);
  const elements = changing(target);
  for (const each of added) elements.push(each);
}

/** Moving the elements of an array is quick, but not free. */
function splice(target: ListValue, at: number, count: number, ...added: Value[]): Value[] {
  spend((target.elements.length - at) / 16);
  return changing(target).splice(at, count, ...added);
}

/** A method that is called for its effect. */
function returningNone<Receiver>(
  least: number,
  most: number,
  body: (args: readonly Value[], receiver: Receiver) => void,
): BuiltinDefinition<Receiver> {
  return positional("mutates", least, most, (args, receiver) => {
    body(args, receiver);
    return NONE_VALUE;
  });
}

export const LIST_METHODS: Definitions<ListValue> = {
  append: returningNone(1, 1, ([item = UNKNOWN], self) => changing(self).push(item)),
  clear: returningNone(0, 0, (_, self) => changing(self).splice(0)),
  extend: returningNone(1, 1, ([items = UNKNOWN], self) => extendList(self, items)),
  index: ofList("reads", 1, 3, ([item = UNKNOWN, from, to], self) => int(indexIn(self, item, from, to))),
  insert: returningNone(2, 2, ([index = UNKNOWN, item = UNKNOWN], self) => {
    asInt(index, "The index of a list");
    splice(self, boundIn(self.elements.length, index, 0), 0, item);
  }),
  pop: ofList(
    "mutates",
    0,
    1,
    ([index = int(-1)], self) => splice(self, positionIn(self, self.elements.length, index), 1)[0] ?? UNKNOWN,
  ),
  remove: returningNone(1, 1, ([item = UNKNOWN], self) => splice(self, indexIn(self, item), 1)),
};

function removeEntry(target: DictValue | SetValue, key: Value): Entry | undefined {
  const hash = hashKeyOf(key);
  requireMutable(target);
  const entry = target.entries.get(hash);
  target.entries.delete(hash);
  return entry;
}

function removeFirst(target: DictValue | SetValue): Entry {
  const [first] = target.entries.values();
  if (!first) throw new ProgramError(`The ${target.type} is empty, so nothing can be taken from it.`);
  return removeEntry(target, first.key) ?? first;
}

function clearEntries(target: DictValue | SetValue): void {
  requireMutable(target);
  target.entries.clear();
}

/** What `dict(...)` and `update` do. */
export function updateDict(target: DictValue, args: CallArguments, name: string): DictValue {
  requireCount(name, args, 0, 1);
  const [source] = args.positional;
  const pairOf = (pair: Value): Entry => {
    const [key, value, surplus] = elementsOf(pair);
    if (!key || !value || surplus)
      throw new ProgramError(`Each item for \`${name}\` must be a pair of a key and a value.`, pair);
    return { key, value };
  };
  const entries = source?.type === "dict" ? entriesOf(source) : source ? elementsOf(source).map(pairOf) : [];
  for (const { key, value } of entries) putEntry(target, key, value);
  for (const { key, value } of args.keywords) putEntry(target, key, value);
  return target;
}

export const DICT_METHODS: Definitions<DictValue> = {
  clear: returningNone(0, 0, (_, self) => clearEntries(self)),
  get: ofDict(
    "shares",
    1,
    2,
    ([key = UNKNOWN, fallback = NONE_VALUE], self) => self.entries.get(hashKeyOf(key))?.value ?? fallback,
  ),
  items: ofDict("shares", 0, 0, (_, self) => list(entriesOf(self).map(({ key, value }) => tuple([key, value])))),
  keys: ofDict("shares", 0, 0, (_, self) => list([...elementsOf(self)])),
  pop: ofDict(
    "mutates",
    1,
    2,
    ([key = UNKNOWN, fallback], self) => removeEntry(self, key)?.value ?? fallback ?? missingKey(self, key),
  ),
  popitem: ofDict("mutates", 0, 0, (_, self) => {
    const { key, value } = removeFirst(self);
    return tuple([key, value]);
  }),
  setdefault: ofDict("mutates", 1, 2, ([key = UNKNOWN, fallback = NONE_VALUE], self) => {
    const entry = self.entries.get(hashKeyOf(key));
    if (!entry) putEntry(self, key, fallback);
    return entry?.value ?? fallback;
  }),
  update: {
    effect: "mutates",
    call(self, args, name) {
      updateDict(self, args, name);
      return NONE_VALUE;
    },
  },
  values: ofDict("shares", 0, 0, (_, self) => list(entriesOf(self).map(({ value }) => value))),
};

function combining(operator: string): BuiltinDefinition<SetValue> {
  return ofSet("shares", 1, 1, ([other = UNKNOWN], self) => setOperation(operator, self, elementsOf(other)));
}

function asSet(items: Value): SetValue {
  return setOperation("|", set(), elementsOf(items));
}

export const SET_METHODS: Definitions<SetValue> = {
  add: returningNone(1, 1, ([item = UNKNOWN], self) => putEntry(self, item, NONE_VALUE)),
  clear: returningNone(0, 0, (_, self) => self.entries.size > 0 && clearEntries(self)),
  difference: combining("-"),
  discard: returningNone(1, 1, ([item = UNKNOWN], self) => removeEntry(self, item)),
  intersection: combining("&"),
  issubset: ofSet("reads", 1, 1, ([other = UNKNOWN], self) => bool(isSubset(self, asSet(other)))),
  issuperset: ofSet("reads", 1, 1, ([other = UNKNOWN], self) => bool(isSubset(asSet(other), self))),
  pop: ofSet("mutates", 0, 0, (_, self) => removeFirst(self).key),
  remove: returningNone(1, 1, ([item = UNKNOWN], self) => {
    if (!removeEntry(self, item)) throw new ProgramError(`The set does not hold ${describeValue(item)}.`, item);
  }),
  symmetric_difference: combining("^"),
  union: ofSet("shares", 0, Infinity, (others, self) => setOperation("|", self, others.flatMap(elementsOf))),
  update: returningNone(0, Infinity, (others, self) =>
    others.flatMap(elementsOf).forEach((item) => putEntry(self, item, NONE_VALUE)),
  ),
};
