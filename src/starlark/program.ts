import { interned } from "../base/interned.js";
import { memoize } from "../base/memo.js";
import { utf8Bytes } from "../base/order.js";
import { scopesOf } from "../syntax/scopes.js";
import type { Block, Call, Def, Expression, Lambda, Module, Span } from "../syntax/tree.js";
import { AFTER_MISTAKE } from "./errors.js";
import type { Compiler } from "./interpreter/compiler.js";
import { compileExpression } from "./interpreter/expressions.js";
import { type Evaluate, type Execute, Frame } from "./interpreter/frame.js";
import { Layout, type Owner } from "./interpreter/layout.js";
import { compileBlock } from "./interpreter/statements.js";
import type { Thread } from "./interpreter/thread.js";
import type { ModuleText, Site } from "./trace.js";
import { freeze } from "./values/reach.js";
import type { Value } from "./values/value.js";

export type Globals = ReadonlyMap<string, Value>;

/** A compiled file. It can be run any number of times, on any thread. */
export class Program {
  private readonly layout: Layout;
  private readonly body: Execute;

  constructor(
    readonly text: ModuleText,
    module: Module,
  ) {
    this.layout = new Layout(scopesOf(module));
    this.body = new FileCompiler(text, this.layout, undefined).block(module.body);
  }

  /** Runs the top level, and returns the frozen globals. What the file has only loaded is not among them. */
  run(thread: Thread): Globals {
    const { layout } = this;
    const { uncertainty, stack } = thread;
    const frame = new Frame(thread, new Array<undefined>(layout.sizeOf(undefined)).fill(undefined), undefined);
    // Each module has a stack of its own, so a function that runs a module may be called again from there.
    thread.stack = [];
    const signal = thread.nested(this.body, frame);
    // Only a misplaced `return`, `break` or `continue` ends a module early, and that has a check of its own.
    if (signal !== "next" || thread.uncertainty !== uncertainty) thread.runUnknownCode([], AFTER_MISTAKE);
    thread.uncertainty = uncertainty;
    thread.stack = stack;
    frame.hasEnded = true;
    const globals = new Map<string, Value>();
    for (const binding of layout.scopes.file.bindings.values()) {
      if (binding.sites.some(({ owner }) => owner.kind !== "Load"))
        globals.set(binding.name, frame.slots[layout.variableOf(binding).slot] ?? AFTER_MISTAKE.code);
    }
    freeze([...globals.values()], thread.budget);
    return globals;
  }
}

class FileCompiler implements Compiler {
  constructor(
    private readonly module: ModuleText,
    readonly layout: Layout,
    readonly owner: Owner,
    readonly bytesOf = memoize((name: string) => interned(utf8Bytes(name))),
  ) {}

  site({ start, end }: Span, call?: Call): Site {
    return { module: this.module, start, end, isTopLevel: !this.owner, call };
  }

  expression(node: Expression): Evaluate {
    return compileExpression(node, this);
  }

  block(block: Block): Execute {
    return compileBlock(block, this);
  }

  inside(owner: Def | Lambda): Compiler {
    return new FileCompiler(this.module, this.layout, owner, this.bytesOf);
  }
}
