import { diffLines, splitLines } from "../base/line-diff.js";
import type { Source } from "../syntax/text/source.js";
import { type Edit, rangeOf, type Replacement } from "./finding.js";

/** In order, and with edits that touch joined, since some readers refuse two that start at one place. */
export function replacementsOf(source: Source, edits: readonly Edit[]): Replacement[] {
  const joined: Edit[] = [];
  for (const edit of inOrder(edits)) {
    const last = joined.at(-1);
    if (last && last.end >= edit.start)
      joined[joined.length - 1] = { start: last.start, end: Math.max(last.end, edit.end), text: last.text + edit.text };
    else joined.push(edit);
  }
  return joined.map((edit) => ({ ...rangeOf(source, edit), text: edit.text }));
}

export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = "";
  let copied = 0;
  for (const edit of inOrder(edits)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = Math.max(copied, edit.end);
  }
  return result + text.slice(copied);
}

function inOrder(edits: readonly Edit[]): Edit[] {
  return edits.toSorted((a, b) => a.start - b.start || a.end - b.end);
}

/** The edits of whole lines that turn one text into another. */
export function editsBetween(source: Source, result: string): Edit[] {
  const after = splitLines(result);
  return diffLines(splitLines(source.text), after).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
    start: source.lineStart(oldStart + 1),
    end: source.lineStart(oldEnd + 1),
    text: after.slice(newStart, newEnd).join(""),
  }));
}
