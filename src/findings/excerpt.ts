import { hunksOf, splitLines } from "../base/line-diff.js";
import type { Source } from "../syntax/text/source.js";
import type { Span } from "../syntax/tree.js";

/** One source line, cut to a length that can be shown. */
export interface ExcerptLine {
  readonly line: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

const EXCERPT_LINES = 3;

const EXCERPT_WIDTH = 120;

export function excerptOf(source: Source, { start, end }: Span): ExcerptLine[] {
  if (source.text === "" || (source.flaw && start === 0)) return [];
  const first = source.lineAt(start);
  const last = Math.min(source.lineAt(Math.max(start, end - 1)), first + EXCERPT_LINES - 1);
  const lines: ExcerptLine[] = [];
  for (let line = first; line <= last; line++) {
    const [lineStart, lineEnd] = [source.lineStart(line), source.lineEnd(line)];
    const from = Math.max(start, lineStart);
    const left = from - lineStart > EXCERPT_WIDTH - 20 ? from - 40 : lineStart;
    const right = Math.min(lineEnd, left + EXCERPT_WIDTH);
    const until = Math.max(from, Math.min(end, right));
    const part = (a: number, b: number): string => source.text.slice(a, b).toWellFormed();
    const before = (left > lineStart ? "..." : "") + part(left, from);
    lines.push({ line, before, marked: part(from, until), after: part(until, right) + (right < lineEnd ? "..." : "") });
  }
  return lines;
}

const DIFF_LINES = 24;

export function startOfDiff(source: Source, formatted: string): string[] {
  const hunks = hunksOf(splitLines(source.text), splitLines(formatted), 1);
  const all = hunks.slice(0, DIFF_LINES).flatMap(({ header, lines }) => [header, ...withShortRuns(lines)]);
  const clip = (line: string): string =>
    line.length > EXCERPT_WIDTH ? `${line.slice(0, EXCERPT_WIDTH).toWellFormed()}...` : line.replace(/\n$/, "");
  return [...all.slice(0, DIFF_LINES).map(clip), ...(all.length > DIFF_LINES ? ["... (`--diff` shows the rest)"] : [])];
}

/** Cuts each long run of removed or added lines, so that both sides of a change are seen. */
function withShortRuns(lines: readonly string[]): string[] {
  let run = 0;
  return lines.flatMap((line, index) => {
    run = line[0] === lines[index - 1]?.[0] ? run + 1 : 0;
    return run < 8 ? [line] : run === 8 ? ["..."] : [];
  });
}
