import { digest } from "../base/digest.js";
import { type Category } from "../findings/categories.js";
import { type Finding } from "../findings/finding.js";
import { Budget } from "../starlark/budget.js";
import { placeOf, type Site, type Trace } from "../starlark/trace.js";
import { originOf, sourceOf, textOf } from "../starlark/values/make.js";
import { type Str, type Value } from "../starlark/values/value.js";
import { encloses } from "../syntax/shapes.js";
import { findingOf } from "./findings.js";
import { ClosedGraph } from "./graph/closed-graph.js";
import { type Mistake } from "./mistakes.js";
import { isString, itemsOf } from "./parts.js";
import { ownLiteralOf } from "./places.js";
import { type ScriptRun } from "./run-script.js";

// The findings of checks that judge a run which has ended. lucicfg itself accepts what they report.

export interface Objection {
  readonly message: string;
  /** The declaration, or the code of a generator, that it is about. */
  readonly trace: Trace;
  /** The value that is wrong, if one is. */
  readonly value?: Value | undefined;
  /** The parameter of the declaration that is wrong, where the value does not show it. */
  readonly parameter?: string | undefined;
  /** In place of what would follow from the others. */
  readonly place?: Site | undefined;
  /** The text that the value probably should have. If it is a literal, that becomes an unsafe fix. */
  readonly likely?: string | undefined;
}

/** What a check is given to judge. */
export interface JudgedRun extends ScriptRun {
  readonly graph: ClosedGraph;
  readonly budget: Budget;
  /** Whether all declarations are seen, so that something can be called missing. */
  readonly isComplete: boolean;
  readonly report: (objection: Objection) => void;
}

const MAX_FINDINGS = 5000;

/** Places the objections of several checks. Each mistake is told once, by the first check that meets it. */
export class Advice {
  readonly findings: Finding[] = [];
  /** For each literal, value or declaration that has a finding, its check. */
  private readonly reported = new Map<Site | Value | Trace, Category>();
  private readonly seen = new Set<string>();

  constructor(mistakes: readonly Mistake[]) {
    for (const { category, culprit, place, trace } of mistakes)
      for (const subject of [culprit, sourceOf(culprit), place, trace])
        if (subject) this.reported.set(subject, category);
  }

  add(category: Category, { message, trace, value, parameter, place: given, likely }: Objection): void {
    const top = placeOf(trace);
    const literal = value && literalOf(value, trace);
    const place = given ?? literal ?? top;
    const key = [category, place.module.file, place.start, literal ? "" : message].join("\0");
    if (this.seen.has(key) || this.findings.length >= MAX_FINDINGS) return;
    this.seen.add(key);
    const subjects = literal ? [literal] : [value, ...(value?.type === "string" ? (value.parts ?? []) : [])];
    const earlier = [...subjects, literal ? undefined : trace]
      .map((each) => each && this.reported.get(each))
      .find(Boolean);
    for (const subject of subjects) if (subject && !earlier) this.reported.set(subject, category);
    const finding = findingOf({ category, message, place, trace, parameter, call: undefined, related: [] });
    const isExact =
      literal && literal === originOf(value) && /^["']|^r["']/.test(literal.module.source.text.slice(literal.start));
    const edits =
      likely !== undefined && isExact
        ? [{ start: literal.start, end: literal.end, text: JSON.stringify(likely) }]
        : undefined;
    this.findings.push({
      ...finding,
      failsAt: undefined,
      coveredBy: earlier === category ? undefined : earlier,
      fix: edits && { safe: false, edits },
      // One mistake in a helper shows at each call of it.
      repeat:
        place === top
          ? {
              of: digest([category, message, trace.site.module.file, trace.site.start].join("\0")),
              rank: this.findings.length,
            }
          : undefined,
    });
  }
}

/** The literal that a value is. One that it was only made from counts if it stands in the user's call. */
function literalOf(value: Value, trace: Trace): Site | undefined {
  const literal = ownLiteralOf(value);
  const { module, call } = placeOf(trace);
  return literal === originOf(value) || (literal?.module === module && encloses(call, literal)) ? literal : undefined;
}

/** The known strings of an argument that is a string or a list of them. */
export function stringsOf(value: Value): { value: Str; text: string }[] {
  return itemsOf(value)
    .filter(isString)
    .map((each) => ({ value: each, text: textOf(each.value) }));
}
