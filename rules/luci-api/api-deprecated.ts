import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { asOfVersion } from "../../src/lucicfg/version.js";
import type { Span } from "../../src/syntax/tree.js";

export const apiDeprecated = defineCheck({
  name: "api-deprecated",
  group: "semantic",
  default: "advice",
  summary: "A deprecated function or argument of lucicfg's API is used.",
  why: "It still works, so this never fails a run, but a later lucicfg may drop it.",
  example: {
    bad: 'luci.tree_closer(name = "main", tree_status_host = "demo.appspot.com")',
    good: 'luci.tree_closer(name = "main", tree_name = "demo")',
  },
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { apiCalls, values, environment } = file.facts;
      const report = (span: Span, subject: string, successor: string): void => {
        if (successor.startsWith("`pkg.") && environment.packageRoot === undefined) return;
        const remedy = successor === "" ? "Remove it." : `Use ${successor}.`;
        file.report(span, asOfVersion(`${subject} is deprecated. ${remedy}`), { advice: true });
      };
      for (const { call, name, schema, passed } of apiCalls) {
        if (schema.deprecated !== undefined) report(call.callee, `\`${name}\``, schema.deprecated);
        for (const [parameter, { keyword, value }] of passed) {
          const successor = schema.parameters[parameter]?.deprecated;
          if (successor !== undefined && values.known(value)?.kind !== "None")
            report(keyword ?? value, `\`${parameter}\` of \`${name}\``, successor);
        }
      }
    },
  }),
});
