import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, type Judge, type ValueRule } from "./value-rules.js";

function between(least: number, most = Infinity): Judge {
  const must = most === Infinity ? `be ${least} or more` : `be from ${least} to ${most}`;
  return (known) => (known.kind === "number" && (known.value < least || known.value > most) ? must : undefined);
}

function lasting(must: string, accepts: (milliseconds: number) => boolean): Judge {
  return (known) => (known.kind === "duration" && !accepts(known.milliseconds) ? must : undefined);
}

const RULES: ValueRule[] = [
  {
    parameters: ["experiment_percentage", "equivalent_builder_percentage", "task_template_canary_percentage"],
    by: "lucicfg",
    judge: between(0, 100),
  },
  { parameters: ["experiments"], part: "values", by: "lucicfg", judge: between(0, 100) },
  { parameters: ["priority"], by: "Buildbucket", judge: between(20, 255) },
  { parameters: ["default_commit_limit"], by: "lucicfg", judge: between(0, 1000) },
  { parameters: ["cq_label_value"], by: "lucicfg", judge: between(1, 2) },
  { of: ["scheduler.logarithmic_batching"], parameters: ["log_base"], by: "lucicfg", judge: between(1.0001) },
  {
    parameters: ["triggering_value", "max_active", "max_concurrent_invocations", "max_batch_size"],
    by: "lucicfg",
    judge: between(1),
  },
  {
    parameters: [
      "max_concurrent_builds",
      "single_quota",
      "global_quota",
      "failure_weight",
      "transient_failure_weight",
      "timeout_weight",
    ],
    by: "lucicfg",
    judge: between(0),
  },
  { parameters: ["submit_max_burst"], by: "Change Verifier", judge: between(0) },
  {
    parameters: ["combine_cls_stabilization_delay"],
    by: "Change Verifier",
    judge: lasting("be 10 seconds or more", (time) => time >= 10_000),
  },
  {
    parameters: ["wait_for_warm_cache", "expiration"],
    by: "lucicfg",
    judge: lasting("be whole minutes, at least one", (time) => time > 0 && time % 60_000 === 0),
  },
];

export const outOfRange = defineCheck({
  name: "out-of-range",
  group: "semantic",
  default: "advice",
  summary: "A number or duration is outside the range that LUCI accepts.",
  why: "lucicfg or the service that reads the configuration rejects it.",
  example: { bad: "luci.builder.defaults.priority.set(10)", good: "luci.builder.defaults.priority.set(30)" },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
