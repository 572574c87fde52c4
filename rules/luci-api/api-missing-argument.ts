import { listed } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { asOfVersion } from "../../src/lucicfg/version.js";

export const apiMissingArgument = defineCheck({
  name: "api-missing-argument",
  group: "semantic",
  default: "advice",
  summary: "A function of lucicfg's API does not get an argument that it needs.",
  why: "lucicfg stops at the call, even where the parameter's declared default is `None`.",
  example: {
    bad: 'luci.builder(name = "linux", bucket = "ci")',
    good: 'luci.builder(name = "linux", bucket = "ci", executable = "build")',
  },
  applies: ({ environment }) => environment.isLucicfg && !environment.newer?.isRequired,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      for (const { call, name, missing, mismatches } of file.facts.apiCalls) {
        const unexplained = missing.filter(
          (parameter) => !mismatches.some(({ suggestion }) => suggestion?.text === parameter),
        );
        if (unexplained.length > 0)
          file.report(call.callee, asOfVersion(`\`${name}\` needs a value for ${listed(unexplained)}.`));
      }
    },
  }),
});
