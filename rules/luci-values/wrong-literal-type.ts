import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const wrongLiteralType = defineCheck({
  name: "wrong-literal-type",
  group: "semantic",
  default: "advice",
  summary: "An argument of lucicfg's API has the wrong type, such as a number for a duration or a string for a list.",
  why: "lucicfg converts nothing, and stops at the call.",
  example: {
    bad: "luci.builder.defaults.execution_timeout.set(3600)",
    good: "luci.builder.defaults.execution_timeout.set(time.hour)",
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
