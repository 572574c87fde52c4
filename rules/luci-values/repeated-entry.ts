import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const repeatedEntry = defineCheck({
  name: "repeated-entry",
  group: "semantic",
  default: "advice",
  summary: "A ref, cache, verifier, view entry or the like is listed twice.",
  why: "lucicfg or Change Verifier rejects the repetition.",
  example: {
    bad: 'luci.list_view(name = "try", entries = ["linux", "linux"])',
    good: 'luci.list_view(name = "try", entries = ["linux", "mac"])',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
