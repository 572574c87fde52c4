// From the findings of each file to those that a run reports.
import { memoize } from "../base/memo.js";
import type { Baseline } from "../findings/baseline.js";
import { withDetail } from "../findings/detail.js";
import type { Finding } from "../findings/finding.js";
import { gapAt, type Outcome } from "../findings/outcome.js";
import { gapUnder, keyOf, standsFor } from "../lint/merge.js";
import { Suppressions } from "../lint/suppression.js";
import type { Snapshot, Task } from "./snapshot.js";

export interface FileFindings {
  readonly task: Task & { readonly baseline?: Baseline | undefined };
  /** With the baseline applied. */
  readonly findings: readonly Finding[];
  readonly outcomes?: readonly Outcome[] | undefined;
}

/**
 * Tells each mistake in a helper once, and adds the gaps that must fail the run from outside its files.
 * @param isWanted Narrows the report, as `--since` does.
 */
export function reportedFindings(
  snapshot: Snapshot,
  files: readonly FileFindings[],
  isWanted: (finding: Finding) => boolean = () => true,
): Finding[] {
  const all = files.flatMap(({ findings }) => findings);
  const reported = withoutRepeats(all.filter(isWanted));
  const seen = new Set(reported.map(keyOf));
  const gapsOf = memoize((outcome: Outcome) => [...outcome.gaps, ...unreportedRefusal(outcome, all)]);
  for (const { task, outcomes = [] } of files) {
    for (const each of outcomes.flatMap(gapsOf)) {
      const gap = gapUnder(snapshot.checkSet(task.config.checks), each);
      if (!gap.actionable || seen.has(keyOf(gap))) continue;
      seen.add(keyOf(gap));
      const shown = unlessSilenced(gap, snapshot);
      reported.push(...(task.baseline?.apply(gap.file ?? task.file, shown) ?? shown));
    }
  }
  return reported;
}

/** Keeps the first of each group. One that a baseline knows stands for no other. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const firsts = new Map<string, Finding>();
  for (const finding of findings) {
    const { repeat, isKnown } = finding;
    if (repeat && !isKnown && repeat.rank < (firsts.get(repeat.of)?.repeat?.rank ?? Infinity))
      firsts.set(repeat.of, finding);
  }
  return findings.filter((finding) => !finding.repeat || finding.isKnown || firsts.get(finding.repeat.of) === finding);
}

/** A mistake is a gap if the run does not report it: its file is not checked, its check is off, or a comment hides it. */
function unreportedRefusal({ refusal }: Outcome, findings: readonly Finding[]): Finding[] {
  if (!refusal || findings.some((finding) => standsFor(finding, refusal))) return [];
  const { file = "", start, end, category, message } = refusal;
  const cause = `lucicfg fails here, so the rest is not fully checked. This run does not report it as \`${category}\`: ${message}`;
  return [{ ...gapAt(file, cause), start, end }];
}

/** Its file may not be among those that are checked, so it gets its suppression and its detail here. */
function unlessSilenced(gap: Finding, { graph, options }: Snapshot): Finding[] {
  const parsed = gap.file === undefined ? undefined : graph.parsed(gap.file);
  if (!parsed) return [gap];
  if (new Suppressions(parsed.module.comments).hides(gap.category, gap.start.line)) return [];
  return withDetail({ ...parsed, findings: [gap] }, options.detail);
}
