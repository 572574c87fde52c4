import { FileFacts, type Place } from "../analysis/file-facts.js";
import type { SourceFile } from "../analysis/modules/source-file.js";
import { catching } from "../base/catching.js";
import type { CheckedText } from "../findings/detail.js";
import { type Finding, rangeOf } from "../findings/finding.js";
import { formatParsed, UnsafeOutputError } from "../format/format.js";
import type { CheckSet } from "../lint/check-list.js";
import type { Evaluated } from "../lint/merge.js";
import { type LintResult, runChecks } from "../lint/run-checks.js";
import { TooLargeError } from "../syntax/limits.js";
import type { Parsed } from "../syntax/parse/parse.js";
import type { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import { differsOnlyInStrings, formattingFinding } from "./formatting-finding.js";

/** How one file is to be checked. */
export interface Setup {
  readonly place: Place;
  readonly checks: CheckSet;
  readonly argumentOrder: readonly string[] | undefined;
  /** What evaluation finds in the file, if it is to run. */
  readonly evaluated?: Evaluated | undefined;
  readonly textFindingsIn?: (file: string) => readonly Finding[];
}

/** @throws TooLargeError */
export function syntaxFinding(
  { path: file, source }: SourceFile,
  error: StarlarkSyntaxError | TooLargeError,
): CheckedText {
  if (error instanceof TooLargeError) throw error;
  const range = rangeOf(source, error.span);
  return {
    source,
    module: undefined,
    findings: [{ file, category: "syntax", message: error.message, actionable: true, ...range }],
  };
}

export function checkText(parsed: Parsed, setup: Setup): CheckedText {
  const { findings } = lintText(parsed, setup.place, setup.checks, setup);
  const formatted = catching(UnsafeOutputError, () => formatText(parsed, setup));
  if (formatted === parsed) return { ...parsed, findings };
  if (formatted instanceof UnsafeOutputError)
    return { ...parsed, findings: [...findings, internalFinding(setup, parsed, formatted.message, formatted.offset)] };
  const { text } = formatted.source;
  return { ...parsed, findings: [...findings, formattingFinding(setup.place.path, parsed, text)], formatted: text };
}

export function lintText(
  { source, module }: Parsed,
  place: Place,
  checks: CheckSet,
  { evaluated, textFindingsIn }: Pick<Setup, "evaluated" | "textFindingsIn"> = {},
): LintResult {
  return checks.active.length === 0
    ? { findings: [], silenced: [] }
    : runChecks(new FileFacts(place, source, module), checks, evaluated, textFindingsIn);
}

/** The same object if there is nothing to change. @throws UnsafeOutputError */
export function formatText(parsed: Parsed, { checks, argumentOrder }: Setup): Parsed {
  if (!checks.formatting) return parsed;
  const formatted = formatParsed(parsed, argumentOrder);
  const isAdvice = formatted !== parsed && differsOnlyInStrings(parsed, formatted.source.text);
  return isAdvice && !checks.withAdvice ? parsed : formatted;
}

export function internalFinding({ place }: Setup, { source }: Parsed, message: string, offset: number): Finding {
  const range = rangeOf(source, { start: offset, end: offset });
  return { file: place.path, category: "internal", message, actionable: true, ...range };
}
