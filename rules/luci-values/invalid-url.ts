import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidUrl = defineCheck({
  name: "invalid-url",
  group: "semantic",
  default: "advice",
  summary: "A repository URL, host name or image URL has a form that LUCI refuses.",
  why: "Repositories need `https://` and no `.git`, services a bare host name, and the CQ a Gerrit host.",
  example: {
    bad: 'REFS = cq.refset("https://github.com/demo/demo")',
    good: 'REFS = cq.refset("https://demo.googlesource.com/demo")',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
