import type { EvaluatedCheck } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import type { Budget } from "../starlark/budget.js";
import type { Failure, RelatedSite, Timing } from "../starlark/errors.js";
import { placeOf, type Site, type Trace } from "../starlark/trace.js";
import { originOf } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { blameFor, suspectOf } from "./blame.js";
import type { ClosedGraph } from "./graph/closed-graph.js";

export interface Mistake {
  readonly category: EvaluatedCheck;
  readonly message: string;
  /** Where its author would fix it. */
  readonly place: Site;
  /** The call around `place`, if that is only the literal of a suspect. */
  readonly call: Site | undefined;
  /** Where the program would stop. */
  readonly trace: Trace;
  readonly parameter: string | undefined;
  /** The value that is wrong. */
  readonly culprit: Value | undefined;
  readonly related: readonly RelatedSite[];
  readonly shows: Timing;
  /** The same for mistakes that differ only in the call that led to them. */
  readonly sameAs: string;
  /** In place of that, for a mistake that shows in several files. */
  readonly repeat?: Finding["repeat"];
}

export const MAX_MISTAKES = 5000;
/** Only so many mistakes get a suggestion, since that means a search through all the names that there are. */
const MAX_HINTS = 50;

/** The mistakes of one run. Each is kept once for each place, however often its code runs. */
export class Mistakes {
  readonly all: Mistake[] = [];
  /** Whether some were dropped, because there are too many. */
  isCutOff = false;
  /** Whether there is one at which the program would stop. */
  hasFatal = false;
  /** Whether there is one for which lucicfg would fail, at once or at the end. */
  hasRefused = false;
  private readonly seen = new Set<string>();
  private readonly hints = new Map<string, string>();
  private readonly blamed = new Map<Site, Timing>();
  /** Where each suspect was last reported. */
  private readonly suspects = new Map<Value, Trace>();

  constructor(private readonly budget: Budget) {}

  add(failure: Failure, graph?: ClosedGraph): void {
    const { message, trace, category = "evaluation-error", hint, parameter, related = [], shows = "at once" } = failure;
    this.hasFatal ||= shows === "at once";
    this.hasRefused ||= shows !== "in the output";
    const { place, confidence } = blameFor(failure, graph);
    const sameAs = [category, keyOf(confidence === "certain" ? place : trace.site), message].join("\0");
    const key = `${sameAs}\0${keyOf(place)}`;
    const isNew =
      !this.seen.has(key) && !this.isConsequence(failure, confidence === "certain" ? place : undefined, shows);
    for (const value of [failure.culprit, ...(failure.mentioned ?? [])]) this.blame(value, shows);
    if (!isNew) return;
    this.isCutOff = this.all.length >= MAX_MISTAKES;
    if (this.isCutOff) return;
    this.seen.add(key);
    const suspect = suspectOf(failure);
    if (suspect) this.suspects.set(suspect, trace);
    if (hint && !this.hints.has(sameAs) && this.hints.size < MAX_HINTS) this.hints.set(sameAs, hint(this.budget));
    const call = placeOf(trace);
    this.all.push({
      category,
      message: message + (this.hints.get(sameAs) ?? ""),
      place,
      call: confidence === "likely" && call.isTopLevel ? call : undefined,
      trace,
      parameter,
      culprit: failure.culprit,
      related,
      shows,
      sameAs,
    });
  }

  /** Takes over a mistake that was met before the run began. */
  adopt(mistake: Mistake): void {
    this.hasRefused = true;
    this.all.push(mistake);
  }

  /**
   * A wrong literal is reported once, and so is a suspect within one call. What else goes wrong with it follows from
   * that. But what lucicfg refuses never follows from what only a service does.
   */
  private isConsequence(failure: Failure, literal: Site | undefined, shows: Timing): boolean {
    const blamedAs = literal && this.blamed.get(literal);
    if (blamedAs && (blamedAs !== "in the output" || shows === blamedAs)) return true;
    const suspect = suspectOf(failure);
    const earlier = suspect && this.suspects.get(suspect);
    return !!earlier && earlier.site !== failure.trace.site && placeOf(earlier) === placeOf(failure.trace);
  }

  private blame(value: Value | undefined, shows: Timing): void {
    const literal = originOf(value);
    if (literal && (shows !== "in the output" || !this.blamed.has(literal))) this.blamed.set(literal, shows);
  }
}

function keyOf({ module, start, end }: Site): string {
  return `${start} ${end} ${module.file}`;
}
