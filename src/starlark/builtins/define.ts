import { bindCall } from "../bind-call.js";
import type { Budget } from "../budget.js";
import type { Doubt } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import { Binder, type Signature } from "../signature.js";
import { NONE } from "../values/make.js";
import { sizeOf } from "../values/size.js";
import type { Builtin, CallArguments, Effect, Entry, NoneValue, Str, Value } from "../values/value.js";

/** The `None` that a built-in gets for an optional argument that is left out. It must not be handed on. */
export const OMITTED: NoneValue = { type: "NoneType", value: null, origin: undefined };

export function given(argument: Value): Value | undefined {
  return argument === OMITTED ? undefined : argument;
}

function orOmitted(argument: Value | undefined): Value {
  return argument ?? OMITTED;
}

export interface BuiltinCall<Self> {
  readonly self: Self;
  readonly thread: Thread;
  readonly budget: Budget;
  /** What `*args` has collected. */
  readonly rest: readonly Value[];
  /** What `**kwargs` has collected. */
  readonly keywords: readonly Entry<Str>[];
}

/**
 * A built-in function or method. It pays for the size of its receiver and arguments before it runs, and for that of
 * its result afterwards. What goes beyond that, it has to pay for itself.
 */
export interface Definition<Self = undefined> {
  /** Its parameters, such as `x, default?`. After `*` or `*args` they go by name, and before that by position. */
  readonly takes: string;
  /** Its positional parameters may be given by name, too. */
  readonly byName?: boolean;
  readonly about: string;
  /** `reads` if left out. */
  readonly effect?: Effect;
  /** Its work does not grow with the size of its receiver, arguments or result. */
  readonly isQuick?: boolean;
  readonly allowsRepeatedKeywords?: boolean;
  /** Returning nothing gives `None`. */
  readonly run: (call: BuiltinCall<Self>, ...args: Value[]) => Value | void;
  /** Takes the place of `run` under an unknown condition, to note what the call may have done. */
  readonly mayRun?: (call: BuiltinCall<Self>, doubt: Doubt, ...args: Value[]) => Value | void;
}

export type Definitions<Self = undefined> = Readonly<Record<string, Definition<Self>>>;

export function signatureOfDefinition({ takes, byName }: Pick<Definition, "takes" | "byName">): Signature {
  const words = takes.split(", ").filter(Boolean);
  const starAt = words.findIndex((word) => word.startsWith("*"));
  const names = (some: readonly string[]): string[] =>
    some.filter((word) => !word.startsWith("*")).map((word) => word.replace("?", ""));
  const params = names(starAt < 0 ? words : words.slice(0, starAt));
  return {
    params,
    kwonly: starAt < 0 ? [] : names(words.slice(starAt)),
    posonly: byName ? [] : params,
    required: names(words.filter((word) => !word.endsWith("?"))),
    varargs: words.includes("*args"),
    kwargs: words.includes("**kwargs"),
  };
}

/** The methods of one type, or with no receiver some functions. */
export class Methods<Self extends Value | undefined> {
  private readonly prepared = new Map<string, readonly [Definition<Self>, Binder]>();

  constructor(readonly definitions: Definitions<Self>) {}

  get names(): string[] {
    return Object.keys(this.definitions);
  }

  /** Undefined if there is no such method. */
  of(self: Self, name: string): Builtin | undefined {
    let method = this.prepared.get(name);
    if (!method) {
      const definition = Object.hasOwn(this.definitions, name) ? this.definitions[name] : undefined;
      if (!definition) return undefined;
      method = [definition, new Binder(name, signatureOfDefinition(definition))];
      this.prepared.set(name, method);
    }
    return new BoundMethod(self, method[0], method[1]);
  }

  /** Each method by its name. */
  all(self: Self): [string, Value][] {
    return this.names.map((name) => [name, this.of(self, name) ?? NONE]);
  }
}

class BoundMethod<Self extends Value | undefined> implements Builtin {
  readonly type = "builtin";

  constructor(
    readonly receiver: Self,
    private readonly definition: Definition<Self>,
    private readonly binder: Binder,
  ) {}

  get name(): string {
    return this.binder.functionName;
  }

  get effect(): Effect {
    return this.definition.effect ?? "reads";
  }

  get allowsRepeatedKeywords(): boolean {
    return !!this.definition.allowsRepeatedKeywords;
  }

  call(args: CallArguments, thread: Thread): Value {
    const unknown = args.unknownPositional ?? args.unknownKeywords;
    if (unknown) throw unknown.doubt;
    const { definition, receiver: self } = this;
    const { budget } = thread;
    const { values, rest, keywords } = bindCall(this.binder, args, "evaluation-error");
    budget.spend(4 + 4 * args.keywords.length);
    if (!definition.isQuick) {
      if (self) budget.spend(sizeOf(self));
      for (const argument of args.positional) budget.spend(sizeOf(argument));
      for (const { value } of args.keywords) budget.spend(sizeOf(value));
    }
    const call = { self, thread, budget, rest, keywords };
    const doubt = definition.mayRun && thread.doubtOnRunning;
    if (doubt) return definition.mayRun?.(call, doubt, ...values.map(orOmitted)) ?? NONE;
    const result = definition.run(call, ...values.map(orOmitted)) ?? NONE;
    if (!definition.isQuick) budget.spend(sizeOf(result));
    return result;
  }
}
