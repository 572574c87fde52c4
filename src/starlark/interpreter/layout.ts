import type { Binding, Scope, Scopes } from "../../syntax/scopes.js";
import type { Def, Lambda, Name } from "../../syntax/tree.js";
import type { Value } from "../values/value.js";
import type { Frame } from "./frame.js";

/** The function in whose frame something lives, or undefined for the module's. */
export type Owner = Def | Lambda | undefined;

export interface Variable {
  readonly owner: Owner;
  readonly slot: number;
}

/**
 * The slots of a file's variables. A function's frame starts with its named parameters in order, then `*args` and
 * `**kwargs`. As in starlark-go, the variables of a comprehension belong to the function around it.
 */
export class Layout {
  private readonly variables = new Map<Binding, Variable>();
  private readonly sizes = new Map<Owner, number>();
  private readonly outerOwners = new Map<Owner, Owner>();
  private readonly captures = new Map<Owner, Set<Variable>>();

  constructor(readonly scopes: Scopes) {
    for (const scope of scopes.all) {
      const owner = ownerOf(scope);
      if (owner && owner === scope.node) this.placeParameters(owner, scope);
      for (const binding of scope.bindings.values()) {
        if (this.variables.has(binding)) continue;
        this.variables.set(binding, { owner, slot: this.sizeOf(owner) });
        this.sizes.set(owner, this.sizeOf(owner) + 1);
      }
    }
    for (const [{ reads }, variable] of this.variables) {
      for (const read of reads)
        for (let user = ownerOf(read.scope); user && user !== variable.owner; user = this.outerOwners.get(user))
          this.captures.set(user, (this.captures.get(user) ?? new Set<Variable>()).add(variable));
    }
  }

  private placeParameters(owner: Def | Lambda, scope: Scope): void {
    const named = owner.parameters.filter(({ stars }) => stars === "");
    const starred = ["*", "**"].map((stars) => owner.parameters.find((each) => each.stars === stars));
    [...named, ...starred].forEach((parameter, slot) => {
      const binding = parameter?.name && scope.bindings.get(parameter.name.name);
      if (binding) this.variables.set(binding, { owner, slot });
    });
    this.sizes.set(owner, named.length + starred.length);
    this.outerOwners.set(owner, scope.parent && ownerOf(scope.parent));
  }

  sizeOf(owner: Owner): number {
    return this.sizes.get(owner) ?? 0;
  }

  variableOf(binding: Binding | undefined): Variable {
    const variable = binding && this.variables.get(binding);
    if (!variable) throw new Error("a variable has no slot");
    return variable;
  }

  /** The variable that gets a value at this name. */
  assignedAt(target: Name): Variable {
    return this.variableOf(this.scopes.bindingAt(target));
  }

  /** The variables of other frames that a function, or one inside it, reads. */
  capturedBy(owner: Def | Lambda): Variable[] {
    return [...(this.captures.get(owner) ?? [])];
  }

  /** Reads a variable from the frame of the function `user`. */
  reader({ owner, slot }: Variable, user: Owner): (frame: Frame) => Value | undefined {
    if (owner === user) return (frame) => frame.slots[slot];
    if (owner === undefined) return (frame) => frame.module.slots[slot];
    const outer = this.reader({ owner, slot }, this.outerOwners.get(user));
    return (frame) => frame.outer && outer(frame.outer);
  }
}

function ownerOf(scope: Scope): Owner {
  return scope.node?.kind === "Comprehension" ? scope.parent && ownerOf(scope.parent) : scope.node;
}
