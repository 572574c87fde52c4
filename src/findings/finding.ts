import { compareStrings } from "../base/order.js";
import type { Position, Source } from "../syntax/text/source.js";
import type { Span } from "../syntax/tree.js";
import type { Category } from "./categories.js";
import type { ExcerptLine } from "./excerpt.js";
import type { Identity } from "./identity.js";

/** A position, in each of the units that some reader counts in. */
export interface Point extends Position {
  /** From 0 in its line, in UTF-16 units, as editors and Gerrit count. */
  readonly character: number;
  /** From 0 in the file's `Source.text`. */
  readonly index: number;
}

export interface Range {
  readonly start: Point;
  readonly end: Point;
}

export interface FileSpan extends Span {
  readonly file: string;
}

export interface FileRange extends Range {
  readonly file: string;
}

/** Another place that helps to understand a finding, such as a call that led to it. */
export interface RelatedLocation extends FileRange {
  readonly message: string;
}

/** Replaces a range of the text. An empty range inserts. */
export interface Edit extends Span {
  readonly text: string;
}

export interface Replacement extends Range {
  readonly text: string;
}

export interface Fix {
  readonly safe: boolean;
  /** It is applied even if it brings a new finding. */
  readonly force?: boolean | undefined;
  /** Findings that are fixed together share this list. */
  readonly edits: readonly Edit[];
  /** The edits with positions. Of the findings that share a fix, only the first has them. */
  readonly replacements?: readonly Replacement[];
}

/**
 * Something to tell the user about a place in a file. It is plain data, so it can be cached and sent between threads.
 * `excerpt`, `diff`, `identity` and the edits of the fix are there only if the `Detail` of the run asks for them.
 */
export interface Finding extends Range {
  /** Absolute. Undefined for a finding about the command line. */
  readonly file: string | undefined;
  readonly category: Category;
  readonly message: string;
  readonly actionable: boolean;
  /** It would be actionable, but a baseline knows it. */
  readonly isKnown?: boolean;
  /** It was found by running the project. */
  readonly isEvaluated?: boolean;
  /** It says what evaluation could not see. It fails a run only if `incomplete-evaluation` does. */
  readonly isGap?: boolean | undefined;
  /** Another check reports the same mistake, so this stands only if that one is off, or weaker. */
  readonly coveredBy?: Category | undefined;
  /** Findings with the same `of` are one mistake in a helper. A run reports only the one with the lowest `rank`. */
  readonly repeat?: { readonly of: string; readonly rank: number } | undefined;
  /** The call around it, if baselines know it by that call and a suppression comment may stand on either. */
  readonly call?: Span | undefined;
  /** For a mistake that a run has met: the call or expression that fails, and the argument of it that is wrong. */
  readonly failsAt?: { readonly code: FileSpan; readonly argument: FileSpan } | undefined;
  readonly fix?: Fix | undefined;
  readonly related?: readonly RelatedLocation[] | undefined;
  readonly excerpt?: readonly ExcerptLine[] | undefined;
  /** For `formatting` and `stale-output`: the first lines of the diff, without line feeds. */
  readonly diff?: readonly string[] | undefined;
  readonly identity?: Identity | undefined;
}

export const FILE_START: Point = { line: 1, column: 1, offset: 0, character: 0, index: 0 };

/** A finding about a file as a whole. */
export function wholeFileFinding(
  file: string | undefined,
  category: Category,
  message: string,
  actionable = true,
): Finding {
  return { file, category, message, actionable, start: FILE_START, end: FILE_START };
}

export function rangeOf(source: Source, { start, end }: Span): Range {
  return { start: pointAt(source, start), end: pointAt(source, end) };
}

export function spanOf({ start, end }: Range): Span {
  return { start: start.index, end: end.index };
}

function pointAt(source: Source, at: number): Point {
  const index = Math.min(at, source.text.length);
  const { line, column, offset } = source.locate(index);
  const mark = line === 1 && source.stored.startsWith("\ufeff") ? 1 : 0;
  return { line, column, offset, character: index - source.lineStart(line) + mark, index };
}

/** The order of findings within a file. */
export function compareFindings(a: Finding, b: Finding): number {
  return a.start.offset - b.start.offset || compareStrings(a.category, b.category);
}
