// Turns problems, which are offsets into a text, into findings that stand on their own.
import { ConfigError, type Remark } from "../config/config-file.js";
import { hunksOf, splitLines } from "../format/line-diff.js";
import type { Edit } from "../lint/check.js";
import { FORMATTING } from "../lint/check-list.js";
import type { Problem } from "../lint/run-checks.js";
import { countBelow, type Source } from "../syntax/source.js";
import { compareStrings } from "../syntax/strings.js";
import type { Module, Span } from "../syntax/tree.js";
import type { Examination } from "./examine.js";
import {
  type Detail,
  type ExcerptLine,
  FILE_START,
  type FileFinding,
  type Identity,
  type Point,
  type Range,
  type Replacement,
} from "./finding.js";
import { editsBetween } from "./formatting-problem.js";

export function describe({ source, module, problems, formatted = "" }: Examination, detail: Detail): FileFinding[] {
  const identify = detail.identities && problems.length > 0 ? identifier(source, module) : undefined;
  const described = new Set<readonly Edit[]>();
  const replacementsOf = (problem: Problem, edits: readonly Edit[]): Replacement[] => {
    if (!detail.replacements || described.has(edits)) return [];
    described.add(edits);
    if (problem.category !== FORMATTING) return replacements(source, edits);
    // Line ends and the byte order mark are not part of the text that edits apply to.
    if (!source.isPlain) return [{ start: FILE_START, end: pointAt(source, source.text.length), text: formatted }];
    return replacements(source, editsBetween(source, formatted));
  };
  return problems
    .toSorted((a, b) => a.start - b.start || compareStrings(a.category, b.category))
    .map((problem) => {
      const { category, message, actionable, fix } = problem;
      const isFormatting = category === FORMATTING;
      return {
        ...rangeOf(source, problem),
        category,
        message,
        actionable,
        fix: fix && { safe: fix.safe, replacements: replacementsOf(problem, fix.edits) },
        excerpt: detail.excerpts && !isFormatting ? excerptOf(source, problem) : undefined,
        diff: detail.excerpts && isFormatting ? startOfDiff(source, formatted) : undefined,
        identity: identify?.(problem),
      };
    });
}

export function describeRemark(remark: Remark, category: "config" | "linter", withExcerpt: boolean): FileFinding {
  const { source } = remark.file;
  const span = {
    start: Math.min(remark.span.start, source.text.length),
    end: Math.min(remark.span.end, source.text.length),
  };
  const excerpt = withExcerpt ? excerptOf(source, span) : undefined;
  return {
    ...rangeOf(source, span),
    category,
    message: remark.message,
    actionable: remark instanceof ConfigError,
    excerpt,
  };
}

export function rangeOf(source: Source, { start, end }: Span): Range {
  return { start: pointAt(source, start), end: pointAt(source, end) };
}

function pointAt(source: Source, offset: number): Point {
  const { line, column, offset: bytes } = source.locate(offset);
  const mark = line === 1 && source.stored.startsWith("\ufeff") ? 1 : 0;
  return { line, column, offset: bytes, character: offset - source.lineStart(line) + mark };
}

/** In order, and with edits that touch joined, since some readers refuse two that start at one place. */
export function replacements(source: Source, edits: readonly Edit[]): Replacement[] {
  const joined: Edit[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = joined.at(-1);
    if (last && last.end >= edit.start)
      joined[joined.length - 1] = { start: last.start, end: Math.max(last.end, edit.end), text: last.text + edit.text };
    else joined.push(edit);
  }
  return joined.map((edit) => ({ ...rangeOf(source, edit), text: edit.text }));
}

const EXCERPT_LINES = 3;
const EXCERPT_WIDTH = 120;

function excerptOf(source: Source, { start, end }: Span): ExcerptLine[] {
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

function startOfDiff(source: Source, formatted: string): string[] {
  const hunks = hunksOf(splitLines(source.text), splitLines(formatted), 1);
  const all = hunks.slice(0, DIFF_LINES).flatMap(({ header, lines }) => [header, ...shortened(lines)]);
  const clip = (line: string): string =>
    line.length > EXCERPT_WIDTH ? `${line.slice(0, EXCERPT_WIDTH).toWellFormed()}...` : line.replace(/\n$/, "");
  return [...all.slice(0, DIFF_LINES).map(clip), ...(all.length > DIFF_LINES ? ["... (`--diff` shows the rest)"] : [])];
}

/** Cuts each long run of removed or added lines, so that both sides of a change are seen. */
function shortened(lines: readonly string[]): string[] {
  let run = 0;
  return lines.flatMap((line, index) => {
    run = line[0] === lines[index - 1]?.[0] ? run + 1 : 0;
    return run < 8 ? [line] : run === 8 ? ["..."] : [];
  });
}

/** These are about a file, a function or a docstring as a whole, so the text at their start says nothing. */
const WITHOUT_SUBJECT = /^(?:formatting|syntax|module-docstring)$/;
/** Baselines store what this finds, so it must not change. */
const SUBJECT = /^(?:def\b|r?"""|r?''')|^r?["']([^"'\\]*)|([\p{L}\p{N}_][\p{L}\p{N}_.]*)/u;

function identifier(source: Source, module: Module | undefined): (problem: Problem) => Identity {
  const functions = module?.body.statements.filter((statement) => statement.kind === "Def") ?? [];
  const starts = functions.map(({ start }) => start);
  return ({ category, start, end }) => {
    if (WITHOUT_SUBJECT.test(category)) return { function: "", subject: "" };
    const def = functions[countBelow(starts, start + 1) - 1];
    const [, text, name] = SUBJECT.exec(source.text.slice(start, Math.min(end, start + 400))) ?? [];
    return {
      function: def && start < def.end ? def.name.name : "",
      subject: (text ?? name ?? "").slice(0, 80).toWellFormed(),
    };
  };
}
