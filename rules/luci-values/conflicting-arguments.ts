import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { isTruthy } from "../../src/analysis/luci/api-use.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Refuser } from "./value-rules.js";

const VERIFIER = "luci.cq_tryjob_verifier";
const STATUS_CHANGES = ["on_new_status", "on_new_failure", "on_status_change"];

/** A function, one of its parameters, those that cannot go with it, and who says so. */
const CONFLICTS: readonly (readonly [string, string, readonly string[], Refuser])[] = [
  [VERIFIER, "includable_only", ["location_filters", "experiment_percentage", "mode_allowlist"], "lucicfg"],
  [VERIFIER, "disable_reuse", ["disable_reuse_footers"], "lucicfg"],
  [VERIFIER, "experiment_percentage", ["equivalent_builder"], "Change Verifier"],
  ["luci.cq_group", "tree_status_host", ["tree_status_name"], "lucicfg"],
  ["luci.cq_group", "combine_cls_stabilization_delay", ["allow_submit_with_open_deps"], "lucicfg"],
  ["luci.builder", "swarming_host", ["backend"], "Buildbucket"],
  ["luci.notifier", "failed_step_regexp", STATUS_CHANGES, "lucicfg"],
  ["luci.notifier", "failed_step_regexp_exclude", STATUS_CHANGES, "lucicfg"],
];

export const conflictingArguments = defineCheck({
  name: "conflicting-arguments",
  group: "semantic",
  default: "advice",
  summary: "A call sets two arguments that exclude each other.",
  why: "lucicfg or the service that reads the configuration rejects the pair.",
  example: {
    bad: 'luci.cq_tryjob_verifier("try/linux", includable_only = True, experiment_percentage = 5)',
    good: 'luci.cq_tryjob_verifier("try/linux", experiment_percentage = 5)',
  },
  applies: isLucicfgModule,
  inspect({ name, passed }) {
    for (const [callee, parameter, others, by] of CONFLICTS) {
      if (callee !== name || !isTruthy(passed.get(parameter))) continue;
      for (const other of others.filter((each) => isTruthy(passed.get(each)))) {
        const later = [...passed].findLast(([each]) => each === parameter || each === other)?.[1];
        later?.reportKeyword(`${by} refuses \`${parameter}\` together with \`${other}\`. Remove one of them.`);
      }
    }
  },
});
