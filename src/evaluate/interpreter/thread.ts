import { shortened } from "../../base/wording.js";
import { BudgetExceededError } from "../budget.js";
import { FailError, ProgramError, UNDECIDABLE } from "../errors.js";
import { type Container, isContainer, traverse } from "../values/containers.js";
import { originOf, UNKNOWN, UNKNOWN_DATA } from "../values/make.js";
import type { Closure, Site, UnknownValue, Value } from "../values/value.js";

/** A place, and the calls through which the program got there. */
export interface Trace {
  readonly site: Site;
  readonly caller: Trace | undefined;
}

/** The failing expression if it stands at top level, or else the innermost call that was made from there. */
export function placeOf(trace: Trace): Site {
  let step = trace;
  while (!step.site.isTopLevel && step.caller) step = step.caller;
  return step.site;
}

/** A mistake that a run has met. */
export interface Fault {
  readonly category: string;
  readonly message: string;
  /** Where the program would stop. */
  readonly trace: Trace;
  /** The literal that is wrong, if it is one. */
  readonly literal?: Site | undefined;
  /** For a call of the API, the parameter that is wrong. */
  readonly parameter?: string | undefined;
  readonly related?: readonly { readonly site: Site; readonly message: string }[] | undefined;
}

/** What a program can reach besides Starlark itself. */
export interface Host {
  predeclared(name: string): Value | undefined;
  /** The exports of a module, or an unknown value for all of them. */
  load(reference: string): ReadonlyMap<string, Value> | UnknownValue;
}

/** How many calls and modules can be open at once. Starlark has no recursion, so real programs stay far below it. */
const MAX_DEPTH = 150;
const MAX_FAULTS = 1000;

/** The state of one run of a program. */
export class Thread {
  readonly faults: Fault[] = [];
  /** The innermost call that is in progress. */
  trace: Trace | undefined;
  /** Above zero while code runs that may or may not run in truth. */
  uncertainty = 0;
  /** Whether code that could not be followed may have declared anything. From then on, nothing is known to be absent. */
  isOpen = false;
  /** The least serial of the values that have become unknown since this was last reset. */
  oldestLost = Infinity;
  private depth = 0;
  private readonly escapedFunctions = new Set<Closure>();
  private readonly reported = new Set<string>();
  private readonly blamed = new Set<Site>();

  constructor(readonly host: Host) {}

  /** The place of the call that is in progress. Built-in functions run only inside one. */
  get here(): Trace {
    if (!this.trace) throw new Error("no call is in progress");
    return this.trace;
  }

  /** Runs a function or a module, one level deeper. */
  nested<Result>(action: () => Result): Result {
    if (++this.depth > MAX_DEPTH) throw new BudgetExceededError();
    try {
      return action();
    } finally {
      this.depth--;
    }
  }

  /** Runs code that the program may not get to. */
  perhaps<Result>(action: () => Result): Result {
    this.uncertainty++;
    const result = action();
    this.uncertainty--;
    return result;
  }

  /** A mistake is reported once, however often its code runs, and a wrong literal once, however often it is used. */
  report(fault: Fault): void {
    const {
      category,
      trace: { site },
      literal,
      parameter,
    } = fault;
    if (this.uncertainty > 0 || this.faults.length >= MAX_FAULTS || (literal && this.blamed.has(literal))) return;
    const key = [category, site.module.file, site.start, site.end, parameter].join("\0");
    if (!literal && this.reported.has(key)) return;
    if (literal) this.blamed.add(literal);
    else this.reported.add(key);
    this.faults.push(fault);
  }

  /** The value to go on with after an operation has thrown. */
  recover(error: unknown, trace: Trace, shared: readonly Value[]): UnknownValue {
    if (error === UNDECIDABLE) return this.escape(shared);
    if (!(error instanceof ProgramError)) throw error;
    this.report({ category: error.category, message: error.message, trace, literal: originOf(error.culprit) });
    this.escape(shared);
    return UNKNOWN;
  }

  fail(message: string, mentioned: readonly Value[]): Value {
    if (this.uncertainty > 0) return UNKNOWN_DATA;
    const text = message.trim() ? `: ${shortened(message.trim(), 500)}` : ".";
    this.report({ category: "evaluation-error", message: `The configuration calls \`fail\`${text}`, trace: this.here });
    for (const origin of mentioned.map(originOf)) if (origin) this.blamed.add(origin);
    throw new FailError();
  }

  /**
   * Gives up knowing what happens to some values, because an unknown one may now be any of them. All that can be changed
   * through them becomes unknown. Returns that unknown value.
   */
  escape(values: readonly Value[]): UnknownValue {
    let mayAct = false;
    const lost: Container[] = [];
    traverse(values, (value) => {
      if (value.type === "function") this.escapedFunctions.add(value);
      if (value.type === "opaque") value.hasEscaped = true;
      if (isContainer(value) && !value.isFrozen) lost.push(value);
      mayAct ||= canAct(value);
      return true;
    });
    const unknown = mayAct ? UNKNOWN : UNKNOWN_DATA;
    for (const container of lost) {
      this.oldestLost = Math.min(this.oldestLost, container.serial);
      // The object itself turns into an unknown value, so every variable and container that holds it sees that.
      Object.assign(container, unknown);
    }
    return unknown;
  }

  /** Notes that code has run of which nothing is known, apart from the values that it was given. */
  runUnknownCode(given: readonly Value[]): UnknownValue {
    this.isOpen = true;
    // It may call any function that has escaped, and by now those may use globals that did not exist before.
    const functions = [...this.escapedFunctions].filter(({ outer }) => !outer.module.hasEnded);
    this.escapedFunctions.clear();
    this.escape([...given, ...functions]);
    return UNKNOWN;
  }
}

function canAct(value: Value): boolean {
  if (value.type === "unknown") return value.mayAct;
  if (value.type === "struct") return value.apiName !== undefined;
  if (value.type === "opaque") return value.word === "lucicfg.var";
  return value.type === "function" || (value.type === "builtin" && value.effect === "acts");
}
