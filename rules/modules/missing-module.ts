import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { didYouMean } from "../../src/base/suggest.js";
import { quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { respellString, SUGGESTION_FIX } from "../../src/lint/edits.js";
import { LUCICFG_VERSION } from "../../src/lucicfg/version.js";

export const missingModule = defineCheck({
  name: "missing-module",
  group: "semantic",
  default: "advice",
  summary: "The file that a `load` or `exec` names does not exist.",
  why: "It was moved or is misspelt. The check assumes a complete checkout.",
  example: {
    bad: 'load("//lib/comon.star", "POOL")',
    good: 'load("//lib/common.star", "POOL")',
    files: { "lib/common.star": 'POOL = "ci"' },
  },
  fix: SUGGESTION_FIX,
  applies: isLucicfgModule,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      for (const { literal, text, target } of file.facts.references) {
        const isBuiltIn = text.startsWith("@stdlib//");
        if (target.kind === "opaque" || (isBuiltIn && file.facts.environment.newer)) {
          file.markSuppressionsUsed(literal);
        } else if (target.kind === "missing") {
          const message = `There is no file ${quoted(text)}${isBuiltIn ? ` in lucicfg ${LUCICFG_VERSION}` : ""}.`;
          file.report(literal, message + didYouMean(target.suggestion), respellString(literal, target.suggestion));
        }
      }
    },
  }),
});
