// Checks or fixes one text. Every door goes through here, and nothing here touches the disk.
import { FileFacts, type Place } from "../analysis/file-facts.js";
import { formatParsed, type Parsed, UnsafeOutputError } from "../format/format.js";
import { applyEdits, compatibleEdits } from "../lint/apply-fixes.js";
import type { CheckSet } from "../lint/check-list.js";
import { type Problem, runChecks } from "../lint/run-checks.js";
import { parse } from "../syntax/parse.js";
import { Source } from "../syntax/source.js";
import { StarlarkSyntaxError } from "../syntax/syntax-error.js";
import type { Module } from "../syntax/tree.js";
import { formattingProblem } from "./formatting-problem.js";

export interface Setup {
  readonly place: Place;
  readonly checks: CheckSet;
  readonly argumentOrder: readonly string[] | undefined;
}

export interface Examination {
  /** The text that the problems are about. After fixing, it is the same object only if nothing changed. */
  readonly source: Source;
  readonly module: Module | undefined;
  readonly problems: readonly Problem[];
  /** The formatted text, if there is a `formatting` problem. */
  readonly formatted?: string;
}

export function checkText(source: Source, setup: Setup): Examination {
  const module = parse(source);
  if (module instanceof StarlarkSyntaxError) return unparsed(source, module);
  const parsed = { source, module };
  const problems = lint(parsed, setup);
  try {
    const formatted = setup.checks.formatting ? formatParsed(parsed, setup.argumentOrder) : parsed;
    if (formatted === parsed) return { ...parsed, problems };
    return {
      ...parsed,
      problems: [...problems, formattingProblem(source, formatted.source.text)],
      formatted: formatted.source.text,
    };
  } catch (error) {
    if (!(error instanceof UnsafeOutputError)) throw error;
    return { ...parsed, problems: [...problems, internalProblem(error.message, error.offset)] };
  }
}

/** Nested fixes take a pass for each level, and code can be nested 200 deep. */
const MAX_PASSES = 250;

/** Applies fixes and formats until nothing changes. If a step goes wrong, the text is left as it was. */
export function fixText(source: Source, setup: Setup, unsafeFixes: boolean): Examination {
  const module = parse(source);
  if (module instanceof StarlarkSyntaxError) return unparsed(source, module);
  const original: Parsed = { source, module };
  const giveUp = (message: string, offset = 0): Examination => ({
    ...original,
    problems: [...lint(original, setup), internalProblem(message, offset)],
  });
  let [current, isFormatted] = [original, !setup.checks.formatting];
  let fixing = "";
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const problems = lint(current, setup);
    const { text } = current.source;
    const { edits, applied } = compatibleEdits(problems, unsafeFixes, text.length);
    const fixed = edits.length > 0 ? applyEdits(text, edits) : text;
    if (fixed !== text) {
      fixing = `The fixes of ${[...new Set(applied.map(({ category }) => `\`${category}\``))].join(", ")}`;
      const next = reparse(current, fixed, applied);
      if (typeof next === "string") return giveUp(`${fixing} would ${next}, so the file is left alone.`);
      [current, isFormatted] = [next, !setup.checks.formatting];
      continue;
    }
    try {
      const formatted = isFormatted ? current : formatParsed(current, setup.argumentOrder);
      if (formatted === current) return { ...(current.source.stored === source.stored ? original : current), problems };
      [current, isFormatted] = [formatted, true];
    } catch (error) {
      if (!(error instanceof UnsafeOutputError)) throw error;
      return giveUp(error.message, current === original ? error.offset : 0);
    }
  }
  return giveUp(`${fixing} never come to an end, so the file is left alone.`);
}

/** The fixed text parsed, or what is wrong with it. */
function reparse(before: Parsed, text: string, applied: readonly Problem[]): Parsed | string {
  const source = Source.of(text);
  const module = parse(source);
  if (module instanceof StarlarkSyntaxError) return `give text that does not parse (${module.message})`;
  const losesComment = module.comments.length < before.module.comments.length && applied.every(({ fix }) => fix?.safe);
  return losesComment ? "lose a comment" : { source, module };
}

function lint({ source, module }: Parsed, { place, checks }: Setup): Problem[] {
  return checks.active.length === 0 ? [] : runChecks(new FileFacts(place, source, module), checks);
}

export function syntaxProblem(source: Source, { message, span }: StarlarkSyntaxError): Problem {
  const inText = (offset: number): number => Math.min(offset, source.text.length);
  return { category: "syntax", message, start: inText(span.start), end: inText(span.end), actionable: true };
}

function unparsed(source: Source, error: StarlarkSyntaxError): Examination {
  return { source, module: undefined, problems: [syntaxProblem(source, error)] };
}

function internalProblem(message: string, offset: number): Problem {
  return { category: "internal", message, start: offset, end: offset, actionable: true };
}
