import { type Signature, signatureOf } from "../../analysis/signature.js";
import { interned } from "../../base/interned.js";
import { utf8Bytes } from "../../base/order.js";
import { didYouMean, nearest } from "../../base/suggest.js";
import { count, listed } from "../../base/wording.js";
import type { Def, Lambda, Name, Parameter } from "../../syntax/tree.js";
import { spend } from "../budget.js";
import { FailError, ProgramError } from "../errors.js";
import { dict, textOf, tuple, UNKNOWN } from "../values/make.js";
import type { CallArguments, Closure, Entry, HashKey, ModuleText, StrValue, Value } from "../values/value.js";
import { compileExpression } from "./expressions.js";
import { type Evaluate, type Execute, Frame, type Slots } from "./frame.js";
import { type Context, costOf } from "./layout.js";
import { compileBlock, emptySlots } from "./statements.js";
import type { Thread } from "./thread.js";

/** A `def` or `lambda`. Its body is compiled when it is first called. */
export class FunctionCode {
  readonly name: string;
  readonly signature: Signature;
  /** Starlark forbids recursion. */
  isRunning = false;
  private readonly context: Context;
  /** The named parameters. Those that can be given by position come first. */
  private readonly parameters: readonly { readonly name: string; readonly slot: number }[];
  private readonly slotsByName: ReadonlyMap<string, number>;
  private readonly restSlots: Readonly<Record<string, number | undefined>>;
  private body: Execute | undefined;
  private captures:
    readonly { readonly isLocal: boolean; readonly read: (frame: Frame) => Value | undefined }[] | undefined;

  constructor(
    readonly node: Def | Lambda,
    outer: Context,
  ) {
    const { layout } = outer;
    const slotOf = (name: Name): number => layout.variableOf(layout.scopes.bindingAt(name))?.slot ?? 0;
    this.context = outer.inside(node);
    this.name = node.kind === "Def" ? node.name.name : "lambda";
    this.signature = signatureOf(node.parameters);
    this.parameters = namedParameters(node).flatMap(({ name }) =>
      name ? [{ name: name.name, slot: slotOf(name) }] : [],
    );
    this.slotsByName = new Map(this.parameters.map(({ name, slot }) => [interned(utf8Bytes(name)), slot]));
    this.restSlots = Object.fromEntries(node.parameters.map(({ stars, name }) => [stars, name && slotOf(name)]));
  }

  get module(): ModuleText {
    return this.context.module;
  }

  /** The present values of the variables around it that it uses. */
  captured(outer: Frame, which?: "locals"): (Value | undefined)[] {
    const { layout } = this.context;
    this.captures ??= layout
      .capturedBy(this.node)
      .map((variable) => ({ isLocal: !!variable.owner, read: layout.reader(variable, layout.around(this.node)) }));
    return this.captures.map(({ isLocal, read }) => (isLocal || !which ? read(outer) : undefined));
  }

  run(thread: Thread, closure: Closure, args: CallArguments): Value {
    const frame = new Frame(thread, this.bind(thread, closure, args), closure.outer);
    const body = (this.body ??= this.compile());
    const uncertainty = thread.uncertainty;
    this.isRunning = true;
    try {
      frame.join(
        "return",
        thread.nested(() => body(frame)),
        0,
      );
      return frame.result;
    } catch (error) {
      // The rest of the function does not run, so what it would have done is unknown.
      if (error instanceof FailError)
        thread.runUnknownCode([closure, ...frame.slots.filter((each) => each !== undefined)]);
      throw error;
    } finally {
      this.isRunning = false;
      thread.uncertainty = uncertainty;
    }
  }

  private compile(): Execute {
    const { node, context } = this;
    if (node.kind === "Def") return compileBlock(node.body, context);
    const [value, cost] = [compileExpression(node.body, context), costOf([node.body])];
    return (frame) => {
      spend(cost);
      frame.result = value(frame);
      return "return";
    };
  }

  /** @throws ProgramError */
  private bind(thread: Thread, { defaults }: Closure, { positional, keywords, unknownRest }: CallArguments): Slots {
    const { name, parameters, restSlots } = this;
    const slots = emptySlots(this.context.layout.sizeOf(this.node));
    const positions = this.signature.params?.length ?? 0;
    const { "*": starSlot, "**": keywordsSlot } = restSlots;
    spend(slots.length + keywords.length + 4);
    if (positional.length > positions && starSlot === undefined)
      throw misfit(
        `\`${name}\` takes at most ${count(positions, "positional argument")} but gets ${positional.length}.`,
      );
    for (let index = 0; index < positions && index < positional.length; index++)
      slots[parameters[index]?.slot ?? 0] = positional[index];
    const others = keywordsSlot === undefined ? undefined : new Map<HashKey, Entry>();
    for (const entry of keywords) {
      const slot = this.slotsByName.get(entry.key.value);
      if (slot === undefined && !others) throw this.unknownKeyword(entry.key, keywords);
      if (slot !== undefined && slots[slot])
        throw misfit(`\`${name}\` gets \`${textOf(entry.key.value)}\` twice. Pass it once.`, entry.key);
      if (slot === undefined) others?.set(entry.key.value, entry);
      else slots[slot] = entry.value;
    }
    parameters.forEach(({ slot }, index) => {
      const fallback = defaults[index];
      slots[slot] ??= unknownRest ? thread.escape([UNKNOWN, fallback ?? UNKNOWN]) : fallback;
    });
    if (parameters.some(({ slot }) => !slots[slot]))
      throw misfit(
        `\`${name}\` needs a value for ${listed(parameters.filter(({ slot }) => !slots[slot]).map((each) => each.name))}.`,
      );
    const orUnknown = (value: Value): Value => (unknownRest ? thread.escape([value, UNKNOWN]) : value);
    if (starSlot !== undefined)
      slots[starSlot] =
        unknownRest === "*" ? orUnknown(tuple(positional.slice(positions))) : tuple(positional.slice(positions));
    if (keywordsSlot !== undefined) slots[keywordsSlot] = orUnknown(dict(others));
    return slots;
  }

  private unknownKeyword(keyword: StrValue, given: readonly Entry<StrValue>[]): ProgramError {
    const free = [...this.slotsByName.keys()]
      .filter((each) => !given.some(({ key }) => key.value === each))
      .map(textOf);
    const written = textOf(keyword.value);
    return misfit(`\`${this.name}\` has no parameter \`${written}\`.${didYouMean(nearest(written, free))}`, keyword);
  }
}

function misfit(message: string, culprit?: Value): ProgramError {
  return new ProgramError(message, culprit, "call-signature");
}

function namedParameters({ parameters }: Def | Lambda): Parameter[] {
  return parameters.filter(({ stars }) => stars === "");
}

export function compileFunction(node: Def | Lambda, context: Context): Evaluate {
  const code = new FunctionCode(node, context);
  const defaults = namedParameters(node).map(
    ({ defaultValue }) => defaultValue && compileExpression(defaultValue, context),
  );
  return (frame) => {
    spend(defaults.length + 4);
    return { type: "function", code, defaults: defaults.map((each) => each?.(frame)), outer: frame };
  };
}
