import type { Project } from "../analysis/modules/project.js";
import { memoizeWeakly } from "../base/memo.js";
import { addTo } from "../base/multimap.js";
import type { Finding } from "../findings/finding.js";
import { isWhole, type Outcome } from "../findings/outcome.js";
import type { Catalogue } from "../lint/check-list.js";
import type { Evaluated, ModuleUsage } from "../lint/merge.js";
import { findingsOf, outcomeOf } from "../lucicfg/findings.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import type { EntryPoint } from "../lucicfg/script.js";
import { type Newer } from "../lucicfg/version.js";
import { declarationFindings } from "./declaration-checks.js";
import { type KeptOutputs } from "./freshness.js";
import { judgedFindings } from "./judged-findings.js";
import { modulesNamedBy, usageOf } from "./module-usage.js";

/** What is left of the run of an entry script when its values are gone. It is plain data. */
export interface Evaluation {
  readonly entry: EntryPoint;
  readonly outcome: Outcome;
  /** Every mistake that it met, and what the plugins say of its declarations. */
  readonly findings: readonly Finding[];
  /** The files that it loaded or executed. */
  readonly reached: readonly string[];
  /** The other files that it names for an `exec` that did not run, and what those lead to. */
  readonly named: readonly string[];
  /** The files among `reached` that were executed and not loaded, including the script itself. */
  readonly executed: readonly string[];
  /** False if it may execute files that are not among those. */
  readonly isFollowed: boolean;
  readonly declaresProject: boolean;
  /** The files that it read as data. */
  readonly read: readonly string[];
  readonly newer: Newer | undefined;
  /** A string says why they are not compared. Undefined if no check has asked. */
  readonly outputs?: KeptOutputs | string | undefined;
  /** For each file that it needs or names, the names that other files may take from it. */
  readonly usage: Readonly<Record<string, readonly string[]>> | undefined;
}

export function evaluationOf(run: ScriptRun, project: Project, catalogue: Catalogue, withUsage = false): Evaluation {
  const { script } = run;
  const { entry, modules, graph, mistakes } = script;
  const outcome = outcomeOf(run);
  const findings = [
    ...findingsOf(mistakes.all),
    ...judgedFindings(run, catalogue),
    ...declarationFindings(run, catalogue),
  ];
  return {
    entry,
    outcome: { ...outcome, gaps: [...outcome.gaps, ...findings.filter(({ isGap }) => isGap)] },
    findings: findings.filter(({ isGap }) => !isGap),
    reached: [...modules.reached].filter((each) => each !== entry.file),
    named: [...modulesNamedBy(script, project, ({ isForExec }) => isForExec)].slice(modules.reached.size),
    executed: [...modules.reached].filter((each) => !modules.isLoaded(each)),
    isFollowed: !run.limit && modules.isFollowed,
    declaresProject: graph.ofKind(KINDS.PROJECT).length > 0,
    read: [...modules.read],
    newer: script.newer,
    usage: withUsage ? usageOf(script, project) : undefined,
  };
}

const filesOf = memoizeWeakly(({ entry, reached }: Evaluation) => new Set([entry.file, ...reached]));

export function mayReach(evaluation: Evaluation, file: string): boolean {
  return !evaluation.isFollowed || filesOf(evaluation).has(file);
}

const findingsByFile = memoizeWeakly(({ findings, outcome }: Evaluation) => {
  const lists = new Map<string | undefined, Finding[]>();
  for (const finding of [...findings, ...outcome.gaps]) addTo(lists, finding.file, finding);
  return lists;
});

/** @param evaluations Of all entry scripts that may reach the file's directory. */
export function evaluatedIn(file: string, evaluations: readonly Evaluation[]): Evaluated {
  return {
    findings: evaluations.flatMap((each) => findingsByFile(each).get(file) ?? []),
    isWhole: evaluations.every((each) => isWhole(each.outcome) || !mayReach(each, file)),
    usage: usageIn(file, evaluations),
  };
}

/** Undefined where it cannot be told. */
function usageIn(file: string, evaluations: readonly Evaluation[]): ModuleUsage | undefined {
  const knows = ({ usage, outcome, isFollowed }: Evaluation): boolean => !!usage && isWhole(outcome) && isFollowed;
  if (evaluations.length === 0 || !evaluations.every(knows)) return undefined;
  const lists = evaluations.map(({ usage }) => usage?.[file]).filter((names) => names !== undefined);
  return { isUsed: lists.length > 0, takenNames: lists.flat() };
}
