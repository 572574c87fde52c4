import { hasKnownApi } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { respell, SUGGESTION_FIX } from "../../src/lint/edits.js";
import { asOfVersion } from "../../src/lucicfg/version.js";

export const apiUnknownArgument = defineCheck({
  name: "api-unknown-argument",
  group: "semantic",
  default: "advice",
  summary: "A function of lucicfg's API gets an argument that it does not take.",
  why: "lucicfg stops at the call. Most of its functions take keywords only.",
  example: { bad: 'luci.bucket(name = "ci", acl = [])', good: 'luci.bucket(name = "ci", acls = [])' },
  fix: SUGGESTION_FIX,
  applies: hasKnownApi,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      for (const { span, message, suggestion } of file.facts.apiCalls.flatMap(({ mismatches }) => mismatches)) {
        if (file.facts.isGuardedByVersion(span)) file.markSuppressionsUsed(span);
        else file.report(span, asOfVersion(message), respell(span, suggestion));
      }
    },
  }),
});
