import { messageOf } from "../base/wording.js";

/**
 * The calls of one plugin's hooks. lucifmt does not wait for a hook, so what it reports after an `await` would be lost.
 * This notices that. A hook that is `async` and awaits nothing works like any other.
 */
export class HookCalls {
  private depth = 0;
  private unsettled = 0;
  private fault: string | undefined;

  make<Result>(hook: () => Result): Result {
    this.depth++;
    try {
      const result = hook();
      if (result instanceof Promise) this.watch(result);
      return result;
    } finally {
      this.depth--;
    }
  }

  /** A function that works only while a hook runs. */
  inTime<Args extends unknown[]>(report: (...args: Args) => void): (...args: Args) => void {
    return (...args) => {
      if (this.depth > 0) report(...args);
      else this.fault ??= AWAITS;
    };
  }

  /** What has gone wrong since the hooks returned. Ask when the event loop has turned. */
  lateFault(): string | undefined {
    const fault = this.fault ?? (this.unsettled > 0 ? AWAITS : undefined);
    this.fault = undefined;
    return fault;
  }

  private watch(promise: Promise<unknown>): void {
    this.unsettled++;
    void promise
      .then((value) => (this.fault ??= value && typeof value === "object" ? AWAITS : undefined))
      .catch((error: unknown) => (this.fault ??= messageOf(error)))
      .finally(() => this.unsettled--);
  }
}

const AWAITS =
  "a hook awaits, and lucifmt does not wait for it. Await at the top level of the plugin's module instead.";
