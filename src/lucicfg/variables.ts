import { Methods } from "../starlark/builtins/define.js";
import { AFTER_MISTAKE, type Doubt, ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { placeOf, type Trace } from "../starlark/trace.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { freeze, isScalar } from "../starlark/values/reach.js";
import type { HashKey, Unknown, Value } from "../starlark/values/value.js";
import { isSet } from "./parts.js";

/** A `lucicfg.var`, or one of the `defaults` of a rule, which has its dotted name as its key. */
export type VariableKey = string | Variable;

interface Setting {
  /** Unknown if it is not even known whether it is set. */
  readonly value: Value;
  readonly by: "set" | "get" | "a set that may not run";
  readonly trace: Trace;
}

/**
 * The values of variables. One lasts until the executed module that set it ends, and is seen by those that it executes.
 */
export class Variables {
  private readonly scopes: Map<VariableKey, Setting>[] = [];
  /** Set if unknown code has run in an open scope. It may have set any variable, but only until that scope ends. */
  private unknownCode: Doubt | undefined;

  /** @param requireAccess Throws unless a module is being executed. */
  constructor(
    private readonly thread: Thread,
    private readonly requireAccess: (action: string) => void,
  ) {}

  inScope<Result>(action: () => Result): Result {
    const { unknownCode } = this;
    this.scopes.push(new Map());
    try {
      return action();
    } finally {
      this.scopes.pop();
      this.unknownCode = unknownCode;
    }
  }

  noteUnknownCode(doubt: Doubt): void {
    this.unknownCode ??= doubt;
  }

  /** Reading a variable that is not set sets it to its default. @param preset Its value, if it cannot be set. */
  get(key: VariableKey, fallback: Value, preset?: Unknown): Value {
    const { thread } = this;
    this.requireAccess("A variable cannot be read");
    thread.budget.spend(2 + this.scopes.length);
    const known = preset ?? this.find(key)?.value;
    if (known) return known;
    if (this.unknownCode) return thread.escape([fallback, this.unknownCode.code], this.unknownCode);
    if (!isScalar(fallback)) freeze([fallback], thread.budget);
    if (thread.uncertainty === 0) this.scopes.at(-1)?.set(key, { value: fallback, by: "get", trace: thread.here });
    return fallback;
  }

  set(key: VariableKey, value: Value): void {
    const { thread } = this;
    this.requireAccess("A variable cannot be set");
    const known = this.find(key);
    const trace = thread.here;
    const isTaken = known && known.by !== "a set that may not run";
    if (isTaken) {
      const cause = known.by === "set" ? "already has a value" : "has already been read, which fixed it at its default";
      const message = `${typeof key === "string" ? `\`${key}\`` : "This variable"} ${cause}. Set it once, before its first use, or in a module of its own that is run with \`exec\`.`;
      const related = [
        { site: placeOf(known.trace), message: known.by === "set" ? "It is set here." : "It is read here." },
      ];
      thread.report(message, trace, { related });
    }
    if (thread.uncertainty === 0 && !isTaken) {
      freeze([value], thread.budget);
      return void this.scopes.at(-1)?.set(key, { value, by: "set", trace });
    }
    const doubt = thread.uncertainty > 0 ? thread.condition : AFTER_MISTAKE;
    this.scopes
      .at(-1)
      ?.set(key, { value: thread.escape([value, doubt.code], doubt), by: "a set that may not run", trace });
  }

  whereSet(key: VariableKey): Trace | undefined {
    return this.find(key)?.trace;
  }

  private find(key: VariableKey): Setting | undefined {
    let setting: Setting | undefined;
    for (let depth = this.scopes.length - 1; depth >= 0 && !setting; depth--) setting = this.scopes[depth]?.get(key);
    return setting;
  }
}

/** What `lucicfg.var` returns. */
export class Variable implements HostValue {
  readonly type = "host";
  readonly typeName = "struct";
  readonly description = "the result of `lucicfg.var`";
  readonly effect = "acts";

  /** @param exposure The argument `expose_as`. @param preset Its value if it is exposed. */
  constructor(
    readonly variables: Variables,
    readonly fallback: Value,
    readonly validate: (value: Value) => Value,
    readonly exposure: Value,
    readonly preset: Unknown | undefined,
  ) {}

  hashKey(): HashKey {
    return this;
  }

  memberNames(): string[] {
    return METHODS.names;
  }

  member(name: string): Value | undefined {
    return METHODS.of(this, name);
  }
}

const METHODS = new Methods<Variable>({
  get: {
    takes: "",
    about: "Gives its value. If it has none, that sets it to its default.",
    effect: "acts",
    isQuick: true,
    run: ({ self }) => self.variables.get(self, self.fallback, self.preset),
  },
  set: {
    takes: "v",
    byName: true,
    about: "Sets it, for this module and those that it executes.",
    effect: "acts",
    isQuick: true,
    run({ self }, value) {
      if (isSet(self.exposure))
        throw new ProgramError("A variable with `expose_as` gets its value from the command line, and cannot be set.");
      self.variables.set(self, self.validate(value));
    },
  },
});
