// Turns what a run has met into findings.

import { digest } from "../base/digest.js";
import { tally } from "../base/multimap.js";
import { count, shortened } from "../base/wording.js";
import type { EvaluatedCheck } from "../findings/categories.js";
import { type Category } from "../findings/categories.js";
import { rangeOf, type FileRange, type Finding } from "../findings/finding.js";
import { gapAt, type Ending, type Outcome } from "../findings/outcome.js";
import type { Limit } from "../starlark/budget.js";
import type { Doubt, RelatedSite } from "../starlark/errors.js";
import { MAX_DEPTH } from "../starlark/interpreter/thread.js";
import type { Site, Trace } from "../starlark/trace.js";
import { keywordArgument } from "../syntax/shapes.js";
import { ownBuilders } from "./graph/jobs.js";
import { MAX_MISTAKES, type Mistake } from "./mistakes.js";
import { spanAt } from "./places.js";
import type { ScriptRun } from "./run-script.js";

const MAX_RELATED_CALLS = 8;
const MAX_GAPS = 20;

export function rangeAt(site: Site): FileRange {
  return { file: site.module.file, ...rangeOf(site.module.source, site) };
}

/** The calls that lead from the top level to where the program stops, apart from the one that holds the finding. */
function callChain(trace: Trace, place: Site): RelatedSite[] {
  const chain: RelatedSite[] = [];
  for (let step: Trace | undefined = trace; step && chain.length < MAX_RELATED_CALLS; step = step.caller) {
    const { site } = step;
    const holdsPlace =
      site.module.file === place.module.file && site.start <= place.start && place.end <= (site.call ?? site).end;
    const callee = shortened(site.module.source.text.slice(site.start, site.end).split("\n")[0] ?? "", 60);
    const otherwise = step === trace ? "It fails here." : `In \`${callee}\`.`;
    const message = site.call ? `In this call of \`${callee}\`.` : otherwise;
    if (!holdsPlace) chain.push({ site, message });
    if (site.isTopLevel && !site.module.isForeign) break;
  }
  return chain;
}

type Placed = Pick<Mistake, "message" | "place" | "call" | "trace" | "related" | "parameter"> & {
  readonly category: Category;
};

export function findingOf({ category, message, place, call, trace, related, parameter }: Placed): Finding {
  const places = [...related, ...callChain(trace, place)].map((each) => ({
    ...rangeAt(each.site),
    message: each.message,
  }));
  const { site } = trace;
  const code = site.call ?? site;
  const argument = site.call && parameter !== undefined ? keywordArgument(site.call, parameter) : undefined;
  return {
    ...rangeAt(place),
    category,
    message,
    actionable: true,
    isEvaluated: true,
    call: call && { start: call.start, end: call.end },
    related: places.length > 0 ? places : undefined,
    failsAt: site.module.isForeign ? undefined : { code: spanAt(site, code), argument: spanAt(site, argument ?? code) },
  };
}

/** The findings of some mistakes. Those that differ only in the call that led to them are marked as repeats. */
export function findingsOf(mistakes: readonly Mistake[]): Finding[] {
  const counts = tally(mistakes.map(({ sameAs }) => sameAs));
  return mistakes.map((mistake, rank) => {
    const { sameAs, repeat } = mistake;
    const isAlone = counts.get(sameAs) === 1;
    return { ...findingOf(mistake), repeat: isAlone ? repeat : { of: digest(sameAs), rank } };
  });
}

export function outcomeOf(run: ScriptRun): Outcome {
  const { entry, mistakes, graph } = run.script;
  const refusal = mistakes.all.find(({ shows }) => shows !== "in the output");
  let ending: Ending = mistakes.hasRefused ? "mistake" : "finished";
  if (run.limit) ending = "limit";
  return {
    file: entry.file,
    ending,
    stages: run.stages,
    builders: ownBuilders(graph).length,
    gaps: gapsOf(run),
    refusal: refusal && findingOf(refusal),
  };
}

/** One finding for each cause that kept evaluation from seeing everything. */
function gapsOf({ script, limit, maxSteps }: ScriptRun): Finding[] {
  const { thread, entry } = script;
  const gap = (message: string, category: EvaluatedCheck = "incomplete-evaluation"): Finding => ({
    ...gapAt(entry.file, message),
    category,
  });
  const doubts = [...thread.gaps.values()];
  const effect = (doubt: Doubt): string =>
    thread.blindingCauses.has(doubt.message)
      ? "What comes from it is not checked, and since that may declare anything, no name is reported as missing."
      : "What depends on that is not checked.";
  const gaps = doubts.slice(0, MAX_GAPS).map((doubt) => ({
    ...gap([doubt.message, effect(doubt), doubt.remedy || "Only `lucicfg generate` can check it."].join(" ")),
    ...(doubt.origin && rangeAt(innermostOwnSite(doubt.origin))),
  }));
  if (doubts.length > MAX_GAPS)
    gaps.push(gap(`Evaluation lost track for ${count(doubts.length - MAX_GAPS, "more reason")}.`));
  if (script.mistakes.isCutOff)
    gaps.push(
      gap(`Only the first ${MAX_MISTAKES.toLocaleString("en-US")} mistakes are reported. Fix those to see the others.`),
    );
  const isOverBudget = limit === "budget" || limit === "allowance";
  const hint =
    isOverBudget && script.mistakes.hasFatal ? " Going on after a mistake takes more steps, so fix that first." : "";
  if (limit) gaps.push(gap(whyStopped(limit, maxSteps) + hint, isOverBudget ? "evaluation-error" : undefined));
  return gaps;
}

function innermostOwnSite(trace: Trace): Site {
  let step = trace;
  while (step.site.module.isForeign && step.caller) step = step.caller;
  return step.site;
}

function whyStopped(limit: Limit, maxSteps: number): string {
  const effect = "so what follows, and what needs the whole project, is not checked.";
  if (limit === "depth")
    return `Evaluation stopped at its limit on depth, ${MAX_DEPTH} calls and loads inside each other, ${effect} Nest them less deeply.`;
  if (limit === "size")
    return `Evaluation stopped at a value that is larger than lucifmt can hold, ${effect} Make it smaller.`;
  if (limit === "heap")
    return `Evaluation stopped because Node's heap is nearly full, ${effect} NODE_OPTIONS=--max-old-space-size=MB sets its size.`;
  const what = limit === "allowance" ? "the memory that goes with its budget" : "its budget";
  const remedy = "`--max-steps N` or the setting `maxSteps` sets the budget, and 0 lifts it.";
  return `Evaluation stopped at ${what} of ${maxSteps.toLocaleString("en-US")} steps, ${effect} ${remedy}`;
}
