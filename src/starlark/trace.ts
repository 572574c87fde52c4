import type { Source } from "../syntax/text/source.js";
import type { Call, Span } from "../syntax/tree.js";

/** A file that is being run. */
export interface ModuleText {
  readonly file: string;
  readonly source: Source;
  /** It is not the user's to change, so findings go to the code that calls it. */
  readonly isForeign?: boolean;
}

/** A place in a program. */
export interface Site extends Span {
  readonly module: ModuleText;
  /** Whether it lies outside all functions. */
  readonly isTopLevel: boolean;
  /** For a call, whose span is that of its callee. */
  readonly call?: Call | undefined;
}

/** A place, and the calls through which the program got there. */
export interface Trace {
  readonly site: Site;
  readonly caller: Trace | undefined;
}

/**
 * Where the user's code led to a place: the innermost site at top level. In a function that the host has called there
 * is none, and then it is the innermost site of the user's.
 */
export function placeOf(trace: Trace): Site {
  let innermost: Site | undefined;
  for (let step: Trace | undefined = trace; step; step = step.caller) {
    if (step.site.module.isForeign) continue;
    if (step.site.isTopLevel) return step.site;
    innermost ??= step.site;
  }
  return innermost ?? trace.site;
}

/** The start of a file. */
export function startOf(module: ModuleText): Trace {
  return { site: { module, start: 0, end: 0, isTopLevel: true }, caller: undefined };
}
