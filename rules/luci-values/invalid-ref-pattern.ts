import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidRefPattern = defineCheck({
  name: "invalid-ref-pattern",
  group: "semantic",
  default: "advice",
  summary: "A pattern for Git refs is refused by LUCI, or cannot match what it seems to.",
  why: "These are regular expressions, anchored at both ends. `refs/heads/*` matches only slashes after `refs/heads`.",
  example: {
    bad: 'REFS = cq.refset("https://demo.googlesource.com/demo", refs = ["refs/heads/*"])',
    good: 'REFS = cq.refset("https://demo.googlesource.com/demo", refs = ["refs/heads/.+"])',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
