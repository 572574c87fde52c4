import { fieldOf, structOf } from "../parts.js";
import { defineFunction } from "../schema/function.js";
import type { Limit } from "../schema/limits.js";
import { strings } from "../schema/shared-types.js";
import { anything, dictOf, limited, listOf, NOT_EMPTY, orNone, resultOf, string, type Type } from "../schema/types.js";
import { attr } from "./swarming.js";

const METRIC = "buildbucket.custom_metric";

/** lucicfg looks at the values of `extra_fields` only when it generates a builder that has the metric. */
const FIELDS_ARE_STRINGS: Limit = {
  category: "wrong-literal-type",
  by: "lucicfg",
  judge(metric) {
    const fields = fieldOf(metric, "extra_fields");
    const values = fields.type === "dict" ? [...fields.known.values()].map(({ value }) => value) : [];
    const isWrong = values.some(({ type }) => type !== "string" && type !== "unknown");
    return isWrong ? "have strings as the values of `extra_fields`" : undefined;
  },
};

export const customMetrics: Type = listOf(resultOf(METRIC, METRIC, FIELDS_ARE_STRINGS));

export const customMetric = defineFunction({
  name: METRIC,
  about: "Describes a metric that Buildbucket reports for the builds that match its predicates.",
  positional: 3,
  parameters: {
    name: { type: string(), required: true, about: "The name under which the metric is registered." },
    predicates: {
      type: limited(strings, NOT_EMPTY),
      required: true,
      about: "CEL expressions that a build must all meet.",
    },
    extra_fields: {
      type: dictOf(string(), anything),
      about: "Further fields of the metric, each with a CEL expression.",
    },
  },
  make: (call) =>
    structOf(METRIC, {
      name: call.get("name"),
      predicates: call.get("predicates"),
      extra_fields: call.get("extra_fields"),
    }),
});

export const validateCustomMetrics = defineFunction({
  name: "buildbucket.validate_custom_metrics",
  about: "Checks a list of custom metrics, and returns it.",
  positional: 2,
  parameters: {
    attr,
    custom_metrics: { type: orNone(listOf(resultOf(METRIC))), required: true, about: "The list to check." },
  },
  make: (call) => call.get("custom_metrics"),
});
