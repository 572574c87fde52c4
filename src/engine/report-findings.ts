// From the findings of each file to those that a run reports.
import { memoize } from "../base/memo.js";
import type { Baseline } from "../findings/baseline.js";
import { withDetail } from "../findings/detail.js";
import type { Finding } from "../findings/finding.js";
import { gapAt, type Outcome } from "../findings/outcome.js";
import type { CheckSet } from "../lint/check-list.js";
import { gapUnder, keyOf, standsFor } from "../lint/merge.js";
import { mayHoldDirective, Suppressions } from "../lint/suppression.js";
import type { Snapshot, Task } from "./snapshot.js";
import { staleFindings } from "./stale-findings.js";

export interface FileFindings {
  readonly task: Task & { readonly baseline?: Baseline | undefined };
  /** With the baseline applied. */
  readonly findings: readonly Finding[];
  readonly outcomes?: readonly Outcome[] | undefined;
}

export interface Reporting {
  /** Narrows the report, as `--since` does. */
  readonly isWanted?: (finding: Finding) => boolean;
  /** The working directory, for a command in a message. */
  readonly directory?: string;
}

/** Tells each mistake in a helper once, and adds what is said of entry scripts as a whole: gaps, and stale outputs. */
export function reportedFindings(
  snapshot: Snapshot,
  files: readonly FileFindings[],
  { isWanted = () => true, directory }: Reporting = {},
): Finding[] {
  const all = files.flatMap(({ findings }) => findings);
  const reported = withoutRepeats(all.filter(isWanted));
  const seen = new Set(reported.map(keyOf));
  const gapsOf = memoize((outcome: Outcome) => [...outcome.gaps, ...unreportedRefusal(outcome, all)]);
  const saidOf = memoize((checks: CheckSet) =>
    memoize((outcome: Outcome) => [
      ...gapsOf(outcome)
        .map((gap) => gapUnder(checks, gap))
        .filter(({ actionable }) => actionable),
      ...staleFindings(outcome, checks, directory),
    ]),
  );
  const ofScripts = files.flatMap(({ task, outcomes = [] }) =>
    outcomes.flatMap(saidOf(snapshot.checkSet(task.config.checks))).map((finding) => ({ task, finding })),
  );
  // The files of one script can have different check lists. The stricter one counts.
  for (const { task, finding } of ofScripts.sort(
    (a, b) => Number(b.finding.actionable) - Number(a.finding.actionable),
  )) {
    if (seen.has(keyOf(finding))) continue;
    seen.add(keyOf(finding));
    const shown = unlessSilenced(finding, snapshot);
    reported.push(...(task.baseline?.apply(finding.file ?? task.file, shown) ?? shown));
  }
  return reported;
}

/** Keeps the first of each group. One that a baseline knows stands for no other. */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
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
  const file = gap.file === undefined ? undefined : graph.file(gap.file);
  if (!file) return [gap];
  // A run that has all from the cache should not have to load the parser for this.
  const { source } = file;
  const module = options.detail.identities || mayHoldDirective(source.text) ? file.parsed?.module : undefined;
  if (module && new Suppressions(module.comments).hides(gap.category, gap.start.line)) return [];
  return withDetail({ source, module, findings: [gap] }, options.detail);
}
