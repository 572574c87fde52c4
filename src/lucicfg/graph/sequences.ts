import type { Doubt } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";

/** The counters of `sequence.next`, which `keys.unique` and luci's rules use too. */
export class Sequences {
  private readonly counts = new Map<string, number>();
  private readonly doubts = new Map<string, Doubt>();
  private doubtOnAll: Doubt | undefined = undefined;

  constructor(private readonly thread: Thread) {}

  /** The next number. If unknown code may have used the counter, lucicfg's may differ; see `doubtOn`. */
  next(name: string): number {
    const count = (this.counts.get(name) ?? 0) + 1;
    this.counts.set(name, count);
    return count;
  }

  /** @param name Undefined if it may be any counter. */
  loseCount(name: string | undefined, doubt: Doubt): void {
    if (name === undefined) this.doubtOnAll = doubt;
    else this.doubts.set(name, doubt);
  }

  doubtOn(name: string): Doubt | undefined {
    return this.thread.unknownCode ?? this.doubtOnAll ?? this.doubts.get(name);
  }
}
