import { type Binding, type Scope, type Scopes, scopesOf } from "../../syntax/scopes.js";
import type { Call, Def, Lambda, Module, Node, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { ModuleText, Site, Value } from "../values/value.js";
import type { Frame } from "./frame.js";
import type { Trace } from "./thread.js";

/** Where a variable lives: in a slot of the frame of a function, or of the module if that is undefined. */
export interface Variable {
  readonly owner: Def | Lambda | undefined;
  readonly slot: number;
}

/** The slots of a file's variables. As in starlark-go, those of a comprehension belong to the function around it. */
export class Layout {
  readonly scopes: Scopes;
  private readonly variables = new Map<Binding, Variable>();
  private readonly sizes = new Map<Variable["owner"], number>();
  private readonly owners = new Map<Variable["owner"], Variable["owner"]>();
  private readonly captures = new Map<Variable["owner"], Set<Variable>>();

  constructor(module: Module) {
    this.scopes = scopesOf(module);
    for (const scope of this.scopes.all) {
      const owner = ownerOf(scope);
      if (owner === scope.node && scope.parent) this.owners.set(owner, ownerOf(scope.parent));
      for (const binding of scope.bindings.values()) {
        this.variables.set(binding, { owner, slot: this.sizeOf(owner) });
        this.sizes.set(owner, this.sizeOf(owner) + 1);
      }
    }
    for (const [{ reads }, variable] of this.variables) {
      for (const read of reads)
        for (let user = ownerOf(read.scope); user && user !== variable.owner; user = this.owners.get(user))
          this.captures.set(user, (this.captures.get(user) ?? new Set<Variable>()).add(variable));
    }
  }

  sizeOf(owner: Variable["owner"]): number {
    return this.sizes.get(owner) ?? 0;
  }

  variableOf(binding: Binding | undefined): Variable | undefined {
    return binding && this.variables.get(binding);
  }

  /** The variables of other frames that a function, or one inside it, reads. */
  capturedBy(owner: Def | Lambda): Variable[] {
    return [...(this.captures.get(owner) ?? [])];
  }

  /** The function in which one is defined. */
  around(owner: Def | Lambda): Variable["owner"] {
    return this.owners.get(owner);
  }

  /** Reads a variable from the frame of the function `user`. */
  reader({ owner, slot }: Variable, user: Variable["owner"]): (frame: Frame) => Value | undefined {
    if (owner === user) return (frame) => frame.slots[slot];
    if (owner === undefined) return (frame) => frame.module.slots[slot];
    const outer = this.reader({ owner, slot }, user && this.around(user));
    return (frame) => frame.outer && outer(frame.outer);
  }
}

function ownerOf(scope: Scope): Variable["owner"] {
  return scope.node?.kind === "Comprehension" ? scope.parent && ownerOf(scope.parent) : scope.node;
}

/** Where code that is being compiled stands. */
export class Context {
  constructor(
    readonly module: ModuleText,
    readonly layout: Layout,
    readonly owner: Variable["owner"],
  ) {}

  site({ start, end }: Span, call?: Call): Site {
    return { module: this.module, start, end, isTopLevel: !this.owner, call };
  }

  inside(owner: Def | Lambda): Context {
    return new Context(this.module, this.layout, owner);
  }
}

/** The place of an operation that has failed. */
export function traceAt(site: Site, { thread }: Frame): Trace {
  return { site, caller: thread.trace };
}

/** The steps that running some nodes once costs. */
export function costOf(nodes: readonly Node[]): number {
  let cost = 0;
  walk(nodes, () => cost++);
  return cost;
}
