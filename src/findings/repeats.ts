import type { Finding } from "./finding.js";

/**
 * Keeps the first of each group of findings that are one mistake in a helper. Give it only what a run reports: one that
 * a baseline knows stands for no other.
 */
export function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const firsts = new Map<string, Finding>();
  for (const finding of findings) {
    const { repeat, isKnown } = finding;
    if (repeat && !isKnown && repeat.rank < (firsts.get(repeat.of)?.repeat?.rank ?? Infinity))
      firsts.set(repeat.of, finding);
  }
  return findings.filter((finding) => !finding.repeat || finding.isKnown || firsts.get(finding.repeat.of) === finding);
}
