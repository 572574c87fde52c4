import { countBelow } from "../base/order.js";
import type { Source } from "../syntax/text/source.js";
import type { Module, Span } from "../syntax/tree.js";

/** What tells a finding from the others of its category in a file, even after lines move or the file is formatted. */
export interface Identity {
  /** The top-level function that it lies in, or the empty string. */
  readonly function: string;
  /** The first name or string in its span. */
  readonly subject: string;
}

/** These are about a file, a function or a docstring as a whole, so the text at their start says nothing. */
const WITHOUT_SUBJECT = /^(?:formatting|syntax|module-docstring)$/;

/** Baselines store what this finds, so it must not change. */
function subjectOf(code: string): string {
  const [, text, name] = /^(?:def\b|r?"""|r?''')|^r?["']([^"'\\]*)|([\p{L}\p{N}_][\p{L}\p{N}_.]*)/u.exec(code) ?? [];
  return (text ?? name ?? "").slice(0, 80).toWellFormed();
}

export function identifier(source: Source, module: Module | undefined): (category: string, span: Span) => Identity {
  const functions = module?.body.statements.filter((statement) => statement.kind === "Def") ?? [];
  const starts = functions.map(({ start }) => start);
  return (category, { start, end }) => {
    if (WITHOUT_SUBJECT.test(category)) return { function: "", subject: "" };
    const def = functions[countBelow(starts, start + 1) - 1];
    return {
      function: def && start < def.end ? def.name.name : "",
      subject: subjectOf(source.text.slice(start, Math.min(end, start + 400))),
    };
  };
}
