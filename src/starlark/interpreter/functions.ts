import type { Def, Lambda } from "../../syntax/tree.js";
import { bindCall } from "../bind-call.js";
import { AFTER_MISTAKE, FailError, ProgramError } from "../errors.js";
import { Binder, type Signature, signatureOf } from "../signature.js";
import type { Site } from "../trace.js";
import { Dict } from "../values/collections.js";
import { tuple } from "../values/make.js";
import type { CallArguments, Closure, Value } from "../values/value.js";
import { type Compiler, costOf } from "./compiler.js";
import { type Evaluate, type Execute, Frame, type Slots } from "./frame.js";
import type { Thread } from "./thread.js";

interface Capture {
  readonly isGlobal: boolean;
  readonly read: (outer: Frame) => Value | undefined;
}

/** A `def` or `lambda`. Its body is compiled when it is first called. */
class FunctionCode {
  readonly name: string;
  readonly site: Site;
  readonly binder: Binder;
  readonly size: number;
  private compiled: Execute | undefined = undefined;
  private knownCaptures: readonly Capture[] | undefined = undefined;

  constructor(
    private readonly node: Def | Lambda,
    private readonly outer: Compiler,
  ) {
    this.name = node.kind === "Def" ? node.name.name : "lambda";
    this.site = outer.site(node.kind === "Def" ? node.name : node);
    this.size = outer.layout.sizeOf(node);
    this.binder = new Binder(outer.bytesOf(this.name), signatureOf(node.parameters, outer.bytesOf), this.size);
  }

  get body(): Execute {
    return (this.compiled ??= this.compile());
  }

  /** The variables around it that it uses. */
  get captures(): readonly Capture[] {
    const { layout, owner } = this.outer;
    return (this.knownCaptures ??= layout
      .capturedBy(this.node)
      .map((variable) => ({ isGlobal: !variable.owner, read: layout.reader(variable, owner) })));
  }

  private compile(): Execute {
    const { node } = this;
    const compiler = this.outer.inside(node);
    if (node.kind === "Def") return compiler.block(node.body);
    const value = compiler.expression(node.body);
    const cost = costOf([node.body]);
    return (frame) => {
      frame.thread.budget.spend(cost);
      frame.result = value(frame);
      return "return";
    };
  }
}

class FunctionValue implements Closure {
  readonly type = "function";

  /** @param defaults By named parameter. */
  constructor(
    private readonly code: FunctionCode,
    private readonly defaults: readonly (Value | undefined)[],
    private readonly outer: Frame,
  ) {}

  get name(): string {
    return this.code.name;
  }

  get site(): Site {
    return this.code.site;
  }

  get signature(): Signature {
    return this.code.binder.signature;
  }

  get hasLiveScope(): boolean {
    for (let frame: Frame | undefined = this.outer; frame; frame = frame.outer) if (!frame.hasEnded) return true;
    return false;
  }

  contents(which: "all" | "without globals"): Value[] {
    const captures = this.code.captures.filter(({ isGlobal }) => which === "all" || !isGlobal);
    return [...this.defaults, ...captures.map(({ read }) => read(this.outer))].filter((each) => each !== undefined);
  }

  call(args: CallArguments, thread: Thread, isOnStack = true): Value {
    const { code } = this;
    const { stack, uncertainty } = thread;
    if (stack.includes(code))
      throw new ProgramError(
        `\`${code.name}\` is called while it is running, and Starlark forbids recursion. Use a \`for\` loop.`,
      );
    const frame = new Frame(thread, this.slotsFor(args, thread), this.outer);
    const { body } = code;
    stack.push(isOnStack ? code : this);
    try {
      frame.join("return", thread.nested(body, frame), 0);
      return frame.result;
    } catch (error) {
      // The rest of the function does not run, so what it would have done is unknown.
      if (error instanceof FailError)
        thread.runUnknownCode([this, ...frame.slots.filter((each) => each !== undefined)], AFTER_MISTAKE);
      throw error;
    } finally {
      stack.pop();
      frame.hasEnded = true;
      thread.uncertainty = uncertainty;
    }
  }

  private slotsFor(args: CallArguments, thread: Thread): Slots {
    const { defaults } = this;
    const { binder, size } = this.code;
    const { unknownPositional, unknownKeywords } = args;
    const unknown = unknownPositional ?? unknownKeywords;
    const { values: slots, rest, keywords } = bindCall(binder, args, "call-signature");
    thread.budget.spend(8 + size / 2 + args.keywords.length + rest.length + 3 * keywords.length);
    for (let slot = 0; slot < defaults.length; slot++)
      slots[slot] ??= unknown
        ? thread.escape([unknown.doubt.code, defaults[slot] ?? unknown], unknown.doubt)
        : defaults[slot];
    if (binder.signature.varargs)
      slots[defaults.length] = unknownPositional
        ? thread.escape([...rest, unknownPositional], unknownPositional.doubt)
        : tuple(rest);
    if (binder.signature.kwargs) {
      const table = new Dict();
      for (const entry of keywords) table.known.set(entry.key.value, entry);
      table.unseen = unknownKeywords;
      slots[defaults.length + 1] = table;
    }
    return slots;
  }
}

export function compileFunction(node: Def | Lambda, compiler: Compiler): Evaluate {
  const code = new FunctionCode(node, compiler);
  const named = node.parameters.filter(({ stars }) => stars === "");
  const defaults = named.map(({ defaultValue }) => defaultValue && compiler.expression(defaultValue));
  const cost = 8 + costOf(named);
  return (frame) => {
    frame.thread.budget.spend(cost);
    return new FunctionValue(
      code,
      defaults.map((each) => each?.(frame)),
      frame,
    );
  };
}
