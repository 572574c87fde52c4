import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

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
  isEvaluated: true,
});
