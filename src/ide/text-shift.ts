import { type Finding, rangeOf, spanOf } from "../findings/finding.js";
import type { Source } from "../syntax/text/source.js";
import type { Span } from "../syntax/tree.js";

/** Follows places from an earlier text of a file to the present one, by what the two have in common at both ends. */
export class TextShift {
  private readonly head: number;
  /** Where the common end starts in the earlier text. */
  private readonly tail: number;
  private readonly growth: number;

  constructor(old: string, fresh: string) {
    const shortest = Math.min(old.length, fresh.length);
    let head = 0;
    let same = 0;
    while (head < shortest && old.charCodeAt(head) === fresh.charCodeAt(head)) head++;
    while (
      same < shortest - head &&
      old.charCodeAt(old.length - same - 1) === fresh.charCodeAt(fresh.length - same - 1)
    )
      same++;
    this.head = head;
    this.tail = old.length - same;
    this.growth = fresh.length - old.length;
  }

  /** Undefined for a span that starts or ends in what has changed. */
  forward({ start, end }: Span): Span | undefined {
    if (end <= this.head) return { start, end };
    if (start >= this.tail) return { start: start + this.growth, end: end + this.growth };
    return start < this.head && end > this.tail ? { start, end: end + this.growth } : undefined;
  }

  /** Where a character of the present text was, unless it is new. */
  back(offset: number): number | undefined {
    if (offset < this.head) return offset;
    return offset - this.growth >= this.tail ? offset - this.growth : undefined;
  }
}

/** Keeps findings from blinking while evaluation is under way. Those about text that has changed are dropped. */
export function carriedOver(findings: readonly Finding[], before: Source, now: Source): Finding[] {
  const shift = new TextShift(before.text, now.text);
  return findings.flatMap((finding) => {
    const old = spanOf(finding);
    const span = shift.forward(old);
    const isIntact = span && now.text.slice(span.start, span.end) === before.text.slice(old.start, old.end);
    if (!isIntact) return [];
    const { call, fix } = finding;
    const edits = (fix?.edits ?? []).flatMap((edit) =>
      [shift.forward(edit) ?? []].flat().map((at) => ({ ...edit, ...at })),
    );
    const moved = fix && edits.length > 0 && edits.length === fix.edits.length ? { ...fix, edits } : undefined;
    return [{ ...finding, ...rangeOf(now, span), call: call && shift.forward(call), fix: moved }];
  });
}
