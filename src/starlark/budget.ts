// Work is counted in steps, so that where a program stops does not depend on the machine. A step is about one node of
// the syntax tree, one element of a list, or 16 bytes of a string.
import { MemoryGauge } from "./memory.js";

export const STEPS_PER_ENTRY = 3;
const STEPS_PER_CHECKPOINT = 100_000;

/** What can stop a program that has no mistake. `allowance` is the memory that goes with the budget. */
export type Limit = "budget" | "allowance" | "heap" | "depth" | "size";

export class LimitError extends Error {
  constructor(readonly limit: Limit) {
    super(`the limit on ${limit} is reached`);
  }
}

/** The steps that one run may take. */
export class Budget {
  spent = 0;
  private readonly most: number;
  /** The number of steps at which there is next something to check. */
  private checkpoint = 0;
  private readonly memory: MemoryGauge;

  /**
   * @param maxSteps 0 for no limit.
   * @param interrupt Called now and then. It may throw, to end a run that nobody waits for any longer.
   */
  constructor(
    maxSteps: number,
    private readonly interrupt?: () => void,
  ) {
    this.most = maxSteps || Infinity;
    this.memory = new MemoryGauge(this.most);
  }

  /** Call this before the work, so that a run stops before the memory is taken. @throws LimitError */
  spend(steps: number): void {
    this.spent += steps;
    if (this.spent > this.checkpoint) this.check(steps);
  }

  private check(steps: number): void {
    const limit = this.spent > this.most ? "budget" : this.memory.exceededBy(steps, this.spent);
    if (limit) throw new LimitError(limit);
    this.checkpoint = Math.min(this.most, this.spent + STEPS_PER_CHECKPOINT);
    this.interrupt?.();
  }

  spendOnText(length: number): void {
    this.spend(1 + length / 16);
  }
}

/** For work that has been paid for, or that is in proportion to what has. */
export const UNCOUNTED = new Budget(0);

/** Runs a program, and returns the limit that stopped it, if one did. */
export function limitReachedBy(program: () => void): Limit | undefined {
  try {
    program();
    return undefined;
  } catch (error) {
    if (error instanceof LimitError) return error.limit;
    // JavaScript throws this where the stack, a string, an array or a number would be too large.
    if (error instanceof RangeError) return error.message.includes("call stack") ? "depth" : "size";
    throw error;
  }
}
