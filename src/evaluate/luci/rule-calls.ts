// What the rules of `luci` do with their arguments before they declare anything: defaults, and checks across arguments.
import { luciFacts, membersOf } from "../../analysis/luci/api.js";
import { interned } from "../../base/interned.js";
import { memoize } from "../../base/memo.js";
import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { isTrue } from "../values/compare.js";
import { contentsOf, elementsOf, entriesOf, traverse } from "../values/containers.js";
import { bool, dict, list, NONE_VALUE, textOf, UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { Value } from "../values/value.js";
import type { Invocation } from "./invocation.js";
import type { Variables } from "./variables.js";

const MERGED = ["properties", "dimensions", "experiments"];
const JOINED = ["allowed_property_overrides", "caches", "swarming_tags"];
const FLAGS = ["wait_for_capacity", "retriable", "build_numbers", "experimental", "use_bbagent", "use_python3"];
const OVERWRITTEN_PROPERTY = "$recipe_engine/resultdb/test_presentation";

/** The names of the variables under `luci.RULE.defaults`, with the parameter that each is for. */
const defaultsOf = memoize((rule: string) =>
  membersOf(luciFacts().module, `luci.${rule}.defaults`).map((name) => ({
    key: interned(`luci.${rule}.defaults.${name}`),
    parameter: interned(name),
  })),
);

/** What `RULE.defaults.P.set` stores. */
export function storedDefault(call: Invocation, parameter: string): Value {
  if (parameter === "caches") checkRepeats(call, "v", CACHE_KEYS);
  const value = call.get("v");
  if (value.type === "NoneType")
    return MERGED.includes(parameter) ? dict() : JOINED.includes(parameter) ? list([]) : value;
  return FLAGS.includes(parameter) && value.type !== "unknown" ? bool(isTrue(value)) : value;
}

export function prepareRuleCall(rule: string, call: Invocation, variables: Variables): void {
  if (rule === "builder" || rule === "dynamic_builder_template") checkRepeats(call, "caches", CACHE_KEYS);
  for (const { key, parameter } of defaultsOf(rule)) {
    const fallback = variables.get(call.thread, key, NONE_VALUE);
    if (fallback.type === "NoneType") continue;
    const given = call.get(parameter);
    if (MERGED.includes(parameter)) call.args.set(parameter, merged(fallback, given));
    else if (given.type === "NoneType") call.args.set(parameter, fallback);
  }
  if (rule === "builder" || rule === "dynamic_builder_template") checkMaps(call);
  if ((rule === "recipe" || rule === "executable") && call.get("cipd_package").type === "NoneType")
    call.report(
      "api-missing-argument",
      `\`${call.name}\` needs a \`cipd_package\`, as an argument or through \`${call.name}.defaults\`.`,
    );
  if (rule !== "cq_group") return;
  for (const parameter of ["post_actions", "tryjob_experiments", "additional_modes"])
    checkRepeats(call, parameter, [["name", "name"]]);
  checkRepeats(call, "user_limits", [["name", "name"]], call.items("user_limit_default"));
  checkRepeats(call, "watch", [["repository", "repo"]]);
}

/** A `None` in the argument leaves the default as it is. */
function merged(fallback: Value, given: Value): Value {
  if (fallback.type !== "dict" || given.type === "unknown")
    return given.type === "dict" ? merged(dict(), given) : UNKNOWN_DATA;
  const entries = new Map(fallback.entries);
  if (given.type === "dict")
    given.entries.forEach((entry, key) => entry.value.type !== "NoneType" && entries.set(key, entry));
  return dict(entries);
}

function checkMaps(call: Invocation): void {
  for (const parameter of ["dimensions", "experiments"]) {
    const table = call.get(parameter);
    const key =
      table.type === "dict" ? entriesOf(table).find(({ value }) => value.type === "NoneType")?.key : undefined;
    if (key)
      call.refuse(
        parameter,
        `\`${parameter}\` has \`None\` for ${describeValue(key)}, which needs \`luci.builder.defaults.${parameter}\` to be set. Leave the key out.`,
        NONE_VALUE,
      );
  }
  for (const parameter of ["properties", "shadow_properties"]) {
    const table = call.get(parameter);
    if (table.type !== "dict") continue;
    const overwritten = table.entries.get(OVERWRITTEN_PROPERTY);
    const culprit = notJsonIn(
      entriesOf(table)
        .filter((entry) => entry !== overwritten)
        .map(({ value }) => value),
    );
    if (culprit)
      call.refuse(
        parameter,
        `\`${parameter}\` must be JSON, which cannot hold ${describeValue(culprit)} there.`,
        culprit,
      );
  }
}

const NOT_JSON: ReadonlySet<string> = new Set(["struct", "function", "builtin", "opaque", "duration", "bytes"]);

/** A value or key that JSON cannot hold. */
function notJsonIn(values: readonly Value[]): Value | undefined {
  const isWrong = ({ type }: Value): boolean => NOT_JSON.has(type);
  let culprit = values.find(isWrong);
  traverse(values, (value) => {
    if (value.type === "dict")
      culprit ??= elementsOf(value).find(({ type }) => type !== "string" && type !== "unknown");
    culprit ??= contentsOf(value).find(isWrong);
    return !culprit;
  });
  return culprit;
}

/** The argument that a result of the API was made from. */
export function argumentOf(value: Value, parameter: string): Value {
  return (value.type === "opaque" && value.args.get(parameter)) || UNKNOWN;
}

export function textIn(value: Value): string | undefined {
  return value.type === "string" ? textOf(value.value) : undefined;
}

const CACHE_KEYS = [
  ["path", "path"],
  ["name", "name"],
] as const;

/** @param keys What no two items may share: how a message calls it, and the argument that holds it. */
function checkRepeats(
  call: Invocation,
  parameter: string,
  keys: readonly (readonly [string, string])[],
  more: readonly Value[] = [],
): void {
  const items = call.items(parameter).concat(more);
  if (items.length < 2) return;
  for (const [noun, argument] of keys) {
    // A cache without a name is called by its path.
    const valueOf = (item: Value): Value =>
      argumentOf(item, argument).type === "NoneType" ? argumentOf(item, "path") : argumentOf(item, argument);
    const keyOf = (item: Value): string | undefined =>
      argument === "repo"
        ? textIn(valueOf(item))?.replace(/(?:-review)?(\.googlesource\.com\/)(?:a\/)?/, "$1")
        : textIn(valueOf(item));
    const [repeat] = repeats(items, keyOf);
    if (!repeat) continue;
    const message = `\`${call.credit.parameter ?? parameter}\` has the ${noun} ${quoted(repeat.key)} twice. Keep one of them.`;
    return call.report("repeated-entry", message, {
      parameter,
      culprit: repeat.item === repeat.first ? undefined : valueOf(repeat.item),
    });
  }
}
