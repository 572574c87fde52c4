import type { Doubt } from "../errors.js";
import type { Site, Trace } from "../trace.js";
import { nextSerial } from "../values/collections.js";
import { NONE } from "../values/make.js";
import type { Unknown, Value } from "../values/value.js";
import { areAlike, type Thread } from "./thread.js";

type Exit = "break" | "continue" | "return";

/** How a statement ends. `merged`: every path through it has become a pending exit. */
export type Signal = "next" | Exit | "merged";

export type Slots = (Value | undefined)[];
export type Evaluate = (frame: Frame) => Value;
export type Execute = (frame: Frame) => Signal;

/** A `break`, `continue` or `return` that may have been taken, and the variables at that moment. */
interface PendingExit {
  readonly signal: Signal;
  readonly slots: Slots;
  readonly result: Value;
}

const NO_EXITS: readonly PendingExit[] = [];

/**
 * The variables of one call, or of the top level of one module. Where a condition is unknown, the frame follows each
 * path in turn, and a variable on which they differ becomes unknown.
 */
export class Frame {
  readonly module: Frame;
  result: Value = NONE;
  hasEnded = false;
  /** In a long chain such as `a + b + c + ...`, the value of all that stands left of the next link. */
  chained: Value = NONE;
  private exits = NO_EXITS;

  constructor(
    readonly thread: Thread,
    public slots: Slots,
    readonly outer: Frame | undefined,
  ) {
    this.module = outer?.module ?? this;
  }

  get exitCount(): number {
    return this.exits.length;
  }

  traceAt(site: Site): Trace {
    return { site, caller: this.thread.trace };
  }

  /** The value to go on with after an operation has thrown. */
  recover(error: unknown, site: Site, shared: readonly Value[] = []): Unknown {
    return this.thread.recover(error, this.traceAt(site), shared);
  }

  /** Runs code that the program may not get to, depending on something unknown. */
  conditionally<Result>(condition: Doubt, run: (frame: Frame) => Result): Result {
    return this.thread.conditionally(condition, () => run(this));
  }

  /** Runs alternatives of which exactly one is taken. */
  branch(condition: Doubt, paths: readonly Execute[]): Signal {
    const before = this.slots;
    const survivors: Slots[] = [];
    for (const path of paths) {
      this.thread.budget.spend(before.length + 8);
      this.slots = [...before];
      const signal = this.conditionally(condition, path);
      if (signal === "next") survivors.push(this.slots);
      else this.postpone(signal);
    }
    return survivors.length > 0 ? this.merge(survivors) : "merged";
  }

  /** Runs a body that is run an unknown number of times, until another pass would make nothing more unknown. */
  repeat(condition: Doubt, body: Execute): Signal {
    const { thread } = this;
    const firstExit = this.exitCount;
    const firstOwn = nextSerial();
    for (let isStable = false; !isStable;) {
      const { oldestLost } = thread;
      const before = this.slots;
      thread.oldestLost = Infinity;
      this.branch(condition, [() => this.join("continue", body(this), firstExit), () => "next"]);
      isStable = thread.oldestLost > firstOwn && this.slots.every((value, slot) => areAlike(value, before[slot]));
      thread.oldestLost = Math.min(oldestLost, thread.oldestLost);
    }
    return this.join("break", "next", firstExit);
  }

  /**
   * Merges the pending `break`, `continue` or `return` paths since `firstExit` with the path that ended in `signal`.
   */
  join(kind: Exit, signal: Signal, firstExit: number): Signal {
    if (this.exits.length > firstExit) return this.joinPending(kind, signal, firstExit);
    return signal === kind ? "next" : signal;
  }

  private joinPending(kind: Exit, signal: Signal, firstExit: number): Signal {
    const isHere = signal === kind || signal === "next";
    this.thread.budget.spend(this.exits.length);
    const arriving = this.exits.slice(firstExit).filter((exit) => exit.signal === kind);
    if (arriving.length === 0) return isHere ? "next" : signal;
    this.exits = this.exits.filter((exit, index) => index < firstExit || exit.signal !== kind);
    this.thread.uncertainty -= arriving.length;
    const paths = isHere ? [...arriving, this] : arriving;
    if (!isHere) this.postpone(signal);
    if (kind === "return") this.result = this.oneOf(paths.map(({ result }) => result)) ?? NONE;
    return this.merge(paths.map(({ slots }) => slots));
  }

  /** Until the exit has joined the path again, what follows may or may not run. */
  private postpone(signal: Signal): void {
    if (signal === "merged") return;
    this.thread.budget.spend(this.exits.length / 8);
    this.exits = [...this.exits, { signal, slots: this.slots, result: this.result }];
    this.result = NONE;
    this.thread.uncertainty++;
  }

  private merge(paths: readonly Slots[]): Signal {
    this.thread.budget.spend(2 * paths.length * this.slots.length);
    this.slots = this.slots.map((_, slot) => this.oneOf(paths.map((path) => path[slot])));
    return "next";
  }

  /** The merge of a variable's values on several paths: unknown if they differ. Undefined means unassigned. */
  private oneOf(values: readonly (Value | undefined)[]): Value | undefined {
    const [first] = values;
    if (values.every((each) => each === first)) return first;
    const assigned = values.filter((each) => each !== undefined);
    return this.thread.escape(assigned, this.thread.condition);
  }
}
