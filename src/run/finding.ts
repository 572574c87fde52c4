import type { Position } from "../syntax/source.js";

/** A position as reports need it. */
export interface Point extends Position {
  /** From 0, in UTF-16 units, as editors and Gerrit count. */
  readonly character: number;
}

export interface Range {
  readonly start: Point;
  readonly end: Point;
}

export interface Replacement extends Range {
  readonly text: string;
}

/** One source line, cut to a length that can be shown. */
export interface ExcerptLine {
  readonly line: number;
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** What tells a finding from the others of its category in a file, even after lines move or the file is formatted. */
export interface Identity {
  /** The top-level function that it lies in, or the empty string. */
  readonly function: string;
  /** The first name or string in its span. */
  readonly subject: string;
}

/** A finding as it is cached and sent between threads. The optional parts are there if `Detail` asks for them. */
export interface FileFinding extends Range {
  readonly category: string;
  readonly message: string;
  readonly actionable: boolean;
  /** Where findings share one fix, only the first has its replacements. */
  readonly fix?: { readonly safe: boolean; readonly replacements: readonly Replacement[] } | undefined;
  readonly excerpt?: readonly ExcerptLine[] | undefined;
  /** For `formatting`: the first lines of the diff, without line feeds. */
  readonly diff?: readonly string[] | undefined;
  readonly identity?: Identity | undefined;
}

export interface RunFinding extends FileFinding {
  /** Absolute. Undefined for a finding about the command line. */
  readonly file: string | undefined;
  /** Relative to the working directory, with `/`. */
  readonly path: string;
  readonly root: string;
}

/** What a report needs besides positions and messages. Nothing else is worked out. */
export interface Detail {
  readonly excerpts?: boolean;
  readonly replacements?: boolean;
  readonly identities?: boolean;
}

export const FILE_START: Point = { line: 1, column: 1, offset: 0, character: 0 };

/** A finding about a file as a whole. */
export function wholeFileFinding(category: string, message: string, actionable = true): FileFinding {
  return { category, message, actionable, start: FILE_START, end: FILE_START };
}

/** Whether the finding means that lucifmt could not do its job, as opposed to a fault in the code it checked. */
export function isFailure({ category, actionable }: FileFinding): boolean {
  return actionable && (category === "config" || category === "io" || category === "internal");
}
