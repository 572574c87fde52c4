import { Dict } from "../../starlark/values/collections.js";
import { list } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import type { Parameter } from "../schema/function.js";
import { declareBuildSettings } from "./build-settings.js";
import { BUILDER_PARAMETERS } from "./builder.js";
import { defineRule } from "./define-rule.js";

const SHARED =
  `properties allowed_property_overrides service_account caches execution_timeout grace_period heartbeat_timeout
  dimensions priority expiration_timeout retriable experiments resultdb_settings test_presentation backend backend_alt
  contact_team_email custom_metrics`.split(/\s+/);

/** What a template has among its `props`, as a builder does, though it cannot be given. */
const UNSET = `name description_html max_concurrent_builds swarming_host wait_for_capacity build_numbers experimental
  task_template_canary_percentage shadow_service_account shadow_pool`.split(/\s+/);
const OF_BUILDER: Readonly<Record<string, Parameter>> = BUILDER_PARAMETERS;

/** A template has no `defaults`, so `None` cannot remove one and is refused. */
function withoutDefaults({ inherits, ...parameter }: Parameter): Parameter {
  return { ...parameter, type: typeof inherits === "object" ? inherits : parameter.type };
}

export const dynamicBuilderTemplate = defineRule<string>({
  name: "luci.dynamic_builder_template",
  about: "Gives the settings of builds in a dynamic bucket, which has no declared builders.",
  parameters: {
    bucket: BUILDER_PARAMETERS.bucket,
    executable: { type: BUILDER_PARAMETERS.executable.type, about: BUILDER_PARAMETERS.executable.about },
    ...Object.fromEntries(
      Object.entries(OF_BUILDER).flatMap(([name, parameter]) =>
        SHARED.includes(name) ? [[name, withoutDefaults(parameter)]] : [],
      ),
    ),
  },
  declare(call, graph) {
    const bucket = graph.keys.named(KINDS.BUCKET, call.get("bucket"));
    const key = graph.keys.unique(KINDS.DYNAMIC_BUILDER_TEMPLATE, bucket.id);
    const unset = {
      ...Object.fromEntries(UNSET.map((name) => [name, undefined])),
      swarming_tags: list([]),
      shadow_properties: new Dict(),
      shadow_dimensions: new Dict(),
    };
    declareBuildSettings(key, bucket, unset, call, graph);
    return [key];
  },
});
