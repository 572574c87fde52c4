import { editsBetween, replacementsOf } from "../findings/edits.js";
import { type Edit, FILE_START, rangeOf, type Replacement } from "../findings/finding.js";
import type { Source } from "../syntax/text/source.js";

/** Small edits that turn a document into `text`, so that the cursor, folds and marks stay where they are. */
export function replacementsFor(source: Source, text: string): Replacement[] {
  const edits = editsBetween(source, text).map((edit) => trimmed(source, edit));
  if (!source.stored.includes("\r")) return [...markRemoval(source), ...replacementsOf(source, edits)];
  // Each line end that no edit covers is replaced on its own.
  const all: Edit[] = [];
  const storedEnds = source.stored.match(/\r\n?|\n/g) ?? [];
  let line = 1;
  for (const edit of [...edits, { start: Infinity, end: Infinity, text: "" }]) {
    for (; line <= storedEnds.length && source.lineEnd(line) < edit.end; line++) {
      const start = source.lineEnd(line);
      if (start < edit.start && storedEnds[line - 1] !== "\n") all.push({ start, end: start + 1, text: "\n" });
    }
    if (edit.end !== Infinity) all.push(edit);
  }
  return [...markRemoval(source), ...replacementsOf(source, all)];
}

function markRemoval(source: Source): Replacement[] {
  const { end } = rangeOf(source, { start: 0, end: 0 });
  return source.stored.startsWith("\ufeff") ? [{ start: FILE_START, end, text: "" }] : [];
}

/** Drops what the old and the new text have in common at both ends, without splitting a character. */
function trimmed({ text: old }: Source, { start, end, text }: Edit): Edit {
  const isAstral = (offset: number): boolean => (old.codePointAt(offset) ?? 0) > 0xffff;
  const shortest = Math.min(end - start, text.length);
  let head = 0;
  while (head < shortest && old[start + head] === text[head]) head++;
  if (head > 0 && isAstral(start + head - 1)) head--;
  let tail = 0;
  while (tail < shortest - head && old[end - tail - 1] === text[text.length - tail - 1]) tail++;
  if (tail > 0 && isAstral(end - tail - 1)) tail--;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
