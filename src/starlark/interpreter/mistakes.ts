import type { EvaluatedCheck } from "../../findings/categories.js";
import { encloses, keywordArgument } from "../../syntax/shapes.js";
import type { Budget } from "../budget.js";
import type { MistakeDetails, RelatedSite } from "../errors.js";
import { placeOf, type Site, type Trace } from "../trace.js";
import { originOf, sourceOf } from "../values/make.js";
import type { Value } from "../values/value.js";

export interface Mistake {
  readonly category: EvaluatedCheck;
  readonly message: string;
  /** Where its author would mend it. */
  readonly place: Site;
  /** The call around `place`, if that is only the literal of a suspect. */
  readonly call: Site | undefined;
  /** Where the program would stop. */
  readonly trace: Trace;
  readonly parameter: string | undefined;
  readonly related: readonly RelatedSite[];
  /** The same for mistakes that differ only in the call that led to them. */
  readonly sameAs: string;
}

export interface ReportDetails extends MistakeDetails {
  /** Where the finding goes, if that is not at a culprit or where the trace leads. */
  readonly place?: Site | undefined;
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
  private readonly seen = new Set<string>();
  private readonly hints = new Map<string, string>();
  private readonly blamed = new Set<Site>();
  /** Where each suspect was last reported. If it fails elsewhere in the same call, that is a consequence. */
  private readonly suspects = new Map<Value, Trace>();

  constructor(private readonly budget: Budget) {}

  add(message: string, trace: Trace, details: ReportDetails): void {
    const { category = "evaluation-error", culprit, suspect, hint, parameter, related = [] } = details;
    this.hasFatal ||= !details.goesOn;
    const wrong = details.place ?? originOf(culprit);
    const literal = wrong?.module.isForeign ? undefined : wrong;
    const call = placeOf(trace);
    const suspected = literal || !suspect ? undefined : literalToBlame(suspect, trace, !!details.hasWrongType);
    const place = literal ?? suspected ?? call;
    const sameAs = [category, keyOf(literal ?? trace.site), message].join("\0");
    const key = `${sameAs}\0${keyOf(place)}`;
    if (this.seen.has(key) || (literal && this.blamed.has(literal))) return;
    const earlier = suspect && this.suspects.get(suspect);
    if (earlier && earlier.site !== trace.site && placeOf(earlier) === call) return;
    this.isCutOff = this.all.length >= MAX_MISTAKES;
    if (this.isCutOff) return;
    this.seen.add(key);
    if (suspect) this.suspects.set(suspect, trace);
    if (!details.place) this.blame(literal);
    if (hint && !this.hints.has(sameAs) && this.hints.size < MAX_HINTS) this.hints.set(sameAs, hint(this.budget));
    this.all.push({
      category,
      message: message + (this.hints.get(sameAs) ?? ""),
      place,
      call: suspected && call.isTopLevel ? call : undefined,
      trace,
      parameter,
      related,
      sameAs,
    });
  }

  /** A wrong literal is reported once. What else goes wrong with it is taken for a consequence. */
  blame(literal: Site | undefined): void {
    if (literal) this.blamed.add(literal);
  }
}

/**
 * The literal of a suspect, if it is an argument of the user's call that led to the mistake. The `name` of a call is
 * left out: a message has it to say which declaration is meant. In a function that the host has called there is no such
 * call, and then any literal of another file will do.
 * @param hasWrongType If a helper in another file fails, any literal of the call's file will do.
 */
function literalToBlame(suspect: Value, trace: Trace, hasWrongType: boolean): Site | undefined {
  const { isTopLevel, module, call } = placeOf(trace);
  const literal = isTopLevel ? sourceOf(suspect) : originOf(suspect);
  if (!literal || literal.module.isForeign || trace.site.isTopLevel) return undefined;
  if (!isTopLevel) return literal.module === trace.site.module ? undefined : literal;
  if (literal.module !== module || !call || encloses(keywordArgument(call, "name"), literal)) return undefined;
  return encloses(call, literal) || (hasWrongType && module !== trace.site.module) ? literal : undefined;
}

function keyOf({ module, start, end }: Site): string {
  return `${start} ${end} ${module.file}`;
}
