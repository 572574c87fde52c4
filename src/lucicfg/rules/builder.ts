import { str } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import { asName } from "../graph/luci-keys.js";
import type { Key } from "../graph/node.js";
import { customMetrics } from "../lib/buildbucket.js";
import { resultdbSettings, testPresentation } from "../lib/resultdb.js";
import { triggeringPolicy } from "../lib/scheduler.js";
import { caches, dimensions, tags } from "../lib/swarming.js";
import { refuseTogether } from "../schema/across-arguments.js";
import type { Parameter } from "../schema/function.js";
import { between, onText } from "../schema/limits.js";
import { experimentName, isEmail, repositoryUrl, schedule, strings } from "../schema/shared-types.js";
import { anything, dictOf, duration, flag, integer, listOf, orNone, string } from "../schema/types.js";
import { BUILDER_NAME, DIMENSION_KEY, PRIORITY, SWARMING_TAG } from "../services/limits.js";
import { declareBuildSettings, shadowPropsOf } from "./build-settings.js";
import type { Declarer } from "./declarer.js";
import { defineRule } from "./define-rule.js";
import { bucketRef, builderRef, reference, triggererRef } from "./references.js";

const percentage = integer(between("lucicfg", 0, 100));
const experimentKey = string(experimentName("Buildbucket"));
/** Whether it is JSON is checked once the defaults are merged in. */
const properties = dictOf(anything, anything);
const backend = reference(KINDS.TASK_BACKEND);

export const BUILDER_PARAMETERS = {
  name: {
    type: string(BUILDER_NAME),
    required: true,
    about: "The name of the builder, which no other one in its bucket has.",
  },
  bucket: { type: bucketRef, required: true, about: "The bucket that it belongs to." },
  description_html: { type: string(), about: "What Milo says about it, in HTML." },
  executable: {
    type: reference(KINDS.EXECUTABLE, "luci.recipe"),
    required: true,
    about: "The recipe or program that it runs.",
  },
  properties: { type: properties, inherits: true, about: "The input of each build, as JSON." },
  allowed_property_overrides: {
    type: strings,
    inherits: true,
    about: "The properties that whoever starts a build may change.",
  },
  service_account: { type: string(), inherits: true, about: "The account that builds run as." },
  caches: { type: caches, inherits: true, about: "The directories that bots keep between its builds." },
  execution_timeout: { type: duration(), inherits: true, about: "How long a build may run." },
  grace_period: {
    type: duration(),
    inherits: true,
    about: "How long a build may take to clean up when it is stopped.",
  },
  heartbeat_timeout: {
    type: duration(),
    inherits: true,
    about: "How long a build may be silent before it counts as lost.",
  },
  max_concurrent_builds: {
    type: integer(between("lucicfg", 0)),
    inherits: true,
    about: "How many builds may run at once.",
  },
  dimensions: {
    type: dimensions(true, DIMENSION_KEY),
    inherits: dimensions(false, DIMENSION_KEY),
    about: "What a bot must have to run it.",
  },
  priority: {
    type: integer(PRIORITY, between("lucicfg", 1, 255)),
    inherits: true,
    about: "Its priority in Swarming, from 20 to 255. A lower number goes first.",
  },
  swarming_host: { type: string(), inherits: true, about: "The Swarming host, if not that of the project." },
  swarming_tags: { type: tags(), inherits: true, deprecated: "", about: "Tags for its Swarming tasks." },
  expiration_timeout: { type: duration(), inherits: true, about: "How long a build may wait for a bot." },
  wait_for_capacity: { type: flag, inherits: true, about: "Whether a build waits even if no bot has its dimensions." },
  retriable: { type: flag, inherits: true, about: "Whether a build may be retried." },
  schedule: {
    type: schedule,
    about: "When Scheduler starts it: a cron expression, `with 10m interval`, `continuously` or `triggered`.",
  },
  triggering_policy: { type: triggeringPolicy, inherits: true, about: "How waiting triggers are turned into builds." },
  build_numbers: { type: flag, inherits: true, about: "Whether its builds are numbered." },
  experimental: { type: flag, inherits: true, about: "Whether its builds are marked as not for production." },
  experiments: {
    type: dictOf(experimentKey, orNone(percentage)),
    inherits: dictOf(experimentKey, percentage),
    about: "For each experiment, the percentage of builds that get it.",
  },
  task_template_canary_percentage: {
    type: percentage,
    inherits: true,
    about: "The percentage of builds that get LUCI's newest software.",
  },
  repo: { type: repositoryUrl(), about: "The repository whose commits it builds, for blamelists." },
  resultdb_settings: {
    type: resultdbSettings,
    inherits: orNone(resultdbSettings),
    storedAs: "resultdb",
    about: "How it reports test results.",
  },
  test_presentation: {
    type: testPresentation,
    inherits: orNone(testPresentation),
    storedAs: false,
    about: "How Milo shows its test results.",
  },
  backend: { type: backend, inherits: true, about: "The service that runs its builds, in place of Swarming." },
  backend_alt: {
    type: backend,
    inherits: true,
    about: "The service that runs those builds that an experiment chooses.",
  },
  shadow_service_account: { type: string(), about: "The account that its builds in the shadow bucket run as." },
  shadow_pool: { type: string(), about: "The pool of its builds in the shadow bucket." },
  shadow_properties: { type: properties, about: "The properties that differ in the shadow bucket." },
  shadow_dimensions: {
    type: dimensions(true, DIMENSION_KEY),
    about: "The dimensions that differ in the shadow bucket. `None` drops one.",
  },
  triggers: { type: listOf(builderRef), about: "The builders that it triggers." },
  triggered_by: { type: listOf(triggererRef), about: "The builders and pollers that trigger it." },
  notifies: {
    type: listOf(reference(KINDS.NOTIFIABLE, "luci.notifier")),
    about: "The notifiers and tree closers that watch it.",
  },
  contact_team_email: {
    type: string(onText("evaluation-error", "lucicfg", "be an email address", isEmail)),
    about: "The team that owns it.",
  },
  custom_metrics: { type: customMetrics, about: "Further metrics that Buildbucket reports for it." },
} as const satisfies Record<string, Parameter>;

export const builder = defineRule({
  name: "luci.builder",
  about: "Declares a builder: what it runs, on which machines, and what starts it.",
  parameters: BUILDER_PARAMETERS,
  check(call) {
    refuseTogether(call, "Buildbucket", "swarming_host", "backend");
    // With a backend, and no Swarming host, the tags are not passed on.
    if (!call.isNone("backend") || !call.isNone("backend_alt")) return;
    for (const tag of call.items("swarming_tags")) {
      const must = SWARMING_TAG.judge(tag, call.budget);
      if (must) call.object("swarming_tags", tag, must, SWARMING_TAG);
    }
  },
  declare(call, graph) {
    const { keys } = graph;
    const bucket = keys.named(KINDS.BUCKET, call.get("bucket"));
    const key = keys.inBucket(KINDS.BUILDER, bucket.id, asName(call.get("name")));
    declareBuildSettings(key, bucket, shadowPropsOf(call), call, graph);
    const ref = addBuilderRefs(key, graph);
    const triggerer = addTriggerers(key, graph);
    for (const each of call.items("triggers")) graph.link(triggerer, keys.scoped(KINDS.BUILDER_REF, each), "triggers");
    for (const each of call.items("triggered_by")) graph.link(keys.scoped(KINDS.TRIGGERER, each), ref, "triggered_by");
    for (const each of call.items("notifies")) graph.link(keys.named(KINDS.NOTIFIABLE, each), ref, "notifies");
    return [key, ref, triggerer];
  },
});

/** What `addBuilderRefs` and `addTriggerers` need. Projects can call them too, outside a rule. */
export type NameAdder = Pick<Declarer, "keys" | "add" | "imply">;

/** Adds the nodes by which a builder or poller is named: a short one, which others may share, and a full one. */
function addNames(kind: string, owner: Key, graph: NameAdder, isIdempotent: boolean): [Key, Key] {
  const short = graph.add(graph.keys.named(kind, owner.id), { isIdempotent: true, owner: owner.node });
  const full = graph.keys.inBucket(kind, owner.container?.id ?? str(""), owner.id);
  return [short, graph.add(full, { isIdempotent, owner: owner.node })];
}

/** Returns the key of the full name. */
export function addBuilderRefs(owner: Key, graph: NameAdder): Key {
  const names = addNames(KINDS.BUILDER_REF, owner, graph, false);
  for (const name of names) graph.imply(name, owner);
  return names[1];
}

/** Returns the key of the full name. */
export function addTriggerers(owner: Key, graph: NameAdder, isIdempotent = false): Key {
  const names = addNames(KINDS.TRIGGERER, owner, graph, isIdempotent);
  for (const name of names) graph.imply(owner, name);
  return names[1];
}
