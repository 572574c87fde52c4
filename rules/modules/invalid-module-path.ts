import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";

export const invalidModulePath = defineCheck({
  name: "invalid-module-path",
  group: "semantic",
  default: "advice",
  summary: "A `load` or `exec` has a path that lucicfg refuses.",
  why: "A path must stay in its package. Another package is reached as `@name//path`, after `pkg.depend`.",
  example: {
    bad: 'load("//../common.star", "POOL")',
    good: 'load("//common.star", "POOL")',
    files: { "common.star": 'POOL = "ci"' },
  },
  applies: isLucicfgModule,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      for (const { literal, text, target } of file.facts.references) {
        if (target.kind === "opaque") file.markSuppressionsUsed(literal);
        if (target.kind === "invalid")
          file.report(literal, `${quoted(text)} ${target.cause}. Write \`//path\` or \`@package//path\`.`);
      }
    },
  }),
});
