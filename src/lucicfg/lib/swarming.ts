import { Dict } from "../../starlark/values/collections.js";
import { list } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { MINUTE } from "../duration.js";
import { fieldOf, isString, itemsOf, structOf } from "../parts.js";
import { refuseRepeatedItems } from "../schema/across-arguments.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type Parameter } from "../schema/function.js";
import { lasting, matching, type Limit } from "../schema/limits.js";
import * as types from "../schema/types.js";
import { CACHE_NAME, CACHE_PATH } from "../services/limits.js";

const wholeMinutes = types.duration(
  lasting("out-of-range", "lucicfg", "be whole minutes, at least one", (time) => time > 0n && time % MINUTE === 0n),
);
const AS_NAME: Limit = {
  ...CACHE_NAME,
  judge: (value, budget) =>
    CACHE_NAME.judge(value, budget)?.concat(", since it is also the name unless you pass `name`"),
};

/** The first parameter of each function that only checks its second. */
export const attr: Parameter = {
  type: types.anything,
  required: true,
  about: "What to call the value if it is refused.",
};

export const cache = defineFunction({
  name: "swarming.cache",
  about: "Names a directory that a bot keeps between builds.",
  positional: 1,
  parameters: {
    path: {
      type: types.string(CACHE_PATH),
      required: true,
      about: "Where the build finds it, below its cache directory.",
    },
    name: {
      type: types.string(CACHE_NAME),
      about: "What the bot calls it. By default that is the path.",
    },
    wait_for_warm_cache: {
      type: wholeMinutes,
      about: "How long to wait for a bot that has it, before taking any other.",
    },
  },
  check(call) {
    const path = call.passed("path");
    const must = path && call.isNone("name") ? AS_NAME.judge(path, call.budget) : undefined;
    if (path && must) call.object("path", path, must, AS_NAME);
  },
  make: (call) =>
    structOf("swarming.cache", {
      path: call.get("path"),
      name: call.get(call.isNone("name") ? "path" : "name"),
      wait_for_warm_cache: call.get("wait_for_warm_cache"),
    }),
});

export const dimension = defineFunction({
  name: "swarming.dimension",
  about: "A value of a dimension, which may be given up after some time.",
  positional: 1,
  parameters: {
    value: { type: types.string(), required: true, about: "What a bot must have." },
    expiration: { type: wholeMinutes, about: "After this long without such a bot, the value is no longer asked for." },
  },
  make: (call) => structOf("swarming.dimension", { value: call.get("value"), expiration: call.get("expiration") }),
});

export const caches: types.Type = types.listOf(types.resultOf("swarming.cache"));

/** No two caches may have the same path or name. */
export function refuseRepeatedCaches(call: CheckedCall, parameter: string): void {
  const items = call.items(parameter);
  ["path", "name"].some((noun) =>
    refuseRepeatedItems(call, { parameter, noun, by: "lucicfg" }, items, (item) => fieldOf(item, noun)),
  );
}

export function asDimension(value: Value): Value {
  return value.type === "string" ? structOf("swarming.dimension", { value, expiration: undefined }) : value;
}

/** What is kept is a new dict, with a list of `swarming.dimension` for each key. */
export function dimensions(mayHoldNone: boolean, ...onKeys: Limit[]): types.Type {
  const one = types.either(types.string(), types.resultOf("swarming.dimension"));
  const several = types.either(one, types.listOf(one));
  return types.converted(
    types.dictOf(types.string(...onKeys), mayHoldNone ? types.orNone(several) : several),
    (table, budget) => {
      if (table.type !== "dict") return table;
      if (table.unseen) return table.unseen.doubt.data;
      budget.spend(20 * table.known.size);
      const asList = (value: Value): Value =>
        value.type === "NoneType" || value.type === "unknown"
          ? value
          : value.type === "list" && value.unseen
            ? value.unseen.doubt.data
            : list(itemsOf(value).map(asDimension));
      return new Dict(new Map([...table.known].map(([hash, { key, value }]) => [hash, { key, value: asList(value) }])));
    },
  );
}

/** What is kept is a new list, without repeats. */
export function tags(...limits: Limit[]): types.Type {
  const tag = types.string(...limits, matching("evaluation-error", "lucicfg", ".+:.+", "have the form `key:value`"));
  return types.converted(types.listOf(tag), (value) => {
    const items = itemsOf(value);
    const unique = new Map(items.filter(isString).map((each) => [each.value, each]));
    return items.find(({ type }) => type === "unknown") ?? list([...unique.values()]);
  });
}

export const validateCaches = defineFunction({
  name: "swarming.validate_caches",
  about: "Checks a list of caches, and returns it.",
  positional: 2,
  parameters: { attr, caches: { type: types.orNone(caches), required: true, about: "The list to check." } },
  make(call) {
    refuseRepeatedCaches(call, "caches");
    return call.get("caches");
  },
});

export const validateDimensions = defineFunction({
  name: "swarming.validate_dimensions",
  about: "Checks a dict of dimensions, and returns it with a list of `swarming.dimension` for each key.",
  positional: 2,
  parameters: {
    attr,
    dimensions: { type: types.orNone(dimensions(true)), required: true, about: "The dict to check." },
    allow_none: { type: types.flag, about: "Whether a key may have `None`." },
  },
  make(call) {
    const table = call.get("dimensions");
    const empty = table.type === "dict" && [...table.known.values()].find(({ value }) => value.type === "NoneType");
    if (empty && call.isSet("allow_none") === false)
      call.object("dimensions", empty.value, "be a string or a list", { category: "evaluation-error", by: "lucicfg" });
    return call.get("dimensions");
  },
});

export const validateTags = defineFunction({
  name: "swarming.validate_tags",
  about: "Checks a list of `key:value` tags, and returns it without repeats.",
  positional: 2,
  parameters: { attr, tags: { type: types.orNone(tags()), required: true, about: "The list to check." } },
  make: (call) => call.get("tags"),
});
