import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { isTruthy } from "../../src/analysis/luci/api-use.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Refuser } from "./value-rules.js";

/** The partner that a parameter needs, and who says so. */
const PARTNERS: readonly { readonly parameter: string; readonly partner: string; readonly by: Refuser }[] = [
  { parameter: "submit_max_burst", partner: "submit_burst_delay", by: "lucicfg" },
  { parameter: "submit_burst_delay", partner: "submit_max_burst", by: "lucicfg" },
  { parameter: "equivalent_builder_percentage", partner: "equivalent_builder", by: "lucicfg" },
  { parameter: "equivalent_builder_whitelist", partner: "equivalent_builder", by: "lucicfg" },
  { parameter: "blamelist_repos_whitelist", partner: "notify_blamelist", by: "lucicfg" },
  { parameter: "path_regexps_exclude", partner: "path_regexps", by: "Scheduler" },
];
const CONDITIONS = ["on_occurrence", "on_new_status", "on_failure", "on_new_failure", "on_status_change", "on_success"];

export const incompleteArguments = defineCheck({
  name: "incomplete-arguments",
  group: "semantic",
  default: "advice",
  summary: "A call sets an argument without the one that it needs.",
  why: "lucicfg or the service that reads the configuration rejects one without the other.",
  example: {
    bad: "luci.cq(submit_max_burst = 2)",
    good: "luci.cq(submit_max_burst = 2, submit_burst_delay = time.minute)",
  },
  applies: isLucicfgModule,
  inspect(use) {
    const { name, passed, isComplete } = use;
    const isUnset = (parameter: string): boolean =>
      isComplete && (!passed.has(parameter) || isTruthy(passed.get(parameter)) === false);
    for (const { parameter, partner, by } of PARTNERS) {
      const argument = passed.get(parameter);
      if (isTruthy(argument) && isUnset(partner))
        argument?.reportKeyword(`${by} refuses \`${parameter}\` without \`${partner}\`. Set both or neither.`);
    }
    if (name === "luci.notifier" && CONDITIONS.every(isUnset))
      use.report("lucicfg refuses a notifier without a condition. Set `on_occurrence` or `on_new_status`.");
  },
});
