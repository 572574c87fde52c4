import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidValue = defineCheck({
  name: "invalid-value",
  group: "semantic",
  default: "advice",
  summary: "An argument has a value outside the few forms that LUCI accepts.",
  why: "lucicfg or the service that reads the configuration rejects it.",
  example: {
    bad: 'luci.cq(status_host = "example.com")',
    good: 'luci.cq(status_host = "chromium-cq-status.appspot.com")',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
