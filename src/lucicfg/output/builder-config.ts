// What Buildbucket is told of a builder, or of a bucket's template for builders.
import { encodeJson } from "../../starlark/builtins/json-encode.js";
import { pairsIn, updateDict } from "../../starlark/builtins/table-methods.js";
import { notModelled, orUnknown } from "../../starlark/errors.js";
import { Dict } from "../../starlark/values/collections.js";
import { isTrue } from "../../starlark/values/compare.js";
import { wrongType } from "../../starlark/values/describe.js";
import { int, standingFor, str } from "../../starlark/values/make.js";
import type { Entry, Str, Unknown, Value } from "../../starlark/values/value.js";
import { Duration, SECOND } from "../duration.js";
import { KINDS } from "../graph/kinds.js";
import { Key, type DeclaredNode } from "../graph/node.js";
import { durationMessage } from "../lib/scheduler.js";
import { fieldOf } from "../parts.js";
import type { Plain } from "../protos.js";
import {
  allItemsOf,
  bytesOf,
  fieldsOf,
  sameAs,
  secondsOf,
  sortedBy,
  toggleOf,
  type Fields,
  type Generation,
} from "./generation.js";

const CONFIG = "buildbucket.BuilderConfig";
/** With this experiment, `task_template_canary_percentage` becomes one of a builder's experiments. */
const CANARY_EXPERIMENT = "crbug.com/1496969";

const COPIED = [
  "description_html",
  "service_account",
  "max_concurrent_builds",
  "priority",
  "resultdb",
  "contact_team_email",
  "allowed_property_overrides",
];

export function builderConfig(builder: DeclaredNode, output: Generation): Value {
  const prop = (name: string): Value => builder.prop(name);
  const canary = prop("task_template_canary_percentage");
  const backend = (name: string) => (): Value | undefined => backendOf(prop(name), output);
  const host = (): Plain => {
    if (isTrue(prop("swarming_host"))) return prop("swarming_host");
    return isTrue(prop("backend")) || isTrue(prop("backend_alt")) ? undefined : output.service("swarming", "host");
  };
  return output.message(builder, CONFIG, {
    // V8 builds a large object much more slowly if it starts with a spread.
    name: prop("name"),
    ...sameAs(builder, COPIED),
    ...executableOf(builder, output),
    backend: backend("backend"),
    backend_alt: backend("backend_alt"),
    swarming_host: host,
    swarming_tags: () => host() && prop("swarming_tags"),
    dimensions: () => dimensionsOf(prop("dimensions")),
    caches: () => byName(prop("caches")).map((cache) => cacheOf(cache, builder, output)),
    execution_timeout_secs: secondsOf(prop("execution_timeout")),
    heartbeat_timeout_secs: secondsOf(prop("heartbeat_timeout")),
    expiration_secs: secondsOf(prop("expiration_timeout")),
    grace_period: () => durationMessage(prop("grace_period"), output.graph.thread),
    wait_for_capacity: toggleOf(prop("wait_for_capacity")),
    retriable: toggleOf(prop("retriable")),
    build_numbers: toggleOf(prop("build_numbers")),
    experimental: toggleOf(prop("experimental")),
    task_template_canary_percentage() {
      if (canary.type === "NoneType" || output.script.experiments.isEnabled(CANARY_EXPERIMENT)) return undefined;
      return canary.type === "unknown"
        ? canary
        : output.message(builder, "google.protobuf.UInt32Value", { value: canary });
    },
    custom_metric_definitions: () =>
      byName(prop("custom_metrics")).map((metric) =>
        output.message(
          builder,
          "buildbucket.CustomMetricDefinition",
          fieldsOf(metric, ["name", "predicates", "extra_fields"]),
        ),
      ),
    shadow_builder_adjustments: () => shadowOf(builder, output),
  });
}

function byName(structs: Value): Value[] {
  return sortedBy(allItemsOf(structs), (each) => bytesOf(fieldOf(each, "name")));
}

function jsonOf(properties: Value, { budget }: Generation): Str {
  return str(encodeJson(properties, "go", budget));
}

/** A recipe without a command runs in the old way, with its properties in a list. @throws Doubt */
export function runsTheOldWay(executable: DeclaredNode): boolean {
  return !isTrue(executable.prop("cmd")) && isTrue(executable.prop("recipe"));
}

function executableOf(builder: DeclaredNode, output: Generation): Fields {
  const { budget } = output;
  const properties = builder.prop("properties");
  const fields = orUnknown((): Fields => {
    const [executable, other] = output.childrenOf(builder, KINDS.EXECUTABLE);
    if (other) throw notModelled("a builder with several executables");
    const experiments = (usesPython3: boolean) => (): Value => experimentsOf(builder, usesPython3, output);
    if (!executable)
      return {
        properties: () => (isTrue(properties) ? jsonOf(properties, output) : undefined),
        experiments: experiments(false),
      };
    const prop = (name: string): Value => executable.prop(name);
    const cipd = sameAs(executable, ["cipd_package", "cipd_version"]);
    if (runsTheOldWay(executable)) {
      const pairOf = ({ key, value }: Entry): Str =>
        standingFor(key, `${bytesOf(key)}:${encodeJson(value, "go", budget)}`);
      const properties_j = (): Plain => sortedBy(pairsIn(properties, budget).map(pairOf), bytesOf);
      const recipe = output.message(builder, `${CONFIG}.Recipe`, { name: prop("recipe"), ...cipd, properties_j });
      return { recipe, experiments: experiments(false) };
    }
    const recipe = isTrue(prop("recipe")) ? [{ key: str("recipe"), value: prop("recipe") }] : [];
    return {
      exe: output.message(executable, "buildbucket.v2.Executable", {
        ...cipd,
        ...sameAs(executable, ["cmd", "wrapper"]),
      }),
      properties: () => jsonOf(updateDict(new Dict(), properties, recipe, budget), output),
      experiments: experiments(isTrue(prop("recipes_py3"))),
    };
  });
  return isUnknown(fields) ? { exe: fields, recipe: fields, properties: fields, experiments: fields } : fields;
}

function isUnknown(fields: Fields | Unknown): fields is Unknown {
  return fields.type === "unknown";
}

function experimentsOf(builder: DeclaredNode, usesPython3: boolean, { script, budget }: Generation): Value {
  const canary = builder.prop("task_template_canary_percentage");
  const implied: Entry[] = usesPython3 ? [{ key: str("luci.recipes.use_python3"), value: int(100) }] : [];
  if (isTrue(canary) && script.experiments.isEnabled(CANARY_EXPERIMENT))
    implied.push({ key: str("luci.buildbucket.canary_software"), value: canary });
  return updateDict(new Dict(), builder.prop("experiments"), implied, budget);
}

function backendOf(key: Value, output: Generation): Value | undefined {
  const backend = key instanceof Key ? output.graph.nodeAt(key.node) : undefined;
  if (!backend) return key.type === "unknown" ? key : undefined;
  return output.message(backend, `${CONFIG}.Backend`, {
    target: backend.prop("target"),
    config_json: backend.prop("config"),
  });
}

/** Each as `key:value`, or with an expiration `seconds:key:value`. */
function dimensionsOf(table: Value): Str[] {
  if (table.type === "unknown") throw table.doubt;
  if (table.type !== "dict") throw wrongType(table, "`dimensions`", "a dict");
  return sortedBy([...table.entries.values()], ({ key }) => bytesOf(key)).flatMap(({ key, value }) => {
    if (value.type === "NoneType") return standingFor(key, `${bytesOf(key)}:`);
    return allItemsOf(value).map((each) => {
      const [expiration] = allItemsOf(fieldOf(each, "expiration"));
      const prefix = expiration instanceof Duration ? `${expiration.milliseconds / SECOND}:` : "";
      const written = fieldOf(each, "value");
      return standingFor(written, `${prefix}${bytesOf(key)}:${bytesOf(written)}`, [key, written]);
    });
  });
}

function cacheOf(cache: Value, builder: DeclaredNode, output: Generation): Value {
  return output.message(builder, `${CONFIG}.CacheEntry`, {
    ...fieldsOf(cache, ["name", "path"]),
    wait_for_warm_cache_secs: secondsOf(fieldOf(cache, "wait_for_warm_cache")),
  });
}

function shadowOf(builder: DeclaredNode, output: Generation): Value | undefined {
  const prop = (name: string): Value => builder.prop(`shadow_${name}`);
  if (!["service_account", "pool", "properties", "dimensions"].map(prop).some(isTrue)) return undefined;
  return output.message(builder, `${CONFIG}.ShadowBuilderAdjustments`, {
    service_account: prop("service_account"),
    pool: prop("pool"),
    properties: () => (isTrue(prop("properties")) ? jsonOf(prop("properties"), output) : undefined),
    dimensions: () => dimensionsOf(prop("dimensions")),
  });
}
