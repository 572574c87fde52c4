import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidRegexp = defineCheck({
  name: "invalid-regexp",
  group: "semantic",
  default: "advice",
  summary: "A pattern for refs, paths or steps is not a regular expression that Go accepts.",
  why: "LUCI uses RE2, which has no lookaround and no backreferences. A shell glob such as `*.cc` is no regular expression either.",
  example: {
    bad: 'FILTER = cq.location_filter(path_regexp = "*.cc")',
    good: 'FILTER = cq.location_filter(path_regexp = ".+\\\\.cc")',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
