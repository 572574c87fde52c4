import { loadPackage } from "./packages.js";

/** Old lines from `oldStart` up to `oldEnd` become new lines from `newStart` up to `newEnd`. All count from 0. */
export interface Change {
  readonly oldStart: number;
  readonly oldEnd: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Each line keeps its line feed. */
export function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

interface Line {
  readonly text: string;
  readonly index: number;
}

export function diffLines(before: readonly string[], after: readonly string[]): Change[] {
  const changes: Change[] = [];
  let [oldStart, newStart] = [0, 0];
  const keep = (oldEnd: number, newEnd: number): void => {
    if (oldEnd > oldStart || newEnd > newStart) changes.push({ oldStart, oldEnd, newStart, newEnd });
    [oldStart, newStart] = [oldEnd + 1, newEnd + 1];
  };
  align(sharedLines(before, after), sharedLines(after, before), keep);
  keep(before.length, after.length);
  return changes;
}

/** A line that the other side lacks cannot be kept. Leaving those out makes most diffs of a formatter trivial. */
function sharedLines(lines: readonly string[], others: readonly string[]): Line[] {
  const known = new Set(others);
  return lines.map((text, index) => ({ text, index })).filter(({ text }) => known.has(text));
}

/** `diff` takes the square of the number of edits, so it sees only so many lines at a time. */
const WINDOW = 400;

/** Calls `keep` with the indexes of each pair of lines that stay, in order. */
function align(
  before: readonly Line[],
  after: readonly Line[],
  keep: (oldIndex: number, newIndex: number) => void,
): void {
  let [i, j] = [0, 0];
  const keepEqualLines = (limit: number): void => {
    for (let a = before[i], b = after[j]; a && b && a.text === b.text && limit-- > 0; a = before[++i], b = after[++j])
      keep(a.index, b.index);
  };
  for (keepEqualLines(Infinity); i < before.length && j < after.length; keepEqualLines(Infinity)) {
    const window = (lines: readonly Line[], from: number): string[] =>
      lines.slice(from, from + WINDOW).map(({ text }) => text);
    const start = i + j;
    const isLast = before.length - i <= WINDOW && after.length - j <= WINDOW;
    const { diffArrays } = loadPackage("diff/lib/diff/array.js");
    for (const { added, removed, count } of diffArrays(window(before, i), window(after, j))) {
      // The far end of a window is cut at random, so it is looked at again with what follows it.
      if (!isLast && i + j - start >= WINDOW) break;
      if (added) j += count;
      else if (removed) i += count;
      else keepEqualLines(count);
    }
  }
}

export interface Hunk {
  /** `@@ -1,2 +1,3 @@` */
  readonly header: string;
  /** Each starts with a space, `-` or `+`, and keeps its line feed if it has one. */
  readonly lines: readonly string[];
}

export function hunksOf(before: readonly string[], after: readonly string[], context: number): Hunk[] {
  const groups: Change[][] = [];
  for (const change of diffLines(before, after)) {
    const group = groups.at(-1);
    if (group && change.oldStart - (group.at(-1)?.oldEnd ?? 0) <= 2 * context) group.push(change);
    else groups.push([change]);
  }
  return groups.map((group) => {
    const { oldStart = 0, newStart = 0 } = group[0] ?? {};
    const lead = Math.min(context, oldStart);
    const lines: string[] = [];
    let copied = oldStart - lead;
    const add = (sign: string, from: readonly string[], start: number, end: number): void => {
      for (const line of from.slice(start, end)) lines.push(sign + line);
    };
    for (const change of group) {
      add(" ", before, copied, change.oldStart);
      add("-", before, change.oldStart, (copied = change.oldEnd));
      add("+", after, change.newStart, change.newEnd);
    }
    add(" ", before, copied, copied + context);
    const range = (start: number, otherSign: string): string => {
      const count = lines.filter((line) => !line.startsWith(otherSign)).length;
      return `${start - lead + (count > 0 ? 1 : 0)},${count}`;
    };
    return { header: `@@ -${range(oldStart, "+")} +${range(newStart, "-")} @@`, lines };
  });
}
