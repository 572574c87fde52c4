import { structOf } from "../parts.js";
import { defineFunction } from "../schema/function.js";
import { strings } from "../schema/shared-types.js";
import { anything, dictOf, limited, listOf, NOT_EMPTY, orNone, resultOf, string, type Type } from "../schema/types.js";
import { attr } from "./swarming.js";

export const customMetrics: Type = listOf(resultOf("buildbucket.custom_metric"));

export const customMetric = defineFunction({
  name: "buildbucket.custom_metric",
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
    structOf("buildbucket.custom_metric", {
      name: call.get("name"),
      predicates: call.get("predicates"),
      extra_fields: call.get("extra_fields"),
    }),
});

export const validateCustomMetrics = defineFunction({
  name: "buildbucket.validate_custom_metrics",
  about: "Checks a list of custom metrics, and returns it.",
  positional: 2,
  parameters: { attr, custom_metrics: { type: orNone(customMetrics), required: true, about: "The list to check." } },
  make: (call) => call.get("custom_metrics"),
});
