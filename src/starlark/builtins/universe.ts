// The functions that Starlark itself predeclares, and `struct`.
import { utf8Bytes } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { ifKnown, notModelled, ProgramError } from "../errors.js";
import { isCallable, type Thread } from "../interpreter/thread.js";
import { Dict } from "../values/collections.js";
import { compareValues, isTrue } from "../values/compare.js";
import { asBool, asInt, asString, typeNameOf, wrongType } from "../values/describe.js";
import { setOf } from "../values/hash.js";
import { itemAt } from "../values/indexing.js";
import { characterOf } from "../values/interpolate.js";
import { elementsOf, iterate, lengthOf, rangeLength } from "../values/iterate.js";
import {
  bool,
  bytes,
  FALSE,
  float,
  int,
  list,
  NONE,
  str,
  strFrom,
  struct,
  textOf,
  TRUE,
  tuple,
} from "../values/make.js";
import { byteOf } from "../values/operators.js";
import { reprOf, strOf } from "../values/print.js";
import { codePointOf, runesOf, wellFormedText } from "../values/runes.js";
import type { Entry, Value } from "../values/value.js";
import { floatFrom, intFrom } from "./conversions.js";
import { given, Methods, type Definition } from "./define.js";
import { failWith } from "./fail.js";
import { findMember, memberNames, missingMember } from "./members.js";
import { updateDict } from "./table-methods.js";

export const FUNCTIONS = new Methods<undefined>({
  abs: {
    takes: "x",
    about: "Gives a number without its sign.",
    run(_, x) {
      if (x.type === "float") return float(Math.abs(x.value));
      const value = asInt(x, "The argument of `abs`");
      return int(value < 0n ? -value : value);
    },
  },
  all: {
    takes: "iterable",
    about: "Tells whether every item is true. It is `True` if there is none.",
    run: ({ budget }, items) => bool(elementsOf(items, budget).every(isTrue)),
  },
  any: {
    takes: "iterable",
    about: "Tells whether some item is true.",
    run: ({ budget }, items) => bool(elementsOf(items, budget).some(isTrue)),
  },
  bool: {
    takes: "x?",
    about: "Tells whether a value is true. `None`, zero and whatever is empty are not.",
    isQuick: true,
    run: (_, x) => bool(isTrue(x)),
  },
  bytes: {
    takes: "x",
    about: "Makes bytes of a string, or of numbers from 0 to 255.",
    run({ budget }, x) {
      if (x.type === "bytes") return x;
      return bytes(
        x.type === "string" ? utf8Bytes(wellFormedText(x.value, budget)) : elementsOf(x, budget).map(byteOf).join(""),
      );
    },
  },
  chr: {
    takes: "code",
    about: "Gives the string of one Unicode code point.",
    run: (_, code) => str(characterOf(code)),
  },
  dict: {
    takes: "pairs?, **kwargs",
    about: "Makes a new dict from another dict or from pairs, and from keywords.",
    effect: "shares",
    run: ({ keywords, budget }, source) => updateDict(new Dict(), given(source), keywords, budget),
  },
  dir: {
    takes: "x",
    about: "Lists the names of a value's fields and methods.",
    run({ budget }, x) {
      const names = memberNames(x);
      budget.spend(8 * names.length);
      return list(names.map(str));
    },
  },
  enumerate: {
    takes: "iterable, start?",
    about: "Lists each item as a pair of its index and itself.",
    effect: "shares",
    run({ budget }, items, first) {
      const start = given(first) ? asInt(first, "The start of `enumerate`") : 0n;
      if (start !== BigInt.asIntN(64, start)) throw new ProgramError("The start of `enumerate` is too large.");
      const elements = elementsOf(items, budget);
      budget.spend(10 * elements.length);
      return list(elements.map((each, index) => tuple([int(start + BigInt(index)), each])));
    },
  },
  fail: {
    takes: "*args, sep?",
    about: "Stops the program with a message.",
    run: ({ thread, rest }, separator) => failWith(thread, rest, separator),
    mayRun: (_, doubt) => doubt.data,
  },
  float: {
    takes: "x?",
    about: "Converts a number, a bool or a string to a float.",
    run: (_, x) => float(given(x) ? floatFrom(x) : 0),
  },
  getattr: {
    takes: "x, name, default?",
    about: "Gives a field or method by its name, or the default if there is none.",
    effect: "shares",
    isQuick: true,
    run({ thread }, object, name, fallback) {
      const member = asString(name, "The name for `getattr`");
      thread.budget.spendOnText(member.length);
      if (object.type === "struct") object.isUsedAsData = true;
      const found = findMember(object, member, thread) ?? given(fallback);
      if (!found) throw missingMember(object, member, name);
      return found;
    },
  },
  hasattr: {
    takes: "x, name",
    about: "Tells whether a value has a field or method of that name.",
    isQuick: true,
    run({ thread }, object, name) {
      const member = asString(name, "The name for `hasattr`");
      thread.budget.spendOnText(member.length);
      return bool(findMember(object, member, thread) !== undefined);
    },
  },
  hash: {
    takes: "x",
    about: "Gives a number for a string or bytes, which is the same in every run.",
    run: ({ budget }, x) => int(hashOf(x, budget)),
  },
  int: {
    takes: "x, base?",
    byName: true,
    about: "Converts a number, a bool or a string to an int.",
    run: ({ budget }, x, base) => int(intFrom(x, given(base), budget)),
  },
  len: {
    takes: "x",
    about: "Counts the items of a collection, or the bytes of a string.",
    isQuick: true,
    run(_, x) {
      const length = x.type === "range" ? rangeLength(x) : lengthOf(x);
      if (length === undefined)
        throw wrongType(x, "The argument of `len`", "a string, list, tuple, dict, set or range");
      return int(length);
    },
  },
  list: {
    takes: "iterable?",
    about: "Makes a new list of the items.",
    effect: "shares",
    run: ({ budget }, items) => list(given(items) ? [...elementsOf(items, budget)] : []),
  },
  max: choosing("max", "greatest", 1),
  min: choosing("min", "least", -1),
  ord: {
    takes: "character",
    about: "Gives the Unicode code point of a string that has one.",
    run({ budget }, x) {
      const length = x.type === "bytes" ? x.value.length : runesOf(asString(x, "The argument of `ord`"), budget).length;
      if (length !== 1) throw new ProgramError(`\`ord\` takes one character, not ${length}.`, { culprit: x });
      return int(x.type === "bytes" ? x.value.charCodeAt(0) : codePointOf(asString(x, "The argument of `ord`")));
    },
  },
  print: {
    takes: "*args, sep?",
    about: "Writes its arguments to the log.",
    isQuick: true,
    run({ thread, rest, budget }, separator) {
      const between = asString(given(separator) ?? str(" "), "`sep`");
      const shown = (part: Value): string =>
        part.type === "bytes" ? part.value : (ifKnown(() => strOf(part, budget)) ?? "(unknown)");
      thread.host.print?.(() => textOf(rest.map(shown).join(between)));
    },
  },
  range: {
    takes: "start_or_stop, stop?, step?",
    about: "Gives the ints from a start, which is 0 if left out, up to but without a stop.",
    run(_, ...args) {
      const numbers = args.filter(given).map((each) => asInt(each, "An argument of `range`"));
      const [start = 0n, stop = 0n, step = 1n] = numbers.length === 1 ? [0n, ...numbers] : numbers;
      if (step === 0n) throw new ProgramError("The step of a range cannot be zero.");
      const fits = (number: bigint): boolean => number === BigInt.asIntN(64, number);
      if (!numbers.every(fits)) throw new ProgramError("An argument of `range` is too large.");
      if (!fits(stop - start)) throw notModelled("a range that is too long for 64 bits");
      return { type: "range", start, stop, step };
    },
  },
  repr: {
    takes: "x",
    about: "Gives a value as text, with strings in quotes.",
    run: ({ budget }, x) => strFrom(undefined, reprOf(x, budget), [x]),
  },
  reversed: {
    takes: "iterable",
    about: "Makes a new list of the items, last first.",
    effect: "shares",
    run: ({ budget }, items) => list(elementsOf(items, budget).toReversed()),
  },
  set: {
    takes: "iterable?",
    about: "Makes a new set of the items.",
    effect: "shares",
    run: ({ budget }, items) => setOf(given(items) ? elementsOf(items, budget) : [], budget),
  },
  sorted: {
    takes: "iterable, key?, reverse?",
    byName: true,
    about: "Makes a new list of the items in order. Equal ones keep theirs.",
    effect: "shares",
    run({ thread, budget }, items, key, reverse) {
      const sign = given(reverse) && asBool(reverse, "`reverse`") ? -1 : 1;
      const entries = withKeys(items, given(key), thread).sort((a, b) => sign * compareValues(a.key, b.key, budget));
      return list(entries.map(({ value }) => value));
    },
  },
  str: {
    takes: "x",
    about: "Gives a value as text. A string stays as it is.",
    run({ budget }, x) {
      if (x.type === "string") return x;
      return x.type === "bytes"
        ? str(utf8Bytes(wellFormedText(x.value, budget)))
        : strFrom(undefined, reprOf(x, budget), [x]);
    },
  },
  struct: {
    takes: "**kwargs",
    about: "Makes an immutable value with the keywords as its fields.",
    effect: "shares",
    isQuick: true,
    allowsRepeatedKeywords: true,
    run({ keywords }) {
      const fields = new Map<string, Value>();
      for (const { key, value } of keywords) fields.set(key.value, value);
      return struct(fields);
    },
  },
  tuple: {
    takes: "iterable?",
    about: "Makes a tuple of the items.",
    effect: "shares",
    run: ({ budget }, items) => tuple(given(items) ? [...elementsOf(items, budget)] : []),
  },
  type: {
    takes: "x",
    about: 'Gives the name of a value\'s type, such as `"list"`.',
    isQuick: true,
    run: (_, x) => str(typeNameOf(x)),
  },
  zip: {
    takes: "*args",
    about: "Lists tuples of the first items of its arguments, the second, and so on, until one runs out.",
    effect: "shares",
    run({ rest, budget }) {
      const columns = rest.map((each) => iterate(each, budget)[Symbol.iterator]());
      const rows: Value[] = [];
      while (columns.length > 0) {
        budget.spend(4 + 4 * columns.length);
        const row = columns.map((column) => column.next()).flatMap((next) => (next.done ? [] : [next.value]));
        if (row.length < columns.length) break;
        rows.push(tuple(row));
      }
      return list(rows);
    },
  },
});

export const UNIVERSE: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["None", NONE],
  ["True", TRUE],
  ["False", FALSE],
  ...FUNCTIONS.all(undefined),
]);

/** Java's hash of a string, and FNV-1a of bytes. */
function hashOf(value: Value, budget: Budget): number {
  if (value.type === "bytes") {
    budget.spend(value.value.length);
    return [...value.value].reduce((hash, byte) => Math.imul(hash ^ byte.charCodeAt(0), 16777619), 2166136261) >>> 0;
  }
  const runes = runesOf(asString(value, "The argument of `hash`"), budget);
  return runes.reduce((hash, rune) => (Math.imul(hash, 31) + codePointOf(rune)) | 0, 0);
}

function withKeys(items: Value, key: Value | undefined, thread: Thread): Entry[] {
  if (key && !isCallable(key)) throw wrongType(key, "`key`", "a function");
  const elements = [...elementsOf(items, thread.budget)];
  thread.budget.spend(4 * elements.length);
  return elements.map((value) => ({
    key: key ? thread.call(key, { positional: [value], keywords: [] }) : value,
    value,
  }));
}

function choosing(name: string, superlative: string, sign: 1 | -1): Definition {
  return {
    takes: "*args, key?",
    about: `Gives the ${superlative} of its arguments, or of the items of its only one.`,
    effect: "shares",
    run({ thread, budget, rest }, key) {
      const entries = withKeys(rest.length === 1 ? itemAt(rest, 0) : tuple(rest), given(key), thread);
      if (entries.length === 0) throw new ProgramError(`\`${name}\` gets nothing to choose from.`);
      return entries.reduce((best, each) => (sign * compareValues(each.key, best.key, budget) > 0 ? each : best)).value;
    },
  };
}
