import { spend } from "../budget.js";
import { latestSerial, NONE_VALUE } from "../values/make.js";
import type { Value } from "../values/value.js";
import type { Thread } from "./thread.js";

/** How a statement ends. `merged`: every path through it has become a pending exit. */
export type Signal = "next" | "break" | "continue" | "return" | "merged";

export type Slots = (Value | undefined)[];
export type Evaluate = (frame: Frame) => Value;
export type Execute = (frame: Frame) => Signal;

/** A `break`, `continue` or `return` that may have been taken, and the variables at that moment. */
interface PendingExit {
  readonly signal: Signal;
  readonly slots: Slots;
  readonly result: Value;
}

/**
 * The variables of one call, or of the top level of one module. Where a condition is unknown, the frame follows each
 * path in turn, and a variable on which they differ becomes unknown.
 */
export class Frame {
  readonly module: Frame;
  result: Value = NONE_VALUE;
  /** For the frame of a module. */
  hasEnded = false;
  private exits: readonly PendingExit[] = [];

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

  /** Runs alternatives of which exactly one is taken. */
  branch(paths: readonly Execute[]): Signal {
    const before = this.slots;
    const survivors: Slots[] = [];
    for (const path of paths) {
      spend(before.length);
      this.slots = [...before];
      const signal = this.thread.perhaps(() => path(this));
      if (signal === "next") survivors.push(this.slots);
      else this.postpone(signal);
    }
    return survivors.length > 0 ? this.merge(survivors) : "merged";
  }

  /** Runs a body that is run an unknown number of times, until another pass would make nothing more unknown. */
  repeat(body: Execute): Signal {
    const { thread } = this;
    const [firstExit, newest] = [this.exitCount, latestSerial()];
    for (let oldestLost = thread.oldestLost, isStable = false; !isStable; thread.oldestLost = oldestLost) {
      const before = this.slots;
      thread.oldestLost = Infinity;
      this.branch([() => this.join("continue", body(this), firstExit), () => "next"]);
      isStable = thread.oldestLost > newest && this.slots.every((value, slot) => value === before[slot]);
      oldestLost = Math.min(oldestLost, thread.oldestLost);
    }
    return this.join("break", "next", firstExit);
  }

  /**
   * Arrives where the exits of one kind lead: the end of an iteration, of a loop, or of the function. Those that are
   * pending since `firstExit` join the path that ended with `signal`.
   */
  join(kind: "continue" | "break" | "return", signal: Signal, firstExit: number): Signal {
    const isHere = signal === kind || signal === "next";
    const arriving =
      this.exits.length > firstExit ? this.exits.slice(firstExit).filter((exit) => exit.signal === kind) : undefined;
    if (!arriving?.length) return isHere ? "next" : signal;
    spend(this.exits.length);
    this.exits = this.exits.filter((exit, index) => index < firstExit || exit.signal !== kind);
    this.thread.uncertainty -= arriving.length;
    const paths = isHere ? [...arriving, this] : arriving;
    if (!isHere) this.postpone(signal);
    if (kind === "return")
      this.result =
        mergeValues(
          this.thread,
          paths.map(({ result }) => result),
        ) ?? NONE_VALUE;
    return this.merge(paths.map(({ slots }) => slots));
  }

  /** Until the exit has joined the path again, what follows may or may not run. */
  private postpone(signal: Signal): void {
    if (signal === "merged") return;
    spend(this.exits.length / 8);
    this.exits = [...this.exits, { signal, slots: this.slots, result: this.result }];
    this.result = NONE_VALUE;
    this.thread.uncertainty++;
  }

  private merge(paths: readonly Slots[]): Signal {
    spend(paths.length * this.slots.length);
    this.slots = this.slots.map((_, slot) =>
      mergeValues(
        this.thread,
        paths.map((path) => path[slot]),
      ),
    );
    return "next";
  }
}

/** The value that is one of these. Undefined stands for a variable that is not assigned. */
export function mergeValues(thread: Thread, values: readonly (Value | undefined)[]): Value | undefined {
  const [first] = values;
  return values.every((each) => each === first) ? first : thread.escape(values.filter((each) => each !== undefined));
}
