import { didYouMean, nearest } from "../../base/suggest.js";
import { count } from "../../base/wording.js";
import { ProgramError, undecidable } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import { textOf } from "../values/make.js";
import type { BuiltinValue, CallArguments, Value } from "../values/value.js";

/** A built-in function, or with a receiver a method. */
export interface BuiltinDefinition<Receiver> {
  readonly effect: BuiltinValue["effect"];
  readonly call: (receiver: Receiver, args: CallArguments, name: string, thread: Thread) => Value;
}

export type Definitions<Receiver> = Readonly<Record<string, BuiltinDefinition<Receiver>>>;

/** Defines one that takes from `least` to `most` arguments, all by position. */
export function positional<Receiver>(
  effect: BuiltinValue["effect"],
  least: number,
  most: number,
  body: (args: readonly Value[], receiver: Receiver, thread: Thread) => Value,
): BuiltinDefinition<Receiver> {
  return {
    effect,
    call(receiver, args, name, thread) {
      if (args.keywords.length > 0) takeKeywords(name, args, []);
      requireCount(name, args, least, most);
      return body(args.positional, receiver, thread);
    },
  };
}

export function requireCount(
  name: string,
  { positional: { length } }: CallArguments,
  least: number,
  most: number,
): void {
  if (length >= least && length <= most) return;
  const wanted = least === most ? "" : length < least ? "at least " : "at most ";
  throw new ProgramError(
    `\`${name}\` takes ${wanted}${count(length < least ? least : most, "positional argument")} but gets ${length}.`,
  );
}

/** The values of the keywords that a function allows, in the order of their names. */
export function takeKeywords(
  name: string,
  { keywords }: CallArguments,
  allowed: readonly string[],
): (Value | undefined)[] {
  const stray = keywords.find(({ key }) => !allowed.includes(key.value))?.key;
  if (stray) {
    const help =
      allowed.length === 0 ? " Pass its arguments by position." : didYouMean(nearest(textOf(stray.value), allowed));
    throw new ProgramError(`\`${name}\` has no keyword \`${textOf(stray.value)}\`.${help}`, stray);
  }
  return allowed.map((each) => keywords.find(({ key }) => key.value === each)?.value);
}

/** The arguments for parameters that can be given by position or by name. */
export function takeParameters(
  name: string,
  args: CallArguments,
  parameters: readonly string[],
  required: number,
): (Value | undefined)[] {
  requireCount(name, args, 0, parameters.length);
  return takeKeywords(name, args, parameters).map((value, index) => {
    const given = args.positional[index];
    if (value && given) throw new ProgramError(`\`${name}\` gets \`${parameters[index]}\` twice.`);
    if (!value && !given && index < required)
      throw new ProgramError(`\`${name}\` needs a value for \`${parameters[index]}\`.`);
    return value ?? given;
  });
}

export function bind<Receiver extends Value | undefined>(
  name: string,
  { effect, call }: BuiltinDefinition<Receiver>,
  receiver: Receiver,
): BuiltinValue {
  return {
    type: "builtin",
    name,
    effect,
    receiver,
    call: (args, thread) => (args.unknownRest ? undecidable() : call(receiver, args, name, thread)),
  };
}
