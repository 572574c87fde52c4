import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { hasStarArgument } from "../../src/syntax/shapes.js";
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
  summary: "A call sets an argument without the one that it needs.",
  why: "lucicfg or the service that reads the configuration rejects one without the other.",
  example: {
    bad: "luci.cq(submit_max_burst = 2)",
    good: "luci.cq(submit_max_burst = 2, submit_burst_delay = time.minute)",
  },
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { apiCalls, values } = file.facts;
      for (const { call, name, passed } of apiCalls) {
        if (hasStarArgument(call, "**")) continue;
        const isUnset = (parameter: string): boolean => {
          const argument = passed.get(parameter);
          return !argument || values.truth(argument.value) === false;
        };
        for (const [parameter, { keyword, value }] of passed) {
          const needed = PARTNERS.get(parameter);
          if (!needed || !values.truth(value) || !isUnset(needed[0])) continue;
          file.report(
            keyword ?? value,
            `${needed[1]} refuses \`${parameter}\` without \`${needed[0]}\`. Set both or neither.`,
          );
        }
        if (name === "luci.notifier" && CONDITIONS.every(isUnset)) {
          file.report(
            call.callee,
            "lucicfg refuses a notifier without a condition. Set `on_occurrence` or `on_new_status`.",
          );
        }
      }
    },
  }),
});
