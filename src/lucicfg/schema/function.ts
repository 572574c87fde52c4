// The schema of a function of the API: all that lucifmt knows of it.
import type { Doubt } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { Binder } from "../../starlark/signature.js";
import type { Effect, Value } from "../../starlark/values/value.js";
import type { CheckedCall } from "./checked-call.js";
import type { Type } from "./types.js";

export interface Parameter {
  readonly type: Type;
  /** One sentence, for an editor. */
  readonly about: string;
  readonly required?: true;
  /** What `None` stands for. */
  readonly default?: Value;
  /** The values that it or its items take, if those are few, each under the text that a user writes for it. */
  readonly choices?: readonly Pick<Constant, "name" | "value">[];
  /** What to use in its place, or the empty string if there is nothing. */
  readonly deprecated?: string;
  /** Any false value stands for `None`. */
  readonly falseIsNone?: true;
  /**
   * It has a variable under the rule's `defaults`, which stands in for `None`, or is joined with a list or merged with
   * a dict. The type is that of the variable, where it is stricter.
   */
  readonly inherits?: true | Type;
  /**
   * Its name among the `props` of the rule's node, where it is frozen. False if it is not kept there. By default it is
   * kept under its own name, unless it refers to other nodes.
   */
  readonly storedAs?: string | false;
}

/** @template Context The state of the run, which differs between modules and `PACKAGE.star`. */
export interface FunctionDefinition<Name extends string, Context> {
  /** With its dots. */
  readonly name: string;
  readonly about: string;
  readonly parameters: Readonly<Record<Name, Parameter>>;
  /** How many of the first parameters may be given by position. */
  readonly positional?: number;
  /** How many of those cannot be given by name. */
  readonly positionalOnly?: number;
  readonly varargs?: true;
  readonly kwargs?: true;
  /** What to use in its place, if it is deprecated. */
  readonly deprecated?: string;
  /** lucicfg has it in Go, so that `type()` calls it a built-in. */
  readonly isNative?: true;
  /** `shares` if left out. */
  readonly effect?: Effect;
  /** What its findings call it and its one parameter, if not by their own names. */
  readonly reportedAs?: { readonly name: string; readonly parameter: string };
  /** Checks arguments against each other. Like the types, this also applies to calls that never run. */
  check?(call: CheckedCall<Name>): void;
  /** Its result, if that needs nothing but its arguments. */
  make?(call: CheckedCall<Name>): Value;
  /** What it does, if it has no `make`. Returning nothing gives `None`. */
  run?(call: CheckedCall<Name>, thread: Thread, context: Context): Value | void;
  /** Takes the place of `run` under an unknown condition, to note what the call may have done. */
  mayRun?(call: CheckedCall<Name>, doubt: Doubt, context: Context): Value | void;
}

export interface FunctionSchema<Context = never> extends FunctionDefinition<string, Context> {
  readonly binder: Binder;
}

export function defineFunction<Name extends string, Context = unknown>(
  definition: FunctionDefinition<Name, Context>,
): FunctionSchema<Context> {
  let binder: Binder | undefined;
  return {
    ...definition,
    get binder(): Binder {
      return (binder ??= binderOf(definition));
    },
  };
}

function binderOf(definition: FunctionDefinition<string, never>): Binder {
  const { name, parameters, positional = 0, positionalOnly = 0, varargs, kwargs } = definition;
  const names = Object.keys(parameters);
  return new Binder(name, {
    params: names.slice(0, positional),
    kwonly: names.slice(positional),
    posonly: names.slice(0, positionalOnly),
    required: names.filter((each) => parameters[each]?.required),
    varargs: !!varargs,
    kwargs: !!kwargs,
  });
}

/** A value that lucicfg predeclares. */
export interface Constant {
  readonly name: string;
  readonly about: string;
  readonly value: Value;
}
