import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const inconsistentDeclarations = defineCheck({
  name: "inconsistent-declarations",
  group: "semantic",
  default: "advice",
  summary: "Declarations are each right, but cannot be used together, or one needs another.",
  why: "Examples are a host that `luci.project` lacks, a cycle of triggers, a verifier in no CQ group, and a builder that triggers another without a service account.",
  example: {
    bad: 'luci.project(name = "demo")\nluci.bucket(name = "ci")',
    good: 'luci.project(name = "demo", buildbucket = "cr-buildbucket.appspot.com")\nluci.bucket(name = "ci")',
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
