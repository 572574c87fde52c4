// Time and memory are both counted in steps, so that where a program stops does not depend on the machine. A step is
// about one node of the syntax tree, one element of a list, or 16 bytes of a string.

/** Room for some ten thousand builders that are declared through wrappers. It takes about a second to use up. */
export const DEFAULT_MAX_STEPS = 20_000_000;
export const STEPS_PER_ENTRY = 3;

export class BudgetExceededError extends Error {}

// Programs run synchronously, one inside another at most, so one counter serves them all.
const budget = { remaining: Infinity };

/** Runs a program on a budget of its own, where 0 lifts the limit. Returns whether it came to its end. */
export function withinBudget(maxSteps: number, program: () => void): boolean {
  const outer = budget.remaining;
  budget.remaining = maxSteps || Infinity;
  try {
    program();
    return true;
  } catch (error) {
    // JavaScript throws a `RangeError` where the stack, a string, an array or a number would be too large.
    if (error instanceof BudgetExceededError || error instanceof RangeError) return false;
    throw error;
  } finally {
    budget.remaining = outer;
  }
}

/** Call this before the work, or the memory is already gone. @throws BudgetExceededError */
export function spend(steps: number): void {
  if ((budget.remaining -= steps) < 0) throw new BudgetExceededError();
}

export function spendOnText(length: number): void {
  spend(1 + length / 16);
}
