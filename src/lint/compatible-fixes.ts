import type { Edit, Finding, Fix } from "../findings/finding.js";

const [INSERTED, REPLACED] = [1, 2];

/** Which unsafe fixes to apply: all, none, or only those that a plugin forces. */
export type UnsafeFixes = boolean | "forced";

/** One finding for each fix that overlaps no earlier one. The others wait for the next pass. */
export function compatibleFixes(findings: readonly Finding[], unsafeFixes: UnsafeFixes, textLength: number): Finding[] {
  const fixes = new Map<readonly Edit[], Finding>();
  const isWanted = ({ safe, force }: Fix): boolean => safe || (unsafeFixes === "forced" ? !!force : unsafeFixes);
  for (const finding of findings) if (finding.fix && isWanted(finding.fix)) fixes.set(finding.fix.edits, finding);
  if (fixes.size === 0) return [];
  // Even cells stand for the gaps between characters, odd cells for the characters.
  const cells = new Uint8Array(2 * textLength + 1);
  const isFree = ({ start, end }: Edit): boolean =>
    start === end ? cells[2 * start] !== REPLACED : cells.subarray(2 * start + 1, 2 * end).every((cell) => cell === 0);
  const chosen: Finding[] = [];
  for (const [edits, finding] of fixes) {
    if (!edits.every(isFree)) continue;
    chosen.push(finding);
    for (const { start, end } of edits) {
      if (start === end) cells[2 * start] = INSERTED;
      else cells.fill(REPLACED, 2 * start + 1, 2 * end);
    }
  }
  return chosen;
}
