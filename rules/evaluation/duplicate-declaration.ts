import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const START =
  'luci.project(name = "demo", buildbucket = "cr-buildbucket.appspot.com", milo = "luci-milo.appspot.com")\n';

export const duplicateDeclaration = defineCheck({
  name: "duplicate-declaration",
  group: "semantic",
  default: "advice",
  summary: "A builder, bucket, view or the like is declared twice.",
  why: "lucicfg lets only recipes, pollers, realms, roles and notifiers be repeated, and only with the same arguments.",
  example: {
    bad: `${START}[luci.bucket(name = name.lower()) for name in ["CI", "ci"]]`,
    good: `${START}[luci.bucket(name = name.lower()) for name in ["CI", "Try"]]`,
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
