import { LimitError, type Budget } from "../budget.js";
import { AFTER_MISTAKE, Doubt, ProgramError, type Failure, type MistakeDetails } from "../errors.js";
import type { Site, Trace } from "../trace.js";
import { isCollection, unwrapped, type Collection, type Dict } from "../values/collections.js";
import { describeWrongType } from "../values/describe.js";
import { textOf } from "../values/make.js";
import { contentsOf, traverse } from "../values/reach.js";
import type { CallArguments, Closure, Effect, Entry, HashKey, Unknown, Value } from "../values/value.js";

/** What a program can reach besides Starlark itself. */
export interface Host {
  /** Undefined if there is no such name. */
  predeclared(name: string, at: Site): Value | undefined;
  /** Gives a function that gives each export of a module. */
  load(reference: string): (symbol: string, at: Site) => Value;
  /** Is told of each mistake in code that certainly runs. */
  noteFailure(failure: Failure): void;
  /** Whether its functions may have more parameters than are known. */
  readonly mayBeNewer?: boolean;
  /** Is told of each `print`. The text is worked out only if it is wanted. */
  print?(text: () => string): void;
  /** Is told each time that code runs which cannot be followed. */
  noteUnknownCode?(doubt: Doubt): void;
}

/** How many calls and modules can be open at once. Starlark has no recursion, so real programs stay far below it. */
export const MAX_DEPTH = 150;
/** What it costs to make an error and its message, to throw it, and to go on. */
const STEPS_PER_ERROR = 150;

export function isCallable(value: Value): boolean {
  return value.type === "function" || value.type === "builtin" || (value.type === "host" && value.call !== undefined);
}

export function valuesIn({ positional, keywords, unknownPositional, unknownKeywords }: CallArguments): Value[] {
  const unknown = [unknownPositional, unknownKeywords].filter((each) => each !== undefined);
  return [...positional, ...keywords.map(({ value }) => value), ...unknown];
}

/**
 * The state of one run of a program. The run never stops at a mistake or at something unknown: it tells the host of the
 * one, notes the other as a gap, and goes on with an unknown value. Each unknown value that a program can get hold of
 * is born after a mistake or noted as a gap, so a run with neither has computed just what the real one would.
 */
export class Thread {
  /** Why some code or values were not checked: one doubt for each cause. */
  readonly gaps = new Map<string, Doubt>();
  /** The messages of those gaps through which unknown code has run. */
  readonly blindingCauses = new Set<string>();
  /** The innermost call that is in progress. */
  trace: Trace | undefined = undefined;
  /** The functions that are running in the present module. */
  stack: object[] = [];
  /** Above zero while code runs that may or may not run in truth. */
  uncertainty = 0;
  /** Why that is so. */
  condition: Doubt = AFTER_MISTAKE;
  /** If code that could not be followed has run, why it could not. It may have had any effect. */
  unknownCode: Doubt | undefined = undefined;
  /** The lowest `serial` among the collections that have become unknown since the last reset. Loops use it to stop. */
  oldestLost = Infinity;
  /** Is told of each call, for a host that wants to know which function it has called. */
  onCall: ((site: Site, callee: Value) => void) | undefined = undefined;
  private depth = 0;
  /** The functions that unknown code may call. The second set has those whose enclosing variables can still change. */
  private readonly escaped = new Set<Closure>();
  private readonly escapedWithLiveScope = new Set<Closure>();

  constructor(
    readonly host: Host,
    readonly budget: Budget,
  ) {}

  /** The place of the call that is in progress. Built-in functions run only inside one. */
  get here(): Trace {
    if (!this.trace) throw new Error("no call is in progress");
    return this.trace;
  }

  /** Runs a function or a module, one level deeper. */
  nested<Result>(action: () => Result): Result;
  nested<Result, Input>(action: (input: Input) => Result, input: Input): Result;
  nested<Result>(action: (input?: unknown) => Result, input?: unknown): Result {
    if (this.depth >= MAX_DEPTH) throw new LimitError("depth");
    this.depth++;
    try {
      return action(input);
    } finally {
      this.depth--;
    }
  }

  /** Runs code that the program may not get to, depending on something unknown. */
  conditionally<Result>(condition: Doubt, action: () => Result): Result {
    this.noteGap(condition);
    this.condition = condition;
    this.uncertainty++;
    const result = action();
    this.uncertainty--;
    return result;
  }

  /** Why the code that is running may not run in truth. Undefined if it certainly does. */
  get doubtOnRunning(): Doubt | undefined {
    return this.uncertainty > 0 ? this.condition : undefined;
  }

  /** For an operation with an effect, which can be followed only if it certainly happens. */
  requireCertain(): void {
    if (this.uncertainty > 0) throw this.condition;
  }

  /** Notes that something is not checked because of a doubt. */
  noteGap(doubt: Doubt, at = this.trace): void {
    if (doubt === AFTER_MISTAKE) return;
    doubt.origin ??= at;
    if (!this.gaps.has(doubt.message)) this.gaps.set(doubt.message, doubt);
  }

  /** For a value that comes from the host. If it is unknown, that is a gap. */
  fromHost(value: Value, at = this.trace): Value {
    if (value.type === "unknown") this.noteGap(value.doubt, at);
    return value;
  }

  /** Nothing is reported in code that may not run. */
  report(message: string, trace: Trace, details: MistakeDetails = {}): void {
    this.budget.spend(STEPS_PER_ERROR + message.length / 4);
    if (this.uncertainty === 0) this.host.noteFailure({ ...details, message, trace });
  }

  /**
   * The value to go on with after an operation has thrown.
   * @param shared What the operation might have changed, or put into its result.
   */
  recover(error: unknown, trace: Trace, shared: readonly Value[]): Unknown {
    if (error instanceof Doubt) {
      this.budget.spend(STEPS_PER_ERROR);
      this.noteGap(error, trace);
      return this.escape(shared, error);
    }
    if (!(error instanceof ProgramError)) throw error;
    this.report(error.message, trace, error.details);
    return this.escape(shared, this.doubtOnRunning ?? AFTER_MISTAKE).doubt.code;
  }

  /**
   * Gives up knowing what happens to some values, because an unknown one may now be any of them. All that can be
   * changed through them becomes unknown. Returns that unknown value.
   */
  escape(values: readonly Value[], doubt: Doubt): Unknown {
    let mayAct = false;
    const lost: Collection[] = [];
    traverse(values, this.budget, (value) => {
      mayAct ||= value.type === "unknown" ? value.mayAct : value.type === "function" || effectOf(value) === "acts";
      if (value.type === "host") value.escape?.();
      if (isCollection(value) && !value.isFrozen) lost.push(value);
      if (value.type !== "function") return contentsOf(value);
      if (this.escaped.has(value)) return [];
      (value.hasLiveScope ? this.escapedWithLiveScope : this.escaped).add(value);
      return contentsOf(value);
    });
    const unknown = mayAct ? doubt.code : doubt.data;
    for (const collection of lost) {
      if (!collection.isLost || !areAlike(collection.unseen, unknown)) this.noteLoss(collection);
      collection.lose(unknown);
    }
    return unknown;
  }

  /** Stores an entry in a dict. If that may not happen, only this key becomes unknown. */
  store(table: Dict, hash: HashKey, entry: Entry): void {
    if (this.uncertainty === 0 || table.isLost) return table.put(hash, entry);
    table.requireMutable();
    const old = table.known.get(hash);
    const before = old?.value ?? table.unseen;
    const unknown = this.escape(before ? [before, entry.value] : [entry.value], this.condition);
    if (!areAlike(before, unknown)) this.noteLoss(table);
    if (table.isLost) return;
    if (old) table.known.set(hash, { key: old.key, value: unknown });
    else table.unseen = unknown;
  }

  private noteLoss({ serial }: Collection): void {
    this.oldestLost = Math.min(this.oldestLost, serial);
  }

  /** Notes that code has run of which nothing is known, apart from the values that it was given. */
  runUnknownCode(given: readonly Value[], doubt: Doubt): Unknown {
    this.noteGap(doubt);
    this.blindingCauses.add(doubt.message);
    this.unknownCode ??= doubt;
    this.host.noteUnknownCode?.(doubt);
    // It may call any function that has escaped, and by now those may use variables that had no value before.
    const functions = [...this.escapedWithLiveScope];
    this.escapedWithLiveScope.clear();
    this.escape([...given, ...functions], doubt);
    return doubt.code;
  }

  /** Calls a value, at the place of `trace`. A call that fails is reported, and gives an unknown value. */
  call(callee: Value, args: CallArguments, isOnStack = true): Value {
    if (callee.type === "unknown") {
      // A method of unknown data has no effect, unless it is given a function that other code can then get at.
      const result = this.escape([callee, ...valuesIn(args)], callee.doubt);
      return result.mayAct ? this.runUnknownCode([], callee.doubt) : result;
    }
    try {
      if (args.repeated && !(callee.type === "builtin" && callee.allowsRepeatedKeywords)) {
        const message = `\`${textOf(args.repeated.value)}\` is passed twice: by name, and in what \`**\` unpacks. Pass it once.`;
        throw new ProgramError(message, { culprit: args.repeated });
      }
      if (callee.type === "function") return callee.call(args, this, isOnStack);
      if (effectOf(callee) === "mutates") this.requireCertain();
      if (callee.type === "builtin") return this.fromHost(callee.call(args, this));
      if (callee.type === "host" && callee.call) return this.fromHost(callee.call(args, this));
      throw new ProgramError(`Only a function can be called, not ${describeWrongType(callee)}.`);
    } catch (error) {
      return this.skipCall(error, callee, args);
    }
  }

  /** The function did not run, so what it would have done is unknown. */
  private skipCall(error: unknown, callee: Value, args: CallArguments): Unknown {
    const effect = isCallable(callee) ? (effectOf(callee) ?? "acts") : "acts";
    const receiver = callee.type === "builtin" ? callee.receiver : callee;
    const receivers = receiver ? [receiver] : [];
    const ofReceiver = effect === "shares" ? receivers.flatMap(contentsOf) : receivers;
    const result = this.recover(error, this.here, effect === "reads" ? [] : [...ofReceiver, ...valuesIn(args)]);
    if (effect === "mutates" && receiver) this.afterFailedChange(error, receiver);
    const mayCall = callee.type === "builtin" && valuesIn(args).some(({ type }) => type === "function");
    return effect === "acts" || mayCall ? this.runUnknownCode([], result.doubt) : result;
  }

  /** After a failed change, the collection counts as unknown, so that the missing change causes no further findings. */
  afterFailedChange(error: unknown, wrapper: Value): void {
    const target = unwrapped(wrapper);
    if (error instanceof ProgramError && isCollection(target) && this.uncertainty === 0)
      target.lose(AFTER_MISTAKE.code);
  }
}

function effectOf(value: Value): Effect | undefined {
  return value.type === "builtin" || value.type === "host" ? value.effect : undefined;
}

/** Whether two values are the same, or both unknown in the same way. */
export function areAlike(a: Value | undefined, b: Value | undefined): boolean {
  return a === b || (a?.type === "unknown" && b?.type === "unknown" && a.mayAct === b.mayAct);
}
