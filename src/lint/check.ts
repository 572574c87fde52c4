import type { FileFacts } from "../analysis/file-facts.js";
import type { Span } from "../syntax/tree.js";
import type { Documentation, Reporter, Visitor } from "./check-interface.js";
import type { Directive } from "./suppression.js";

export type { Edit, ReportOptions, Visitor } from "./check-interface.js";

/** The file that a built-in check looks at. */
export interface CheckedFile extends Reporter {
  readonly facts: FileFacts;
  /** Whether a comment hides this check's findings that start here. */
  readonly isSilenced: (span: Span) => boolean;
  readonly hasDirectives: boolean;
  /**
   * Keeps a comment that silences this check here from being called unused: lucicfg has a false finding here, or the
   * check could not look.
   */
  readonly excuse: (span: Span) => void;
  /** What a check that comes earlier in the index has reported. */
  readonly reportedBy: (checkName: string) => readonly Span[];
  /** Whether a check runs on this file. */
  readonly runs: (checkName: string) => boolean;
  /** Every name that a check list accepts. */
  readonly checkNames: ReadonlySet<string>;
  /** The suppression comments that have hidden nothing from the checks before this one. */
  readonly idleDirectives: () => readonly Directive[];
}

export interface Check extends Documentation {
  /** Which files it runs on, if not on all. */
  readonly applies?: (facts: FileFacts) => boolean;
  readonly visit: (file: CheckedFile) => Visitor;
}

export function defineCheck(check: Check): Check {
  return check;
}
