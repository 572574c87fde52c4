// The types of parameters. A type checks a value, and gives what lucicfg would keep of it.
import { Message } from "../../proto/message.js";
import type { Budget } from "../../starlark/budget.js";
import { Dict, settled } from "../../starlark/values/collections.js";
import { truthOf } from "../../starlark/values/compare.js";
import { isIterable } from "../../starlark/values/iterate.js";
import { bool, list } from "../../starlark/values/make.js";
import { isNumber } from "../../starlark/values/numbers.js";
import type { Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { itemsOf } from "../parts.js";
import { lasting, type Limit } from "./limits.js";

/** Receives the findings about one argument. */
export interface Objections {
  readonly budget: Budget;
  /** @param must How the value must be, as it goes on after "It must". */
  object(value: Value, must: string, limit: Omit<Limit, "judge">): void;
}

export interface Type {
  /** For a reader, such as `list of string`. */
  readonly name: string;
  /** What a value of another type must be instead, such as `a list`. */
  readonly wanted: string;
  /** The kinds of node that its values name. */
  readonly refersTo?: readonly string[] | undefined;
  /** What `None` stands for, if that is an empty list or dict. */
  readonly empty?: (() => Value) | undefined;
  /** Whether a known value is of this type, whatever it holds. */
  fits(value: Value): boolean;
  /** Checks a value that fits, and gives what is kept of it. */
  check(value: Value, objections: Objections): Value;
}

const WRONG_TYPE = { category: "wrong-literal-type", by: "lucicfg" } as const;

/** The one validator. Unknown values pass, and so do the unknown parts of others. */
export function checkValue(type: Type, argument: Value, objections: Objections): Value {
  const value = settled(argument);
  objections.budget.spend(3);
  if (value.type === "unknown") return value;
  if (type.fits(value)) return type.check(value, objections);
  objections.object(value, `be ${type.wanted}`, WRONG_TYPE);
  return value;
}

/**
 * A value gets one finding of each check, from the first limit that it breaks. `evaluation-error` is the last resort.
 */
function applyLimits(limits: readonly Limit[], value: Value, objections: Objections): Value {
  let broken: string[] | undefined;
  for (const limit of limits) {
    if (broken && (broken.includes(limit.category) || limit.category === "evaluation-error")) continue;
    const must = limit.judge(value, objections.budget);
    if (must === undefined) continue;
    (broken ??= []).push(limit.category);
    // A service's stricter limit says more, but must not hide that lucicfg fails too.
    const stopsLucicfg = limits.some(
      ({ by, judge }) => by === "lucicfg" && judge(value, objections.budget) !== undefined,
    );
    objections.object(value, must, { ...limit, stopsLucicfg });
  }
  return value;
}

export function plainType(name: string, wanted: string, fits: Type["fits"], ...limits: Limit[]): Type {
  return { name, wanted, fits, check: (value, objections) => applyLimits(limits, value, objections) };
}

/** A type with further limits on the value as a whole. */
export function limited(type: Type, ...limits: Limit[]): Type {
  return { ...type, check: (value, objections) => type.check(applyLimits(limits, value, objections), objections) };
}

/** A type of which lucicfg keeps another form than it is given. */
export function converted(type: Type, convert: (value: Value, budget: Budget) => Value): Type {
  return { ...type, check: (value, objections) => convert(type.check(value, objections), objections.budget) };
}

export const NOT_EMPTY: Limit = {
  category: "evaluation-error",
  by: "lucicfg",
  judge: (value) => (truthOf(value) === false ? "not be empty" : undefined),
};

export const anything: Type = plainType("any value", "a value", () => true);

/** Any value, of which only its truth counts. */
export const flag: Type = converted({ ...anything, name: "bool" }, (value) => {
  const truth = truthOf(value);
  return value.type === "bool" || value.type === "NoneType"
    ? value
    : typeof truth === "boolean"
      ? bool(truth)
      : truth.doubt.data;
});

export const strictBool: Type = plainType("bool", "`True` or `False`", ({ type }) => type === "bool");

export function anyString(...limits: Limit[]): Type {
  return plainType("string", "a string", ({ type }) => type === "string", ...limits);
}

/** A string that is not empty. */
export function string(...limits: Limit[]): Type {
  return anyString(...limits, NOT_EMPTY);
}

export function integer(...limits: Limit[]): Type {
  return plainType("int", "an int", ({ type }) => type === "int", ...limits);
}

export function number(...limits: Limit[]): Type {
  return plainType("number", "an int or a float", isNumber, ...limits);
}

const WHOLE_SECONDS = lasting(
  "evaluation-error",
  "lucicfg",
  "be whole seconds, and not negative",
  (time) => time >= 0n && time % SECOND === 0n,
);

export function duration(...limits: Limit[]): Type {
  const fits = (value: Value): boolean => value instanceof Duration;
  return plainType("duration", "a duration, such as `30 * time.minute`", fits, ...limits, WHOLE_SECONDS);
}

/** A struct that a function of the API has made. */
export function resultOf(functionName: string, maker = functionName, ...limits: Limit[]): Type {
  const fits = (value: Value): boolean => value.type === "struct" && value.maker === maker;
  return plainType(functionName, `a result of \`${functionName}\``, fits, ...limits);
}

/** A message, which a function of the API usually makes. */
export function messageOf(functionName: string, messageName: string): Type {
  const fits = (value: Value): boolean => value instanceof Message && value.schema.name === messageName;
  return plainType(functionName, `a result of \`${functionName}\``, fits);
}

export const anyMessage: Type = plainType("proto message", "a proto message", (value) => value instanceof Message);

export function either(...types: Type[]): Type {
  const wanted = types.map((type) => type.wanted);
  return {
    name: types.map(({ name }) => name).join(" or "),
    wanted: wanted.length > 1 ? `${wanted.slice(0, -1).join(", ")} or ${wanted.at(-1)}` : wanted.join(),
    refersTo: types.find(({ refersTo }) => refersTo)?.refersTo,
    fits: (value) => types.some((type) => type.fits(value)),
    check: (value, objections) => types.find((type) => type.fits(value))?.check(value, objections) ?? value,
  };
}

function nameInside({ name }: Type): string {
  return name.includes(" or ") ? `(${name})` : name;
}

/** lucicfg keeps the list itself, not a copy, so it is frozen with the declaration. */
export function listOf(item: Type): Type {
  return {
    name: `list of ${nameInside(item)}`,
    wanted: "a list, in `[...]`",
    refersTo: item.refersTo,
    empty: () => list([]),
    fits: ({ type }) => type === "list",
    check(value, objections) {
      for (const each of itemsOf(value)) checkValue(item, each, objections);
      return value;
    },
  };
}

/** A list or a tuple. What is kept is a copy. */
export function sequenceOf(item: Type): Type {
  const fits = ({ type }: Value): boolean => type === "list" || type === "tuple";
  const type = { ...listOf(item), wanted: "a list or a tuple", empty: undefined, fits };
  return converted(type, (value) => list([...itemsOf(value)], "origin" in value ? value.origin : undefined));
}

/** Anything that can be looped over. Only lists and tuples are looked into. */
export function iterableOf(item: Type): Type {
  const sequence = sequenceOf(item);
  const check: Type["check"] = (value, objections) =>
    sequence.fits(value) ? sequence.check(value, objections) : value;
  return { ...sequence, wanted: "a list, in `[...]`", fits: isIterable, check };
}

/** One item stands for a list of it. */
export function oneOrList(item: Type, ...limits: Limit[]): Type {
  const single = converted(item, (value) => list([value]));
  return { ...either(single, limited(listOf(item), ...limits)), empty: () => list([]) };
}

/** lucicfg keeps the dict itself, not a copy, so it is frozen with the declaration. */
export function dictOf(key: Type, item: Type): Type {
  return {
    name: `dict of ${key.name} to ${nameInside(item)}`,
    wanted: "a dict",
    empty: () => new Dict(),
    fits: ({ type }) => type === "dict",
    check(value, objections) {
      for (const entry of value.type === "dict" ? value.known.values() : []) {
        checkValue(key, entry.key, objections);
        checkValue(item, entry.value, objections);
      }
      return value;
    },
  };
}

/** For an item, or a required parameter, that may be `None`. */
export function orNone(type: Type): Type {
  return {
    ...type,
    fits: (value) => value.type === "NoneType" || type.fits(value),
    check: (value, objections) =>
      value.type === "NoneType" ? (type.empty?.() ?? value) : type.check(value, objections),
  };
}
