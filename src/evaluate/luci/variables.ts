import { placeOf, type Thread, type Trace } from "../interpreter/thread.js";
import { freeze } from "../values/containers.js";
import { UNKNOWN } from "../values/make.js";
import type { Value } from "../values/value.js";

/** A `lucicfg.var`, or one of the `defaults` of a rule, which has its dotted name as its key. */
export type VariableKey = string | object;

interface Setting {
  /** Unknown if it is not even known whether it is set. */
  readonly value: Value;
  readonly by: "set" | "get" | "perhaps";
  readonly trace: Trace;
}

/** The values of variables. One lasts until the executed module that set it ends, and is seen by those that it executes. */
export class Variables {
  private readonly scopes: Map<VariableKey, Setting>[] = [];

  inScope<Result>(action: () => Result): Result {
    this.scopes.push(new Map());
    try {
      return action();
    } finally {
      this.scopes.pop();
    }
  }

  /** Reading a variable that is not set sets it to its default. */
  get(thread: Thread, key: VariableKey, fallback: Value): Value {
    const known = this.find(key);
    if (known) return known.value;
    if (thread.isOpen) return thread.escape([fallback, UNKNOWN]);
    freeze([fallback]);
    if (thread.uncertainty === 0) this.scopes.at(-1)?.set(key, { value: fallback, by: "get", trace: thread.here });
    return fallback;
  }

  set(thread: Thread, key: VariableKey, value: Value): void {
    const [known, trace] = [this.find(key), thread.here];
    if (known && known.by !== "perhaps") {
      const cause = known.by === "set" ? "already has a value" : "has already been read, which fixed it at its default";
      const message = `${typeof key === "string" ? `\`${key}\`` : "This variable"} ${cause}. Set it once, before its first use, or in a module of its own that is run with \`exec\`.`;
      const related = [
        { site: placeOf(known.trace), message: known.by === "set" ? "It is set here." : "It is read here." },
      ];
      thread.report({ category: "evaluation-error", message, trace, related });
    }
    const isCertain = thread.uncertainty === 0 && (!known || known.by === "perhaps");
    if (isCertain) freeze([value]);
    this.scopes
      .at(-1)
      ?.set(
        key,
        isCertain ? { value, by: "set", trace } : { value: thread.escape([value, UNKNOWN]), by: "perhaps", trace },
      );
  }

  private find(key: VariableKey): Setting | undefined {
    let setting: Setting | undefined;
    for (let depth = this.scopes.length - 1; depth >= 0 && !setting; depth--) setting = this.scopes[depth]?.get(key);
    return setting;
  }
}
