import { utf8Bytes } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import { standingFor, textIn } from "../../starlark/values/make.js";
import { type Str } from "../../starlark/values/value.js";
import { isString } from "../parts.js";
import { between } from "../schema/limits.js";
import { experimentName } from "../schema/shared-types.js";
import { cutAtColon, jsonIn } from "./formats.js";
import {
  ACCOUNT,
  BUCKET_NAME,
  BUILDER_NAME,
  CACHE_NAME,
  CACHE_PATH,
  DIMENSION_KEY,
  PRIORITY,
  SWARMING_TAG,
} from "./limits.js";
import { Part, requireUnique } from "./part.js";
import { checkResultdb } from "./resultdb.js";

const HOUR = 3600;
const MAX_EXPIRY = 21 * 24 * HOUR;
/** In the enums `Toggle` of Buildbucket and of Change Verifier. */
export const YES = 1;

export function reviewBuildbucket(config: Part): void {
  const buckets = config.parts("buckets");
  requireUnique(buckets, "name", "buckets");
  buckets.forEach(checkBucket);
  for (const topic of config.part("common_config")?.parts("builds_notification_topics") ?? []) checkTopic(topic);
}

function checkBucket(bucket: Part): void {
  const prefix = `luci.${bucket.review.project}.`;
  bucket.require("name");
  bucket.apply("name", BUCKET_NAME);
  bucket.demand(
    "name",
    `not start with \`luci.\`, or else with \`${prefix}\``,
    (name) => !name.startsWith("luci.") || name.startsWith(prefix),
  );
  bucket.forbidTogether("swarming", "dynamic_builder_template");
  if (bucket.has("dynamic_builder_template") && bucket.has("shadow"))
    bucket.refuse(
      `the bucket ${quoted(bucket.text("name"))} is dynamic, so it cannot have a shadow. Take it out of \`shadows\`.`,
      ["shadow", "dynamic_builder_template"],
    );
  const swarming = bucket.part("swarming");
  const builders = swarming?.parts("builders") ?? [];
  swarming?.part("task_template_canary_percentage")?.apply("value", between("Buildbucket", 0, 100));
  requireUnique(builders, "name", "builders of one bucket");
  for (const builder of builders) {
    builder.require("name");
    builder.apply("name", BUILDER_NAME);
    if (!builder.has("exe") && !builder.has("recipe"))
      builder.refuse("a builder needs `exe` or `recipe`.", ["exe", "recipe"]);
    checkBuilder(builder);
    builder.parts("shadow_builder_adjustments").forEach(checkShadow);
  }
  for (const template of bucket.part("dynamic_builder_template")?.parts("template") ?? []) {
    const isAutomatic = template.number("auto_builder_dimension") === YES;
    template.forbid(
      "in the template of a dynamic bucket",
      "name",
      "shadow_builder_adjustments",
      ...(isAutomatic ? ["auto_builder_dimension"] : []),
    );
    checkBuilder(template);
  }
}

function checkTopic(topic: Part): void {
  topic.require("name");
  topic.demand("name", "have the form `projects/PROJECT/topics/TOPIC`", /^projects\/.*\/topics\/.*$/);
  topic.demand(
    "name",
    "name a cloud project with 6 to 30 of `a-z`, `0-9` and `-`",
    /^projects\/(?:google\.com:.*|[a-z][a-z0-9-]{4,28}[a-z0-9])\/topics\//,
  );
  topic.demand("name", "not have a topic that starts with `goog`", (name) => !name.includes("/topics/goog"));
  topic.demand(
    "name",
    "have a topic of 4 to 256 letters, digits and `._~+%-`, with a letter first",
    /\/topics\/[A-Za-z][\w.~+%-]{3,255}$/,
  );
}

/** What holds for a builder and for a template. */
function checkBuilder(builder: Part): void {
  const hasBackend = builder.has("backend");
  builder.forbidTogether("swarming_host", "backend");
  if (!hasBackend && !builder.has("swarming_host"))
    builder.refuse(
      "a builder needs `swarming_host` or `backend`. With `backend_alt` it does not get the project's host.",
      ["swarming_host", "backend"],
    );
  builder.demand("swarming_host", "be a host name, without `https://`", (host) => !host.includes("://"));
  builder.apply("swarming_tags", SWARMING_TAG);
  builder.apply("priority", PRIORITY);
  builder.demand("service_account", "be an email address", (account) => account === "bot" || ACCOUNT.test(account));
  if (!hasBackend && !builder.has("backend_alt"))
    builder.forbid("for a builder without a `backend`", "heartbeat_timeout_secs");
  checkTimeouts(builder);
  checkDimensions(builder, false);
  checkCaches(builder);
  checkProperties(builder);
  builder.forbidTogether("recipe", "exe", "properties");
  builder.part("exe")?.require("cipd_package");
  builder.parts("recipe").forEach(checkRecipe);
  builder.parts("resultdb").forEach(checkResultdb);
  for (const { key, value } of builder.entries("experiments")) {
    builder.applyTo("experiments", key, [EXPERIMENT_NAME]);
    builder.applyTo("experiments", value, [between("Buildbucket", 0, 100)]);
  }
  for (const metric of builder.parts("custom_metric_definitions")) metric.require("name");
}

const EXPERIMENT_NAME = experimentName("Buildbucket");

function checkTimeouts(builder: Part): void {
  const fields = ["execution_timeout_secs", "expiration_secs"];
  const running = (builder.number("execution_timeout_secs") || 3 * HOUR) / HOUR;
  const waiting = (builder.number("expiration_secs") || 6 * HOUR) / HOUR;
  const hours = (time: number): string => `${Number(time.toFixed(2))} hours`;
  if (running + waiting > 120)
    builder.refuse(
      `a build may wait for ${hours(waiting)} and then run for ${hours(running)}. \`expiration_timeout\` and \`execution_timeout\` must add up to at most 120 hours.`,
      fields,
    );
}

interface Dimension {
  readonly written: Str;
  readonly expiry: number;
  readonly key: string;
  readonly value: string;
}

function dimensionsIn(part: Part): Dimension[] {
  return part
    .values("dimensions")
    .filter(isString)
    .map((written) => {
      const [, expiry = "0", key = "", value = ""] = /^(?:([+-]?\d+):)?([^:]*):?(.*)$/s.exec(written.value) ?? [];
      return { written, expiry: Number(expiry), key, value };
    });
}

function checkDimensions(part: Part, mayBeEmpty: boolean): void {
  const dimensions = dimensionsIn(part);
  for (const { written, expiry, key, value } of dimensions) {
    if (!written.value.includes(":") || (value === "" && !mayBeEmpty))
      part.refuseValue("dimensions", written, "have the form `key:value`");
    else if (expiry < 0 || expiry > MAX_EXPIRY || expiry % 60 !== 0)
      part.refuseValue("dimensions", written, "expire after whole minutes, and within 21 days");
    else
      part.applyTo("dimensions", standingFor(written.parts?.length === 2 ? written.parts[0] : written, key), [
        DIMENSION_KEY,
      ]);
  }
  if (new Set(dimensions.map(({ expiry }) => expiry)).size > 5)
    part.refuse("the dimensions of a builder may have at most 5 different expirations, with none counting as one.", [
      "dimensions",
    ]);
}

function checkCaches(builder: Part): void {
  const caches = builder.parts("caches");
  const field = "wait_for_warm_cache_secs";
  for (const name of ["name", "path"]) requireUnique(caches, name, "caches of one builder");
  for (const cache of caches) {
    const wait = cache.number(field);
    cache.require("name", "path");
    cache.apply("name", CACHE_NAME);
    cache.demand("name", "have at most 4096 characters", (name) => name.length <= 4096);
    cache.apply("path", CACHE_PATH);
    if (wait < 0 || wait % 60 !== 0)
      cache.refuse(`\`${field}\` is ${wait}. It must be whole minutes.`, [field], cache.values(field)[0]);
  }
  if (new Set(caches.map((cache) => cache.number(field)).filter(Boolean)).size > 7)
    builder.refuse("the caches of a builder may have at most 7 different times in `wait_for_warm_cache`.", ["caches"]);
}

function checkProperties(part: Part): void {
  part.demand(
    "properties",
    "be a JSON object, with `{` first",
    (text) => text.startsWith("{") && jsonIn(text) !== undefined,
  );
}

function checkRecipe(recipe: Part): void {
  recipe.require("name", "cipd_package");
  const plainKeys = new Set<string>();
  for (const field of ["properties", "properties_j"]) {
    for (const written of recipe.values(field)) {
      const [key, value] = cutAtColon(textIn(written) ?? "");
      const must = plainKeys.has(key)
        ? "not set a property a second time"
        : propertyFault(key, value, field === "properties_j");
      if (must) recipe.refuseValue(field, written, must);
      if (field === "properties") plainKeys.add(key);
    }
  }
}

function propertyFault(key: string, value: string | undefined, isJson: boolean): string | undefined {
  if (key === "" || value === undefined) return "have the form `name:value`";
  if (key === "buildbucket") return "not set the property `buildbucket`, which is reserved";
  const json = jsonIn(value);
  if (key !== "$recipe_engine/runtime")
    return isJson && json === undefined
      ? "have JSON after its first colon, so a property's name can have no `:`"
      : undefined;
  if (typeof json !== "object" || Array.isArray(json)) return "have a dict for `$recipe_engine/runtime`";
  return json && ("is_luci" in json || "is_experimental" in json)
    ? "not set `is_luci` or `is_experimental`, which are reserved"
    : undefined;
}

function checkShadow(shadow: Part): void {
  const dimensions = dimensionsIn(shadow);
  const pool = utf8Bytes(shadow.text("pool"));
  checkProperties(shadow);
  checkDimensions(shadow, true);
  if ((pool && dimensions.length === 0) || dimensions.some(({ key, value }) => key === "pool" && value !== pool))
    shadow.refuse("the shadow dimension `pool` must have one value, and that must be the shadow pool.", [
      "pool",
      "dimensions",
    ]);
  const kept = new Set(dimensions.flatMap(({ key, value }) => (value ? key : [])));
  for (const { written, key, value } of dimensions)
    if (!value && kept.has(key))
      shadow.refuseValue("dimensions", written, "not drop a dimension that also has a value");
}
