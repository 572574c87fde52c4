import { addTo } from "../base/multimap.js";
import { countBelow } from "../base/order.js";
import { commentsAt } from "../syntax/comments/comments.js";
import type { Comment } from "../syntax/tree.js";

/** A range of lines, both ends included. */
export interface Lines {
  readonly first: number;
  readonly last: number;
}

/** One `buildifier: disable=...` in a comment. */
export interface Directive extends Lines {
  readonly comment: Comment;
  /** The word after `=`, in lower case. As in lucicfg, it hides every check whose name it starts with. */
  readonly word: string;
}

const DIRECTIVE = /build(?:ifier|ozer): disable=(?=([\w-]*))/g;

export function mayHoldDirective(text: string): boolean {
  return /disable=/i.test(text);
}

function directivesOf(comments: readonly Comment[]): Directive[] {
  return comments.flatMap((comment) => {
    if (!comment.text.includes("=")) return [];
    const matches = [...comment.text.toLowerCase().matchAll(DIRECTIVE)];
    return matches.map(([, word = ""]) => ({ comment, word, ...coveredLines(comment) }));
  });
}

/** The lines of the comment's owner, with the comments above and below it. Without an owner, none. */
function coveredLines({ owner, line }: Comment): Lines {
  if (!owner) return { first: 0, last: 0 };
  return {
    first: Math.min(line, owner.line, commentsAt(owner, "before")[0]?.line ?? line),
    last: commentsAt(owner, "after").at(-1)?.line ?? owner.endLine,
  };
}

/** A set of line ranges that answers in logarithmic time. */
class LineSet {
  private readonly firsts: number[] = [];
  /** The furthest last line among the ranges up to each index. */
  private readonly reaches: number[] = [];

  constructor(ranges: readonly Lines[]) {
    for (const { first, last } of ranges.toSorted((a, b) => a.first - b.first)) {
      this.firsts.push(first);
      this.reaches.push(Math.max(last, this.reaches.at(-1) ?? 0));
    }
  }

  overlaps({ first, last }: Lines): boolean {
    return (this.reaches[countBelow(this.firsts, last + 1) - 1] ?? -1) >= first;
  }
}

/** Knows which findings the comments of a file hide, and which comments have been of use. */
export class Suppressions {
  private readonly directives: readonly Directive[];
  private readonly covers = new Map<string, LineSet>();
  private readonly needed = new Map<string, Lines[]>();

  constructor(comments: readonly Comment[]) {
    this.directives = directivesOf(comments);
  }

  get isEmpty(): boolean {
    return this.directives.length === 0;
  }

  hides(checkName: string, line: number): boolean {
    let cover = this.covers.get(checkName);
    if (!cover) {
      cover = new LineSet(this.directives.filter(({ word }) => word.startsWith(checkName)));
      this.covers.set(checkName, cover);
    }
    return cover.overlaps({ first: line, last: line });
  }

  /** Notes that directives for a check are of use if they cover one of these lines. */
  need(checkName: string, lines: Lines): void {
    addTo(this.needed, checkName, lines);
  }

  idle(): Directive[] {
    const needed = [...this.needed].map(([name, lines]) => ({ name, lines: new LineSet(lines) }));
    return this.directives.filter(
      (each) => !needed.some(({ name, lines }) => each.word.startsWith(name) && lines.overlaps(each)),
    );
  }
}
