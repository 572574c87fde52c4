// Steps alone cannot keep a run within memory. A large project makes and drops more than a heap can hold, while a loop
// that takes as many steps may keep all that it makes. So what a run keeps is measured.
import { loadPackage } from "../base/packages.js";

/** The most that one step was seen to keep. */
const MOST_BYTES_PER_STEP = 32;
/** What a run may keep for each step of its budget. Real projects keep about three bytes. */
const ALLOWED_BYTES_PER_STEP = 5;
const LEAST_ALLOWANCE = 500e6;
/** A run this short cannot fill any heap, so it is not measured. */
const UNMEASURED_STEPS = 500_000;
/** The rest is for the young generation, for garbage, and for reporting the result. */
const USABLE_SHARE_OF_HEAP = 0.7;

export class MemoryGauge {
  private readonly allowance: number;
  private usedAtStart: number | undefined = undefined;

  constructor(maxSteps: number) {
    this.allowance = Math.max(LEAST_ALLOWANCE, ALLOWED_BYTES_PER_STEP * maxSteps);
  }

  /**
   * What some more steps might exceed: the run's own allowance, or Node's heap.
   * @param spent All steps of the run, these included.
   */
  exceededBy(steps: number, spent: number): "allowance" | "heap" | undefined {
    if (spent <= UNMEASURED_STEPS) return undefined;
    const { used_heap_size: used, heap_size_limit: heap } = loadPackage("node:v8").getHeapStatistics();
    const expected = used + steps * MOST_BYTES_PER_STEP;
    this.usedAtStart ??= used;
    if (expected - this.usedAtStart > this.allowance) return "allowance";
    return expected > USABLE_SHARE_OF_HEAP * heap ? "heap" : undefined;
  }
}
