import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const outOfRange = defineCheck({
  name: "out-of-range",
  group: "semantic",
  default: "advice",
  summary: "A number or duration is outside the range that LUCI accepts.",
  why: "lucicfg or the service that reads the configuration rejects it.",
  example: { bad: "luci.builder.defaults.priority.set(10)", good: "luci.builder.defaults.priority.set(30)" },
  applies: isLucicfgModule,
  isEvaluated: true,
});
