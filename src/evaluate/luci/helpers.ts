// The parts of the API that declare nothing: constants, and functions that make or convert a value.
import { luciFacts } from "../../analysis/luci/api.js";
import { TIME_UNITS } from "../../analysis/values.js";
import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import { decodeJson, encodeJson, indentJson } from "../builtins/json.js";
import { asInt, asString, ProgramError, wrongType } from "../errors.js";
import { binaryOperation } from "../values/arithmetic.js";
import { duration, int, list, NONE_VALUE, str, textOf, UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import type { OpaqueValue, Value } from "../values/value.js";
import { type Invocation, itemsOf } from "./invocation.js";
import { typeFactsOf } from "./types.js";

export type Implementation = (call: Invocation) => Value;

/** A result whose fields are the given ones, and otherwise unknown. */
export function opaque(
  word: string,
  args: ReadonlyMap<string, Value>,
  fields: Readonly<Record<string, Value>> = {},
): OpaqueValue {
  const isMessage = /^(?:scheduler|resultdb)\./.test(word) && word !== "resultdb.test_presentation";
  const known = new Map(Object.entries(fields));
  return {
    type: "opaque",
    word,
    args,
    typeName: isMessage ? undefined : "struct",
    member: (name) => known.get(name) ?? UNKNOWN_DATA,
    hasEscaped: false,
  };
}

export function roleNameOf(role: OpaqueValue): string {
  const name = role.args.get("name");
  return `acl.${name?.type === "string" ? name.value : ""}`;
}

const NUMBERS: Readonly<Record<string, number>> = {
  "cq.ACTION_NONE": 0,
  "cq.ACTION_DRY_RUN": 1,
  "cq.ACTION_COMMIT": 2,
  "cq.COMMENT_LEVEL_UNSET": 0,
  "cq.COMMENT_LEVEL_FULL": 1,
  "cq.COMMENT_LEVEL_RESTRICTED": 2,
  "cq.STATUS_SUCCEEDED": 65,
  "cq.STATUS_FAILED": 66,
  "cq.STATUS_CANCELLED": 67,
  "scheduler.GREEDY_BATCHING_KIND": 1,
  "scheduler.LOGARITHMIC_BATCHING_KIND": 2,
  "scheduler.NEWEST_FIRST_KIND": 3,
};

/** The value of an entry of kind `value` in luci-api.json. */
export function constantOf(name: string): Value {
  const [namespace = "", member = ""] = name.split(".");
  const [number, milliseconds] = [NUMBERS[name], name === "time.zero" ? 0 : TIME_UNITS.get(name)];
  if (number !== undefined) return int(number);
  if (milliseconds !== undefined) return duration(BigInt(milliseconds));
  if (namespace === "acl") return opaque("acl.role", new Map([["name", str(member)]]), { name: str(member) });
  if (name.startsWith("cq.RETRY_")) return opaque("cq.retry_config", new Map());
  if (name.startsWith("cq.MODE_")) return str(member.slice("MODE_".length));
  return name === "time.short_date" ? str("2006-01-02 15:04:05") : UNKNOWN_DATA;
}

/** What a function gives that only checks and packs its arguments, such as `cq.refset`. */
export function packArguments(call: Invocation): Value {
  const word = typeFactsOf(call.name)?.returns ?? "";
  if (!/^\w+\.\w+$/.test(word))
    return word === "None"
      ? NONE_VALUE
      : call.thread.escape([...call.args.values()].filter(({ type }) => type === "opaque"));
  const { params = [], kwonly = [] } = luciFacts().module.get(call.name) ?? {};
  const args = new Map([...params, ...kwonly].map((parameter) => [parameter, call.get(parameter)]));
  return opaque(word, args, FIELDS[call.name]?.(call));
}

const asList = (value: Value): Value =>
  value.type === "list" || value.type === "unknown" ? value : list([...itemsOf(value)]);
const orElse = (value: Value, fallback: Value): Value => (value.type === "NoneType" ? fallback : value);
const fields = (call: Invocation, names: string, convert: (value: Value) => Value): Record<string, Value> =>
  Object.fromEntries(names.split(" ").map((name) => [name, convert(call.get(name))]));

/** The fields that configurations are known to read. */
const FIELDS: Readonly<Record<string, ((call: Invocation) => Record<string, Value>) | undefined>> = {
  "acl.entry": (call) => fields(call, "roles groups users projects", asList),
  "swarming.cache": (call) => ({
    ...fields(call, "path wait_for_warm_cache", (value) => value),
    name: orElse(call.get("name"), call.get("path")),
  }),
  "swarming.dimension": (call) => fields(call, "value expiration", (value) => value),
  "cq.location_filter": (call) =>
    fields(call, "gerrit_host_regexp gerrit_project_regexp gerrit_ref_regexp path_regexp", (value) =>
      orElse(value, str("")),
    ),
  "cq.run_mode": (call) => fields(call, "name", (value) => value),
  "cq.user_limit": (call) => fields(call, "name", (value) => value),
};

const DAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

function daysOfWeek(spec: Value): Value {
  const days = new Set<number>();
  for (const term of asString(spec, "The argument of `time.days_of_week`")
    .split(",")
    .filter((each) => each.trim())) {
    const ends = term.split("-").map((day) => DAYS.indexOf(day.trim().toLowerCase()) + 1);
    const [first = 0, last = first] = ends;
    if (ends.includes(0) || ends.length > 2 || first > last)
      throw new ProgramError(
        `${quoted(textOf(term.trim()))} is no day, such as \`Mon\`, or range of days, such as \`Mon-Fri\`.`,
        spec,
      );
    for (let day = first; day <= last; day++) days.add(day);
  }
  return list([...days].sort().map(int));
}

function truncateDuration(call: Invocation): Value {
  const [value, precision] = [call.get("duration"), call.get("precision")];
  for (const each of [value, precision])
    if (each.type !== "duration") throw wrongType(each, "Each argument of `time.truncate`", "a duration");
  return binaryOperation("*", binaryOperation("//", value, precision), precision);
}

function decode(call: Invocation): Value {
  const [text, fallback] = [call.get("x"), call.args.get("default")];
  const result = fallback && text.type === "string" ? catching(ProgramError, () => decodeJson(text)) : decodeJson(text);
  return result instanceof ProgramError ? (fallback ?? UNKNOWN) : result;
}

const textOr = (call: Invocation, parameter: string, fallback: string): string =>
  call.args.has(parameter) ? asString(call.get(parameter), `\`${parameter}\``) : fallback;

export const CONVERTERS: Readonly<Record<string, Implementation>> = {
  "json.decode": decode,
  "json.encode": (call) => str(encodeJson(call.get("x"), "json.encode")),
  "json.indent": (call) => str(indentJson(call.get("str"), textOr(call, "prefix", ""), textOr(call, "indent", "\t"))),
  to_json: (call) => str(encodeJson(call.get("value"), "to_json")),
  "time.days_of_week": (call) => daysOfWeek(call.get("spec")),
  "time.duration": (call) => duration(asInt(call.get("milliseconds"), "The argument of `time.duration`")),
  "time.truncate": truncateDuration,
};
