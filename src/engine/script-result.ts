import type { Project } from "../analysis/modules/project.js";
import { memoize } from "../base/memo.js";
import { withDetail } from "../findings/detail.js";
import type { EvaluationSummary } from "../findings/evaluation-summary.js";
import type { Finding } from "../findings/finding.js";
import { Suppressions } from "../lint/suppression.js";
import { findingOf, findingsOf, gapsOf } from "../lucicfg/findings.js";
import { ownBuilders } from "../lucicfg/graph/jobs.js";
import { KINDS } from "../lucicfg/graph/kinds.js";
import type { RunIndex } from "../lucicfg/run-index.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import { dependsOnVersion } from "../lucicfg/version.js";
import type { Mistake } from "../starlark/interpreter/mistakes.js";
import { keywordArgument } from "../syntax/shapes.js";
import type { Span } from "../syntax/tree.js";
import { modulesNamedBy } from "./module-usage.js";

/** The outcome of one entry script. It is plain data. */
export interface ScriptResult {
  readonly findings: readonly Finding[];
  readonly summary: EvaluationSummary;
  /** The files that it loaded or executed. */
  readonly reached: readonly string[];
  /** The other files that it names for an `exec` that did not run, and what those lead to. */
  readonly named: readonly string[];
  /** The files among `reached` that were executed and not loaded, including the script itself. */
  readonly executed: readonly string[];
  /** False if it may execute files that are not among those. */
  readonly isFollowed: boolean;
  readonly declaresProject: boolean;
  /** The first mistake that it met, even if that is one that the text shows by itself. */
  readonly firstMistake: Finding | undefined;
  /** For each file that it needs or names, the names that other files may take from it. */
  readonly usage?: Readonly<Record<string, readonly string[]>> | undefined;
  readonly index?: RunIndex | undefined;
}

/** @param writtenFindings The findings that the text of a file gives by itself, the silenced ones too. */
export function resultOfRun(
  run: ScriptRun,
  project: Project,
  writtenFindings: (file: string) => readonly Finding[],
): ScriptResult {
  const { thread, entry, modules, graph, wantsNewer } = run.script;
  const written = memoize(writtenFindings);
  const mistakes = thread.mistakes.all.filter((mistake) => {
    const { module } = mistake.trace.site;
    if (wantsNewer && dependsOnVersion(mistake.category)) return false;
    return module.isForeign || (mistake.category !== "undefined-name" && !isAmong(written(module.file), mistake));
  });
  const gaps = gapsOf(run);
  return {
    findings: [...findingsOf(mistakes), ...gaps],
    summary: {
      file: entry.file,
      isComplete: gaps.length === 0,
      builders: ownBuilders(graph).length,
      gaps: gaps.flatMap((gap) => unlessSilenced(gap, project)),
    },
    reached: [...modules.reached].filter((each) => each !== entry.file),
    named: [...modulesNamedBy(run.script, project, ({ isForExec }) => isForExec)].slice(modules.reached.size),
    executed: [...modules.reached].filter((each) => !modules.isLoaded(each)),
    isFollowed: !run.limit && modules.isFollowed,
    declaresProject: graph.ofKind(KINDS.PROJECT).length > 0,
    firstMistake: thread.mistakes.all.slice(0, 1).map(findingOf)[0],
  };
}

/** These checks find a malformed call. Running such a call gives findings of other checks, which would be repeats. */
const BROKEN_CALL = ["recursive-call", "duplicate-keyword", "argument-order"];

/** Whether the text of the failing code shows the same mistake. That finding then stands for both. */
function isAmong(findings: readonly Finding[], { category, parameter, trace: { site } }: Mistake): boolean {
  const argument = site.call && parameter !== undefined ? keywordArgument(site.call, parameter) : undefined;
  const holds = ({ start, end }: Span, finding: Finding): boolean =>
    finding.start.index >= start && finding.end.index <= end;
  return findings.some((finding) =>
    finding.category === category
      ? holds(argument ?? site.call ?? site, finding)
      : BROKEN_CALL.includes(finding.category) && holds(site.call ?? site, finding),
  );
}

/**
 * A gap may be reported for a file that is not being checked. So it gets its excerpt, identity and suppression here.
 */
function unlessSilenced(gap: Finding, project: Project): Finding[] {
  const parsed = gap.file === undefined ? undefined : project.parsed(gap.file);
  if (!parsed) return [gap];
  if (new Suppressions(parsed.module.comments).hides(gap.category, gap.start.line)) return [];
  return withDetail({ ...parsed, findings: [gap] }, { excerpts: true, identities: true });
}
