// Calls each operator and built-in with large operands, and compares the steps that it pays with its work. The work is
// measured from outside: by the items that it reads, and by the size of what it makes.
import fc from "fast-check";
import { expect, it } from "vitest";
import { JSON_FUNCTIONS } from "../../src/lucicfg/lib/json.js";
import { Api, apiValue } from "../../src/lucicfg/schema/api.js";
import { Budget, limitReachedBy } from "../../src/starlark/budget.js";
import { METHODS_BY_TYPE } from "../../src/starlark/builtins/members.js";
import { FUNCTIONS } from "../../src/starlark/builtins/universe.js";
import { FailError } from "../../src/starlark/errors.js";
import { Thread } from "../../src/starlark/interpreter/thread.js";
import { Program } from "../../src/starlark/program.js";
import { Dict, SetValue } from "../../src/starlark/values/collections.js";
import { bytes, int, list, str, struct, tuple } from "../../src/starlark/values/make.js";
import { contentsOf } from "../../src/starlark/values/reach.js";
import { parse } from "../../src/syntax/parse/parse.js";
import { BINARY_OPERATORS } from "../../src/syntax/parse/token.js";
import { Source } from "../../src/syntax/text/source.js";
import { runs } from "../support/property.js";

const SIZE = 2000;
/** A step pays for at most this many items that are moved, or bytes that are copied. */
const WORK_PER_STEP = 32;
const JSON_API = new Api(() => JSON_FUNCTIONS);

let reads = 0;
const many = (make) => Array.from({ length: SIZE }, (_, index) => make(index));
const watched = (items) => new Proxy(items, { get: (target, key) => (reads++, target[key]) });

class WatchedMap extends Map {
  *entries() {
    for (const entry of super.entries()) yield (reads++, entry);
  }
  *keys() {
    for (const [key] of this.entries()) yield key;
  }
  *values() {
    for (const [, value] of this.entries()) yield value;
  }
  [Symbol.iterator]() {
    return this.entries();
  }
}

const WORDS = many((index) => str(`w${index}`));
const HUGE = 7n ** BigInt(10 * SIZE);
const table = () => new WatchedMap(WORDS.map((key) => [key.value, { key, value: key }]));
const LARGE = {
  string: () => str("ab c\n{}".repeat(SIZE)),
  digits: () => str("7".repeat(SIZE)),
  wide: () => str("\xc3\xa9 ".repeat(SIZE)),
  bytes: () => bytes("ab".repeat(4 * SIZE)),
  int: () => int(HUGE),
  list: () => list(watched([...WORDS])),
  numbers: () => list(watched(many((index) => int(index % 200)))),
  pairs: () => list(watched(WORDS.map((word) => tuple([word, word])))),
  tuple: () => tuple(watched([...WORDS])),
  dict: () => new Dict(table()),
  set: () => new SetValue(table()),
  struct: () => ({ ...struct([]), fields: new WatchedMap(WORDS.map((word) => [word.value, word])) }),
  range: () => ({ type: "range", start: 0n, stop: BigInt(SIZE), step: 1n }),
};
const OPERANDS = {
  ...LARGE,
  three: () => int(3),
  letter: () => str("a"),
  absent: () => str("none"),
  format: () => str("%s{}"),
};

/** The bytes and items of all that can be reached from a value and is not yet among `seen`. */
function sizeOf(top, seen) {
  let size = 0;
  for (const pending = [top]; pending.length > 0;) {
    const value = pending.pop();
    if (seen.has(value)) continue;
    seen.add(value);
    const contents = contentsOf(value);
    size +=
      contents.length +
      (typeof value.value === "bigint" ? value.value.toString(16).length / 2 : (value.value?.length ?? 0));
    for (const each of contents) pending.push(each);
  }
  return size;
}

/** The steps and the work of one expression over `a`, `b` and `c`. */
function measure(program, operands) {
  const [a, b, c] = operands.map((name) => OPERANDS[name]());
  const seen = new Set();
  for (const operand of [a, b, c]) sizeOf(operand, seen);
  const cost = {};
  const probe = (note) => ({
    type: "builtin",
    name: "probe",
    effect: "reads",
    call: ({ positional: [value] }) => (note(value), a),
  });
  const start = probe(() => (reads = 0));
  const end = probe((result) => Object.assign(cost, { steps: budget.spent, work: reads + sizeOf(result, seen) }));
  const budget = new Budget(200 * SIZE);
  const predeclared = (name) => ({ a, b, c, start, end })[name] ?? apiValue(JSON_API, name, undefined);
  try {
    limitReachedBy(() => program.run(new Thread({ predeclared, noteFailure() {} }, budget)));
  } catch (error) {
    if (!(error instanceof FailError)) throw error;
  }
  return cost;
}

const calls = (callee, ...names) =>
  ["", ...names.map((_, at) => names.slice(0, at + 1).join(", "))].map((args) => `${callee}(${args})`);
const EXPRESSIONS = [
  ...[...BINARY_OPERATORS, "not in"].map((operator) => [`a ${operator} b`]),
  ...[
    "-a",
    "~a",
    "not a",
    "a[b]",
    "a[1:]",
    "a[::-1]",
    "{a: b}",
    "[x for x in a]",
    "{x: b for x in a}",
    "(lambda *x: x)(*a)",
    "(lambda **x: x)(**a)",
  ].map((each) => [each]),
  ...[...FUNCTIONS.names, ...JSON_FUNCTIONS.map(({ name }) => name)].map((name) => calls(name, "a", "b").slice(1)),
].map((forms) => ({ forms, receivers: Object.keys(LARGE) }));
const METHODS = [...METHODS_BY_TYPE].flatMap(([type, methods]) =>
  Object.keys(methods).map((name) => ({
    forms: calls(`a.${name}`, "b", "c"),
    receivers: type === "string" ? ["string", "wide", "format"] : [type],
  })),
);

it.each([...EXPRESSIONS, ...METHODS])(
  "$forms.0 on $receivers.0 and others pays for its work",
  ({ forms, receivers }) => {
    const anything = fc.constantFrom(...Object.keys(OPERANDS));
    for (const form of forms) {
      const source = Source.of(`start()\nend(${form})\n`);
      const program = new Program({ file: "a.star", source }, parse(source));
      const others = fc.sample(fc.tuple(anything, anything), runs(/\bb\b/.test(form) ? 2 : 0));
      for (const receiver of receivers) {
        for (const [b, c] of [[receiver, "three"], ...others]) {
          const { steps = Infinity, work = 0 } = measure(program, [receiver, b, c]);
          expect(steps * WORK_PER_STEP, `${form} with a = ${receiver}, b = ${b}, c = ${c}`).toBeGreaterThanOrEqual(
            work,
          );
        }
      }
    }
  },
);
