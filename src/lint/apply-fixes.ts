import type { Edit } from "./check.js";
import type { Problem } from "./run-checks.js";

/** The edits of all fixes that do not overlap an earlier one, in order. The others wait for the next pass. */
export function compatibleEdits(
  problems: readonly Problem[],
  unsafeFixes: boolean,
  textLength: number,
): { edits: Edit[]; applied: Problem[] } {
  // Problems may share one fix.
  const fixes = new Map<readonly Edit[], Problem>();
  for (const problem of problems)
    if (problem.fix && (problem.fix.safe || unsafeFixes)) fixes.set(problem.fix.edits, problem);
  if (fixes.size === 0) return { edits: [], applied: [] };
  // Even cells stand for the gaps between characters, odd cells for the characters.
  const cells = new Uint8Array(2 * textLength + 1);
  const [INSERTED, REPLACED] = [1, 2];
  const isFree = ({ start, end }: Edit): boolean =>
    start === end ? cells[2 * start] !== REPLACED : cells.subarray(2 * start + 1, 2 * end).every((cell) => cell === 0);
  const chosen: Edit[] = [];
  const applied: Problem[] = [];
  for (const [edits, problem] of fixes) {
    if (!edits.every(isFree)) continue;
    applied.push(problem);
    for (const edit of edits) {
      if (edit.start === edit.end) cells[2 * edit.start] = INSERTED;
      else cells.fill(REPLACED, 2 * edit.start + 1, 2 * edit.end);
      chosen.push(edit);
    }
  }
  return { edits: chosen, applied };
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = Math.max(copied, edit.end);
  }
  return result + text.slice(copied);
}
