import { compareStrings } from "../../base/order.js";
import { encodeJson } from "../../starlark/builtins/json-encode.js";
import { pairsIn, updateDict } from "../../starlark/builtins/table-methods.js";
import { orUnknown } from "../../starlark/errors.js";
import { Dict } from "../../starlark/values/collections.js";
import { areEqual, compareValues, isTrue } from "../../starlark/values/compare.js";
import { wrongType } from "../../starlark/values/describe.js";
import { itemAt } from "../../starlark/values/indexing.js";
import { int, str } from "../../starlark/values/make.js";
import type { Entry, Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { durationMessage } from "../lib/scheduler.js";
import { fieldOf, isSet } from "../parts.js";
import type { Plain } from "../protos.js";
import { allItemsOf, bytesOf, type OutputBuilder, secondsOf, toggleOf } from "./builder.js";

const CONFIG = "buildbucket.BuilderConfig";
/** With this experiment, `task_template_canary_percentage` becomes one of a builder's experiments. */
const CANARY_EXPERIMENT = "crbug.com/1496969";

export function buildbucketConfig(output: OutputBuilder): Value {
  const buckets = orUnknown(() =>
    output.childrenOf(output.project, KINDS.BUCKET).map((bucket) => bucketOf(bucket, output)),
  );
  return output.message("buildbucket.BuildbucketCfg", { buckets }, "common_config");
}

function bucketOf(bucket: DeclaredNode, output: OutputBuilder): Value {
  const swarming = orUnknown(() => {
    const builders = output.childrenOf(bucket, KINDS.BUILDER).map((builder) => builderConfig(builder, output));
    return builders.length > 0 ? output.message("buildbucket.Swarming", { builders }) : undefined;
  });
  const shadow = orUnknown(() => {
    const shadowed = output.graph
      .ofKind(KINDS.SHADOW_OF)
      .find(({ key }) => areEqual(key.id, bucket.key.id, output.budget));
    return shadowed?.prop("shadow") ?? output.graph.unknownCode?.data;
  });
  const unfilled = `acls constraints ${isSet(bucket.prop("dynamic")) === false ? "" : "dynamic_builder_template"}`;
  return output.message("buildbucket.Bucket", { name: bucket.prop("name"), swarming, shadow }, unfilled);
}

function builderConfig(builder: DeclaredNode, output: OutputBuilder): Value {
  const prop = (name: string): Value => builder.prop(name);
  const same = [
    "name",
    "description_html",
    "service_account",
    "max_concurrent_builds",
    "priority",
    "resultdb",
    "contact_team_email",
  ];
  const fields = {
    ...Object.fromEntries(same.map((name) => [name, prop(name)])),
    ...executableOf(builder, output),
    allowed_property_overrides: prop("allowed_property_overrides"),
    dimensions: orUnknown(() => dimensionsOf(prop("dimensions"))),
    caches: orUnknown(() => cachesOf(prop("caches"), output)),
    execution_timeout_secs: secondsOf(prop("execution_timeout")),
    heartbeat_timeout_secs: secondsOf(prop("heartbeat_timeout")),
    expiration_secs: secondsOf(prop("expiration_timeout")),
    grace_period: durationMessage(prop("grace_period"), output.graph.thread),
    wait_for_capacity: toggleOf(prop("wait_for_capacity")),
    retriable: toggleOf(prop("retriable")),
    build_numbers: toggleOf(prop("build_numbers")),
    experimental: toggleOf(prop("experimental")),
    shadow_builder_adjustments: orUnknown(() => shadowOf(builder, output)),
  };
  return output.message(
    CONFIG,
    fields,
    "backend backend_alt swarming_host swarming_tags task_template_canary_percentage custom_metric_definitions",
  );
}

/** A recipe without a command runs in the old way, with its properties in a list. */
function executableOf(builder: DeclaredNode, output: OutputBuilder): Record<string, Plain> {
  const json = (value: Value): string => encodeJson(value, "go", output.budget);
  const parts = orUnknown(() => {
    const executable = itemAt(output.childrenOf(builder, KINDS.EXECUTABLE), 0);
    const prop = (name: string): Value => executable.prop(name);
    const cipd = { cipd_package: prop("cipd_package"), cipd_version: prop("cipd_version") };
    const properties = (): Entry[] => pairsIn(builder.prop("properties"), output.budget);
    if (!isTrue(prop("cmd")) && isTrue(prop("recipe"))) {
      const properties_j = orUnknown(() =>
        properties()
          .map(({ key, value }) => `${bytesOf(key)}:${json(value)}`)
          .sort(compareStrings),
      );
      const recipe = output.message(`${CONFIG}.Recipe`, { name: prop("recipe"), ...cipd, properties_j });
      return { recipe, experiments: orUnknown(() => experimentsOf(builder, false, output)) };
    }
    const recipe = isTrue(prop("recipe")) ? [{ key: str("recipe"), value: prop("recipe") }] : [];
    return {
      exe: output.message("buildbucket.v2.Executable", { ...cipd, cmd: prop("cmd"), wrapper: prop("wrapper") }),
      properties: orUnknown(() => json(updateDict(new Dict(), undefined, [...properties(), ...recipe], output.budget))),
      experiments: orUnknown(() => experimentsOf(builder, isTrue(prop("recipes_py3")), output)),
    };
  });
  return "type" in parts ? { exe: parts, recipe: parts, properties: parts, experiments: parts } : parts;
}

function experimentsOf(builder: DeclaredNode, usesPython3: boolean, { experiments, budget }: OutputBuilder): Value {
  const canary = builder.prop("task_template_canary_percentage");
  const implied: Entry[] = usesPython3 ? [{ key: str("luci.recipes.use_python3"), value: int(100) }] : [];
  if (isTrue(canary) && experiments.isEnabled(CANARY_EXPERIMENT))
    implied.push({ key: str("luci.buildbucket.canary_software"), value: canary });
  return updateDict(new Dict(), builder.prop("experiments"), implied, budget);
}

/** Each as `key:value`, or with an expiration `seconds:key:value`. */
function dimensionsOf(table: Value): string[] {
  if (table.type !== "dict") throw wrongType(table, "`dimensions`", "a dict");
  const entries = [...table.entries.values()].sort((a, b) => compareStrings(bytesOf(a.key), bytesOf(b.key)));
  return entries.flatMap(({ key, value }) => {
    if (value.type === "NoneType") return `${bytesOf(key)}:`;
    return allItemsOf(value).map((each) => {
      const [expiration] = allItemsOf(fieldOf(each, "expiration"));
      const prefix = expiration instanceof Duration ? `${expiration.milliseconds / SECOND}:` : "";
      return `${prefix}${bytesOf(key)}:${bytesOf(fieldOf(each, "value"))}`;
    });
  });
}

function cachesOf(caches: Value, output: OutputBuilder): Value[] {
  return allItemsOf(caches)
    .toSorted((a, b) => compareValues(fieldOf(a, "name"), fieldOf(b, "name"), output.budget))
    .map((cache) =>
      output.message(`${CONFIG}.CacheEntry`, {
        name: fieldOf(cache, "name"),
        path: fieldOf(cache, "path"),
        wait_for_warm_cache_secs: secondsOf(fieldOf(cache, "wait_for_warm_cache")),
      }),
    );
}

function shadowOf(builder: DeclaredNode, output: OutputBuilder): Value | undefined {
  const prop = (name: string): Value => builder.prop(`shadow_${name}`);
  if (!["service_account", "pool", "properties", "dimensions"].map(prop).some(isTrue)) return undefined;
  return output.message(`${CONFIG}.ShadowBuilderAdjustments`, {
    service_account: prop("service_account"),
    pool: prop("pool"),
    properties: orUnknown(() =>
      isTrue(prop("properties")) ? encodeJson(prop("properties"), "go", output.budget) : undefined,
    ),
    dimensions: orUnknown(() => dimensionsOf(prop("dimensions"))),
  });
}
