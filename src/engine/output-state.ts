import { documentOf } from "../changes/document.js";
import { type OutputState } from "../changes/state.js";
import { type Finding } from "../findings/finding.js";
import { gapAt, isWhole } from "../findings/outcome.js";
import { outcomeOf } from "../lucicfg/findings.js";
import { type ScriptRun } from "../lucicfg/run-script.js";
import { destinationOfRun } from "./script-outputs.js";

/** What some runs generate, or the findings that say why that is not known. */
export function outputStateOf(runs: readonly ScriptRun[]): { state: OutputState; findings: Finding[] } {
  const findings: Finding[] = [];
  const state = runs.flatMap((run) => {
    const outcome = outcomeOf(run);
    const destination = destinationOfRun(run);
    const whyUnknown = typeof destination === "string" ? destination : destination.whyUnknown;
    if (!isWhole(outcome)) findings.push(...(outcome.refusal ? [outcome.refusal] : outcome.gaps));
    else if (whyUnknown !== undefined) findings.push(gapAt(outcome.file, whyUnknown));
    return typeof destination === "string"
      ? []
      : destination.files.map(([file, each]) => [file, documentOf(each)] as const);
  });
  return { state, findings: findings.map((each) => ({ ...each, actionable: true })) };
}
