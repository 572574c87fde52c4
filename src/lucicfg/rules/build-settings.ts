// What a builder and a builder template do alike with their arguments, once these have their defaults.
import { catching } from "../../base/catching.js";
import { encodeJson } from "../../starlark/builtins/json-encode.js";
import { ifKnown, orUnknown, ProgramError } from "../../starlark/errors.js";
import { Dict } from "../../starlark/values/collections.js";
import { areEqual } from "../../starlark/values/compare.js";
import { describeValue } from "../../starlark/values/describe.js";
import { dictOf, list, NONE, str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { Key } from "../graph/node.js";
import { presentationOf } from "../lib/resultdb.js";
import { asDimension, refuseRepeatedCaches } from "../lib/swarming.js";
import { fieldOf, itemsOf, sortedSet } from "../parts.js";
import type { Plain } from "../protos.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { impliedBinding } from "./binding.js";
import { bucketConstraints, SERVICE_ACCOUNT_ROLE } from "./bucket-constraints.js";
import type { Declarer } from "./declarer.js";

type Props = Record<string, Plain>;

const BY_LUCICFG = { category: "evaluation-error", by: "lucicfg" } as const;
const PRESENTATION_PROPERTY = "$recipe_engine/resultdb/test_presentation";
/** With this experiment, each builder adds its pools and service account to the constraints of its bucket. */
const CONSTRAINTS_EXPERIMENT = "crbug.com/1338648";

/** Declares the node, with its edges to the bucket, the executable and the backends. */
export function declareBuildSettings(key: Key, bucket: Key, more: Props, call: CheckedCall, graph: Declarer): void {
  const { keys } = graph;
  refuseRepeatedCaches(call, "caches");
  for (const name of ["dimensions", "experiments"]) refuseNone(call, name);
  const properties = asJson(call, "properties", withPresentation(call));
  const backends = new Map(
    ["backend", "backend_alt"].map((name) => [
      name,
      call.isNone(name) ? undefined : keys.named(KINDS.TASK_BACKEND, call.get(name)),
    ]),
  );
  const backendProps = [...backends].map(([name, backend]) => [name, backend?.doubt?.data ?? backend] as const);
  graph.declare(key, {
    bucket: bucket.id,
    realm: bucket.id,
    project: "",
    properties,
    allowed_property_overrides: overridesOf(call),
    ...Object.fromEntries(backendProps),
    ...more,
  });
  graph.link(bucket, key, "bucket");
  for (const each of call.items("executable")) graph.link(key, keys.named(KINDS.EXECUTABLE, each), "executable");
  for (const [name, backend] of backends) if (backend) graph.link(key, backend, name);
  const users = call.items("service_account");
  if (users.length > 0)
    graph.imply(keys.named(KINDS.REALM, bucket.id), impliedBinding(SERVICE_ACCOUNT_ROLE, { users }, graph));
  const pools = poolsIn(call.get("dimensions"));
  if (pools.length + users.length > 0 && ifKnown(() => graph.script.experiments.isEnabled(CONSTRAINTS_EXPERIMENT))) {
    const keywords = Object.entries({ bucket: bucket.id, pools: list(pools), service_accounts: list([...users]) });
    graph.invoke(
      bucketConstraints,
      keywords.map(([name, value]) => ({ key: str(name), value })),
    );
  }
}

/** `None` as a dimension or experiment removes a default, and is an error if no default is set. */
function refuseNone(call: CheckedCall, name: string): void {
  const table = call.get(name);
  const entry = table.type === "dict" && [...table.known.values()].find(({ value }) => value.type === "NoneType");
  if (!entry) return;
  const message = `\`${name}\` has \`None\` for ${describeValue(entry.key)}, which needs \`luci.builder.defaults.${name}\` to be set. Leave the key out.`;
  call.report(message, { parameter: name });
  call.drop(name);
}

function withPresentation(call: CheckedCall): Value {
  const properties = call.get("properties");
  const presentation = call.get("test_presentation");
  return orUnknown(() => {
    if (presentation.type === "NoneType" || areEqual(presentation, presentationOf(list([]), list([])), call.budget))
      return properties;
    if (properties.type !== "dict") return properties;
    const value = dictOf(["column_keys", "grouping_keys"].map((name) => [name, fieldOf(presentation, name)]));
    return new Dict(new Map(properties.entries).set(PRESENTATION_PROPERTY, { key: str(PRESENTATION_PROPERTY), value }));
  });
}

/** The value, or an unknown one if JSON cannot hold it. */
function asJson(call: CheckedCall, name: string, value: Value): Value {
  const hasEmptyKey = value.type === "dict" && value.known.has("");
  if (hasEmptyKey) call.object(name, call.passed(name) ?? value, "have no empty key", BY_LUCICFG);
  const json = catching(ProgramError, () => ifKnown(() => encodeJson(value, "go", call.budget)));
  if (!(json instanceof ProgramError)) return hasEmptyKey ? call.get(name) : value;
  call.report(`\`${name}\` must be JSON. ${json.message}`, { ...json.details, parameter: name });
  call.drop(name);
  return call.get(name);
}

function overridesOf(call: CheckedCall): Value {
  const name = "allowed_property_overrides";
  const items = call.items(name);
  const hasStar = (each: Value): boolean => each.type === "string" && each.value.includes("*");
  const [first, second] = items;
  if (!first || (!second && first.type === "string" && first.value === "*")) return call.get(name);
  const sorted = sortedSet(items);
  const wildcard = sorted.type === "unknown" ? undefined : items.findLast(hasStar);
  if (wildcard)
    call.object(name, wildcard, "have no `*`, unless that is the whole list, the default included", BY_LUCICFG);
  return sorted;
}

/** The values of the dimension `pool`. */
function poolsIn(dimensions: Value): Value[] {
  const pools = dimensions.type === "dict" ? (dimensions.known.get("pool")?.value ?? NONE) : dimensions;
  return itemsOf(pools).map((each) => fieldOf(each, "value"));
}

/** `shadow_pool` and the `pool` of `shadow_dimensions` each fill in the other. */
export function shadowPropsOf(call: CheckedCall): Props {
  const pool = call.get("shadow_pool");
  const dimensions = call.get("shadow_dimensions");
  const pools = poolsIn(dimensions);
  const props: Props = { shadow_properties: asJson(call, "shadow_properties", call.get("shadow_properties")) };
  const written = dimensions.type === "dict" ? dimensions.known.get("pool")?.value : undefined;
  if (written?.type === "NoneType") {
    call.object("shadow_dimensions", written, "be a string or a list, since the pool cannot be dropped", BY_LUCICFG);
  } else if (pool.type === "string" && pools.some((each) => each.type === "string" && each.value !== pool.value)) {
    call.object("shadow_pool", pool, "be the same as the `pool` of `shadow_dimensions`", BY_LUCICFG);
  } else if (pool.type === "NoneType" && pools.length === 1) {
    props.shadow_pool = pools[0];
  } else if (pool.type !== "NoneType" && pools.length === 0 && dimensions.type === "dict") {
    const entry = { key: str("pool"), value: list([asDimension(pool)]) };
    props.shadow_dimensions = pool.type === "unknown" ? pool : new Dict(new Map(dimensions.known).set("pool", entry));
  }
  return props;
}
