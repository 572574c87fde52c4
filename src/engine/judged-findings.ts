import { listed } from "../base/wording.js";
import { type Finding } from "../findings/finding.js";
import { gapAt } from "../findings/outcome.js";
import { GROUPS, type Catalogue } from "../lint/check-list.js";
import { Advice, type Objection } from "../lucicfg/advice.js";
import { type ScriptRun } from "../lucicfg/run-script.js";
import { limitReachedBy } from "../starlark/budget.js";

/** Runs the built-in checks that judge a finished run. The services come first, since their word is final. */
export function judgedFindings(run: ScriptRun, catalogue: Catalogue): Finding[] {
  const { closedGraph: graph, mistakes, thread, entry } = run.script;
  if (!graph) return [];
  const advice = new Advice(mistakes.all);
  const isComplete = !run.limit && !mistakes.hasFatal && thread.gaps.size === 0;
  const checks = catalogue
    .filter(({ judge }) => judge)
    .sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group));
  const cutOff = checks.filter(({ name, judge }) => {
    const report = (objection: Objection): void => advice.add(name, objection);
    return limitReachedBy(() => judge?.({ ...run, graph, budget: thread.budget, isComplete, report }));
  });
  const gap = gapAt(
    entry.file,
    `Evaluation reached a limit before ${listed(cutOff.map(({ name }) => name))} had seen everything. \`--max-steps N\` sets the budget.`,
  );
  return [...advice.findings, ...(cutOff.length > 0 && !run.limit ? [gap] : [])];
}
