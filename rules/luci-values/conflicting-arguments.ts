import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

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
  isEvaluated: true,
});
