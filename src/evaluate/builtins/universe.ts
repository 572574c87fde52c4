// The functions that Starlark itself predeclares.
import { utf8Bytes } from "../../base/order.js";
import { spend } from "../budget.js";
import { asInt, asString, ifDecidable, ProgramError, undecidable, wrongType } from "../errors.js";
import { callValue } from "../interpreter/calls.js";
import type { Thread } from "../interpreter/thread.js";
import { byteOf, setOperation } from "../values/arithmetic.js";
import { compareValues, isTrue } from "../values/compare.js";
import { elementsOf, lengthOf, rangeLength } from "../values/containers.js";
import { getSlice } from "../values/indexing.js";
import { characterOf } from "../values/interpolate.js";
import {
  bool,
  bytes,
  dict,
  FALSE,
  float,
  int,
  list,
  NONE_VALUE,
  set,
  str,
  struct,
  textOf,
  TRUE,
  tuple,
  UNKNOWN,
} from "../values/make.js";
import { reprOf, runesOf, strOf, typeNameOf, wellFormedText } from "../values/print.js";
import type { CallArguments, Entry, Value } from "../values/value.js";
import { updateDict } from "./container-methods.js";
import { bind, type Definitions, positional, requireCount, takeKeywords, takeParameters } from "./define.js";
import { findMember, memberNames, missingMember } from "./members.js";
import { parseFloatValue, parseIntValue } from "./numbers.js";

const of = positional<undefined>;

const FUNCTIONS: Definitions<undefined> = {
  abs: of("reads", 1, 1, ([x = UNKNOWN]) => {
    if (x.type === "float") return float(Math.abs(x.value));
    const value = asInt(x, "The argument of `abs`");
    return int(value < 0n ? -value : value);
  }),
  all: of("reads", 1, 1, ([items = UNKNOWN]) => bool(copyOf(items).every(isTrue))),
  any: of("reads", 1, 1, ([items = UNKNOWN]) => bool(copyOf(items).some(isTrue))),
  bool: of("reads", 0, 1, ([x = FALSE]) => bool(isTrue(x))),
  bytes: of("reads", 1, 1, ([x = UNKNOWN]) =>
    x.type === "bytes"
      ? x
      : bytes(x.type === "string" ? utf8Bytes(wellFormedText(x.value)) : copyOf(x).map(byteOf).join("")),
  ),
  chr: of("reads", 1, 1, ([code = UNKNOWN]) => str(characterOf(code))),
  dict: { effect: "shares", call: (_, args, name) => updateDict(dict(), args, name) },
  dir: of("reads", 1, 1, ([x = UNKNOWN]) => list(memberNames(x).map(str))),
  enumerate: of("shares", 1, 2, ([items = UNKNOWN, first = int(0)]) => {
    const start = asInt(first, "The start of `enumerate`");
    return list(elementsOf(items).map((each, index) => tuple([int(start + BigInt(index)), each])));
  }),
  float: of("reads", 0, 1, ([x = float(0)]) => float(parseFloatValue(x))),
  getattr: of("shares", 2, 3, ([object = UNKNOWN, name = UNKNOWN, fallback]) => {
    const member = asString(name, "The name for `getattr`");
    return findMember(object, member) ?? fallback ?? missingMember(object, member, name);
  }),
  hasattr: of("reads", 2, 2, ([object = UNKNOWN, name]) => {
    const member = findMember(object, asString(name, "The name for `hasattr`"));
    return member?.type === "unknown" && object.type === "opaque" ? undecidable() : bool(!!member);
  }),
  hash: of("reads", 1, 1, ([x = UNKNOWN]) => int(hashOf(x))),
  int: { effect: "reads", call: (_, args, name) => int(parseIntValue(takeParameters(name, args, ["x", "base"], 1))) },
  len: of("reads", 1, 1, ([x = UNKNOWN]) => {
    const length = lengthOf(x);
    if (length === undefined) throw wrongType(x, "The argument of `len`", "a string, list, tuple, dict, set or range");
    return int(length);
  }),
  list: of("shares", 0, 1, ([items]) => list(items ? [...elementsOf(items)] : [])),
  max: { effect: "shares", call: (_, args, name, thread) => extreme(name, args, thread, 1) },
  min: { effect: "shares", call: (_, args, name, thread) => extreme(name, args, thread, -1) },
  ord: of("reads", 1, 1, ([x = UNKNOWN]) => {
    const parts = x.type === "bytes" ? [...x.value] : runesOf(asString(x, "The argument of `ord`"));
    if (parts.length !== 1) throw new ProgramError(`\`ord\` takes one character, not ${parts.length}.`, x);
    return int(x.type === "bytes" ? x.value.charCodeAt(0) : codePointOf(parts.join("")));
  }),
  print: {
    effect: "reads",
    call(_, args, name) {
      asString(takeKeywords(name, args, ["sep"])[0] ?? str(""), "`sep`");
      return NONE_VALUE;
    },
  },
  range: of("reads", 1, 3, (args) => {
    const [first = 0n, second, step = 1n] = args.map((each) => asInt(each, "An argument of `range`"));
    if (step === 0n) throw new ProgramError("The step of a range cannot be zero.");
    if ([first, second ?? 0n, step].some((each) => each !== BigInt.asIntN(64, each)))
      throw new ProgramError("An argument of `range` is too large.");
    return { type: "range", start: second === undefined ? 0n : first, stop: second ?? first, step };
  }),
  repr: of("reads", 1, 1, ([x = UNKNOWN]) => str(reprOf(x))),
  reversed: of("shares", 1, 1, ([items = UNKNOWN]) => list(elementsOf(items).toReversed())),
  set: of("shares", 0, 1, ([items]) => setOperation("|", set(), items ? elementsOf(items) : [])),
  sorted: {
    effect: "shares",
    call: (_, args, name, thread) => sortValues(takeParameters(name, args, ["iterable", "key", "reverse"], 1), thread),
  },
  str: of("reads", 1, 1, ([x = UNKNOWN]) =>
    x.type === "string" ? x : str(x.type === "bytes" ? utf8Bytes(wellFormedText(x.value)) : strOf(x)),
  ),
  tuple: of("shares", 0, 1, ([items]) => tuple(items ? [...elementsOf(items)] : [])),
  type: of("reads", 1, 1, ([x = UNKNOWN]) => str(typeNameOf(x))),
  zip: of("shares", 0, Infinity, (args) => {
    const rows = Math.min(...args.map((each) => (each.type === "range" ? rangeLength(each) : elementsOf(each).length)));
    const columns = args.map((each) =>
      elementsOf(each.type === "range" ? getSlice(each, [undefined, int(rows)]) : each),
    );
    return list(
      Array.from({ length: args.length && rows }, (_, row) => tuple(columns.map((column) => column[row] ?? UNKNOWN))),
    );
  }),
  struct: {
    effect: "shares",
    call(_, args, name) {
      requireCount(name, args, 0, 0);
      return struct(args.keywords.map(({ key, value }) => [key.value, value]));
    },
  },
  fail: {
    effect: "reads",
    call(_, args, name, thread) {
      const [separator = str(" ")] = takeKeywords(name, args, ["sep", "trace"]);
      const shown = args.positional.map((each) => ifDecidable(() => strOf(each)) ?? "(unknown)");
      return thread.fail(textOf(shown.join(separator.type === "string" ? separator.value : " ")), args.positional);
    },
  },
};

export const UNIVERSE: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["None", NONE_VALUE],
  ["True", TRUE],
  ["False", FALSE],
  ...Object.entries(FUNCTIONS).map(([name, definition]): [string, Value] => [name, bind(name, definition, undefined)]),
]);

/** The elements, paid for. */
function copyOf(items: Value): readonly Value[] {
  const elements = elementsOf(items);
  spend(elements.length);
  return elements;
}

export function codePointOf(rune: string): number {
  return textOf(rune).codePointAt(0) ?? 0;
}

/** Java's hash of a string, and FNV-1a of bytes. */
function hashOf(value: Value): number {
  if (value.type === "bytes")
    return [...value.value].reduce((hash, byte) => Math.imul(hash ^ byte.charCodeAt(0), 16777619), 2166136261) >>> 0;
  const runes = runesOf(asString(value, "The argument of `hash`"));
  return runes.reduce((hash, rune) => (Math.imul(hash, 31) + codePointOf(rune)) | 0, 0);
}

function withKeys(items: Value, key: Value | undefined, thread: Thread): Entry[] {
  if (key && key.type !== "function" && key.type !== "builtin") throw wrongType(key, "`key`", "a function");
  return copyOf(items).map((value) => ({
    value,
    key: key ? callValue(thread, key, { positional: [value], keywords: [] }) : value,
  }));
}

function sortValues([items = UNKNOWN, key, reverse = FALSE]: readonly (Value | undefined)[], thread: Thread): Value {
  if (reverse.type !== "bool") throw wrongType(reverse, "`reverse`", "`True` or `False`");
  const sign = reverse.value ? -1 : 1;
  return list(
    withKeys(items, key, thread)
      .sort((a, b) => sign * compareValues(a.key, b.key))
      .map(({ value }) => value),
  );
}

function extreme(name: string, args: CallArguments, thread: Thread, sign: 1 | -1): Value {
  const [key] = takeKeywords(name, args, ["key"]);
  requireCount(name, args, 1, Infinity);
  const [first, ...others] = withKeys(
    (args.positional.length === 1 && args.positional[0]) || tuple(args.positional),
    key,
    thread,
  );
  if (!first) throw new ProgramError(`\`${name}\` gets nothing to choose from.`);
  return others.reduce((best, each) => (sign * compareValues(each.key, best.key) > 0 ? each : best), first).value;
}
