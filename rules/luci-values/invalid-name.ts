import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidName = defineCheck({
  name: "invalid-name",
  group: "semantic",
  default: "advice",
  summary: "A bucket, builder, CQ group or other entity has a name that LUCI refuses.",
  why: "lucicfg generates most of these without complaint, and the service rejects the configuration after it is uploaded.",
  example: { bad: 'luci.bucket(name = "Try Jobs")', good: 'luci.bucket(name = "try-jobs")' },
  applies: isLucicfgModule,
  isEvaluated: true,
});
