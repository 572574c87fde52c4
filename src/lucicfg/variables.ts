import { memoize } from "../base/memo.js";
import { Methods } from "../starlark/builtins/define.js";
import { AFTER_MISTAKE, type Doubt, ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { placeOf, type Trace } from "../starlark/trace.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { NONE } from "../starlark/values/make.js";
import { freeze, isScalar } from "../starlark/values/reach.js";
import type { HashKey, Value } from "../starlark/values/value.js";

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
  private readonly scopes: Map<Variable, Setting>[] = [];
  /** Set if unknown code has run in an open scope. It may have set any variable, but only until that scope ends. */
  private unknownCode: Doubt | undefined = undefined;

  /** @param requireAccess Throws unless a module is being executed. */
  constructor(
    private readonly thread: Thread,
    private readonly requireAccess: (action: string) => void,
  ) {}

  /** One of the `defaults` of a rule, by its dotted name. The rule's schema checks its values. */
  readonly ofRule = memoize((name: string) => new Variable(this, { title: `\`${name}\`` }));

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

  /** Reading a variable that is not set sets it to its default. */
  get(variable: Variable): Value {
    const value = this.peek(variable);
    if (value === variable.fallback && !this.find(variable))
      this.scopes.at(-1)?.set(variable, { value, by: "get", trace: this.thread.here });
    return value;
  }

  /** What `get` would give, for a call that may not run. */
  peek(variable: Variable): Value {
    const { thread } = this;
    const { fallback, preset } = variable;
    this.requireAccess("A variable cannot be read");
    thread.budget.spend(2 + this.scopes.length);
    const known = preset ?? this.find(variable)?.value;
    if (known) return known;
    if (this.unknownCode) return thread.escape([fallback, this.unknownCode.code], this.unknownCode);
    if (!isScalar(fallback)) freeze([fallback], thread.budget);
    return fallback;
  }

  set(variable: Variable, value: Value): void {
    const { thread } = this;
    this.requireAccess("A variable cannot be set");
    const known = this.find(variable);
    if (!known || known.by === "a set that may not run") {
      freeze([value], thread.budget);
      return void this.scopes.at(-1)?.set(variable, { value, by: "set", trace: thread.here });
    }
    const cause = known.by === "set" ? "already has a value" : "has already been read, which fixed it at its default";
    const message = `${variable.title} ${cause}. Set it once, before its first use, or in a module of its own that is run with \`exec\`.`;
    const related = [
      { site: placeOf(known.trace), message: known.by === "set" ? "It is set here." : "It is read here." },
    ];
    thread.report(message, thread.here, { related });
    this.maySet(variable, value, AFTER_MISTAKE);
  }

  maySet(variable: Variable, given: Value, doubt: Doubt): void {
    const { thread } = this;
    this.requireAccess("A variable cannot be set");
    const value = thread.escape([given, doubt.code], doubt);
    this.scopes.at(-1)?.set(variable, { value, by: "a set that may not run", trace: thread.here });
  }

  whereSet(variable: Variable): Trace | undefined {
    return this.find(variable)?.trace;
  }

  private find(variable: Variable): Setting | undefined {
    let setting: Setting | undefined;
    for (let depth = this.scopes.length - 1; depth >= 0 && !setting; depth--)
      setting = this.scopes[depth]?.get(variable);
    return setting;
  }
}

/** What `lucicfg.var` returns. */
export class Variable implements HostValue {
  readonly type = "host";
  readonly typeName = "struct";
  readonly description = "the result of `lucicfg.var`";
  readonly effect = "acts";

  readonly fallback: Value;
  /** Its value if it is exposed, and so cannot be set. */
  readonly preset: Value | undefined;
  readonly isExposed: boolean;
  readonly title: string;
  readonly validate: (value: Value) => Value;

  constructor(
    readonly variables: Variables,
    {
      fallback = NONE,
      preset,
      isExposed = false,
      title = "This variable",
      validate = (value) => value,
    }: Partial<Variable>,
  ) {
    this.fallback = fallback;
    this.preset = preset;
    this.isExposed = isExposed;
    this.title = title;
    this.validate = validate;
  }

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
    run: ({ self }) => self.variables.get(self),
    mayRun: ({ self }) => self.variables.peek(self),
  },
  set: {
    takes: "v",
    byName: true,
    about: "Sets it, for this module and those that it executes.",
    effect: "acts",
    isQuick: true,
    run({ self }, value) {
      if (self.isExposed)
        throw new ProgramError("A variable with `expose_as` gets its value from the command line, and cannot be set.");
      self.variables.set(self, self.validate(value));
    },
    mayRun: ({ self }, doubt, value) => self.variables.maySet(self, self.validate(value), doubt),
  },
});
