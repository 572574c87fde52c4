import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { asOfVersion } from "../../src/analysis/luci/api.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Span } from "../../src/syntax/tree.js";

const CONDITIONS = "`on_occurrence` or `on_new_status`";

/** By function, or by function and parameter. What is not here has no successor. */
const SUCCESSORS: ReadonlyMap<string, string> = new Map([
  ["luci.cq_group tree_status_host", "`tree_status_name`"],
  ["luci.tree_closer tree_status_host", "`tree_name`"],
  ["luci.notifier on_failure", CONDITIONS],
  ["luci.notifier on_new_failure", CONDITIONS],
  ["luci.notifier on_status_change", CONDITIONS],
  ["luci.notifier on_success", CONDITIONS],
  ["lucicfg.config lint_checks", "`pkg.options.lint_checks`"],
  ["lucicfg.check_version", "`pkg.declare`"],
  ["to_json", "`json.encode`"],
]);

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
      const report = (span: Span, subject: string, key: string): void => {
        const successor = SUCCESSORS.get(key);
        if (successor?.startsWith("`pkg.") && environment.packageRoot === undefined) return;
        const remedy = successor === undefined ? "Remove it." : `Use ${successor}.`;
        file.report(span, asOfVersion(`${subject} is deprecated. ${remedy}`), { advice: true });
      };
      for (const { call, name, entry, passed } of apiCalls) {
        if (entry.obsolete) report(call.callee, `\`${name}\``, name);
        for (const parameter of entry.deprecated ?? []) {
          const argument = passed.get(parameter);
          if (!argument || values.known(argument.value)?.kind === "None") continue;
          report(argument.keyword ?? argument.value, `\`${parameter}\` of \`${name}\``, `${name} ${parameter}`);
        }
      }
    },
  }),
});
