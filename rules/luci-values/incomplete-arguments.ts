import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { isTruthy } from "../../src/analysis/luci/api-use.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Refuser } from "./value-rules.js";

/** The partner that a parameter needs, and who says so. */
const PARTNERS: ReadonlyMap<string, readonly [string, Refuser]> = new Map([
  ["submit_max_burst", ["submit_burst_delay", "lucicfg"]],
  ["submit_burst_delay", ["submit_max_burst", "lucicfg"]],
  ["equivalent_builder_percentage", ["equivalent_builder", "lucicfg"]],
  ["equivalent_builder_whitelist", ["equivalent_builder", "lucicfg"]],
  ["blamelist_repos_whitelist", ["notify_blamelist", "lucicfg"]],
  ["path_regexps_exclude", ["path_regexps", "Scheduler"]],
]);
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
    for (const [parameter, argument] of passed) {
      const [partner, by] = PARTNERS.get(parameter) ?? [];
      if (partner && isTruthy(argument) && isUnset(partner))
        argument.reportKeyword(`${by} refuses \`${parameter}\` without \`${partner}\`. Set both or neither.`);
    }
    if (name === "luci.notifier" && CONDITIONS.every(isUnset))
      use.report("lucicfg refuses a notifier without a condition. Set `on_occurrence` or `on_new_status`.");
  },
});
