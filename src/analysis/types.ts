import { countBelow } from "../base/order.js";
import { calledName } from "../syntax/shapes.js";
import { isBytes } from "../syntax/strings.js";
import type * as Tree from "../syntax/tree.js";
import {
  type Binding,
  type BindingSite,
  isPlainAssignment,
  isVariable,
  lookUp,
  type Scopes,
} from "../syntax/scopes.js";

export type TypeName = "string" | "int" | "float" | "list" | "dict" | "depset" | "ctx" | "actions" | "other";

/** The type that lucicfg's linter infers. It is not `certain` where that linter is known to guess wrong. */
export interface Type {
  readonly name: TypeName;
  readonly certain: boolean;
}

const CONSTRUCTORS: ReadonlyMap<string | undefined, TypeName> = new Map<string, TypeName>([
  ["str", "string"],
  ["int", "int"],
  ["float", "float"],
  ["list", "list"],
  ["dict", "dict"],
  ["depset", "depset"],
  ["bool", "other"],
]);
export const COMPARISONS: ReadonlySet<string> = new Set(["<", ">", "<=", ">=", "==", "!=", "in", "not in"]);
const ARITHMETIC = new Set(["+", "-", "*", "/", "//", "|"]);

/** The types that a variable has had, and from which offset on. */
interface Timeline {
  readonly offsets: number[];
  readonly types: Type[];
}

/** Types as lucicfg's linter infers them: in one pass in source order, whatever the control flow. */
export class Types {
  private readonly timelines = new Map<Binding, Timeline>();
  private readonly operations = new Map<Tree.Binary, Type | undefined>();
  /** lucicfg reads `not a + b` as `(not a) + b`. Maps such an operation, and its `a`, to the offset of the `not`. */
  private readonly negated = new Map<Tree.Node, number>();
  /** The names on the left of `+=` and its like, which have a type although they are not reads. */
  private readonly targets = new Set<Tree.Node>();
  private readonly variables = new Map<Binding, boolean>();
  private readonly topLevel: ReadonlySet<Tree.Node>;

  constructor(
    module: Tree.Module,
    nodes: readonly Tree.Node[],
    private readonly scopes: Scopes,
  ) {
    this.topLevel = new Set(module.body.statements);
    for (const node of nodes) if (node.kind === "Unary" && node.operator === "not") this.noteNegation(node);
    const events: { binding: Binding; site: BindingSite; offset: number }[] = [];
    for (const scope of scopes.all) {
      if (scope.node && scope.node.kind !== "Def") continue;
      for (const binding of scope.bindings.values()) {
        for (const site of binding.sites) events.push({ binding, site, offset: effectiveFrom(site) });
      }
    }
    for (const { binding, site, offset } of events.sort((a, b) => a.offset - b.offset))
      this.record(binding, site, offset);
  }

  of(node: Tree.Argument): Type | undefined {
    if (node.kind === "Binary") return this.ofOperation(node);
    if (this.negated.has(node)) return undefined;
    switch (node.kind) {
      case "String":
        return isBytes(node) ? undefined : certainly("string");
      case "Number":
        return certainly(/^(?:\d+$|0[xXoO])/.test(node.text) ? "int" : "float");
      case "List":
        return certainly("list");
      case "Dict":
        return certainly("dict");
      case "Comprehension":
        return certainly(node.body.kind === "DictEntry" ? "dict" : "list");
      case "Parenthesized":
        return this.of(node.inner);
      case "Unary":
        return node.operator === "not" && node.operand.kind === "Binary" ? this.of(node.operand) : undefined;
      case "Name":
        return this.ofName(node);
      case "Dot":
        return this.isActions(node) ? certainly("actions") : undefined;
      case "Call": {
        const { callee } = node;
        const isArgs = callee.kind === "Dot" && callee.member === "args" && this.isActions(callee.object);
        const name = isArgs ? "other" : CONSTRUCTORS.get(calledName(node));
        return name && certainly(name);
      }
      default:
        return undefined;
    }
  }

  /** The span that lucicfg's linter gives an operation, which may start at a `not`. */
  spanOf(operation: Tree.Binary | Tree.Assignment): Tree.Span {
    return { start: this.negated.get(operation) ?? operation.start, end: operation.end };
  }

  private isActions(node: Tree.Expression): boolean {
    if (node.kind === "Name") return this.ofName(node)?.name === "actions";
    return (
      node.kind === "Dot" &&
      node.member === "actions" &&
      node.object.kind === "Name" &&
      this.ofName(node.object)?.name === "ctx"
    );
  }

  private noteNegation({ start, operand }: Tree.Unary): void {
    if (operand.kind !== "Binary") return;
    let left: Tree.Expression = operand;
    for (; left.kind === "Binary"; left = left.left) this.negated.set(left, start);
    this.negated.set(left, start);
  }

  private ofName(name: Tree.Name): Type | undefined {
    if (name.name === "True" || name.name === "False" || name.name === "None") return certainly("other");
    const variable = lookUp(this.scopes.around(name), name.name, (each) => this.isTracked(each));
    const timeline = variable && this.timelines.get(variable);
    const type = timeline?.types[countBelow(timeline.offsets, name.start + 1) - 1];
    const isTarget = this.targets.has(name);
    return type && (isTarget || variable === this.scopes.bindingOf(name) ? type : doubted(type));
  }

  private ofOperation(top: Tree.Binary): Type | undefined {
    const chain: Tree.Binary[] = [];
    let left: Tree.Expression = top;
    for (; left.kind === "Binary" && !this.operations.has(left); left = left.left) chain.push(left);
    let type = left.kind === "Binary" ? this.operations.get(left) : this.of(left);
    for (let link = chain.pop(); link; link = chain.pop()) {
      type = combine(link.operator, type, this.of(link.right));
      this.operations.set(link, type);
    }
    return type;
  }

  /** At file level, lucicfg's linter knows no variable that is bound only by or under `for` and `if`. */
  private isTracked(binding: Binding): boolean {
    let tracked = this.variables.get(binding);
    if (tracked === undefined) {
      const isDeclared = ({ owner, isVariable }: BindingSite): boolean =>
        this.topLevel.has(owner) && (owner.kind === "Assignment" ? isVariable : owner.kind !== "For");
      tracked = binding.scope.node ? isVariable(binding) : binding.sites.some(isDeclared);
      this.variables.set(binding, tracked);
    }
    return tracked;
  }

  private record(binding: Binding, site: BindingSite, offset: number): void {
    const { at, owner } = site;
    if (owner.kind === "Assignment" && owner.operator !== "=") this.targets.add(at);
    const timeline = this.timelines.get(binding);
    const previous = timeline?.types.at(-1);
    const type = previous?.name === "ctx" && binding.name === "ctx" ? previous : this.typeAfter(site, previous);
    if (!type || type === previous) return;
    if (!timeline) this.timelines.set(binding, { offsets: [offset], types: [type] });
    timeline?.offsets.push(offset);
    timeline?.types.push(type);
  }

  private typeAfter({ at, owner }: BindingSite, previous: Type | undefined): Type | undefined {
    if (owner.kind === "Parameter") {
      return owner.name?.name === "ctx" ? certainly("ctx") : owner.defaultValue && this.of(owner.defaultValue);
    }
    if (owner.kind !== "Assignment" || owner.target !== at) return previous && doubted(previous);
    const value = this.of(owner.value);
    if (owner.operator === "=") return value ?? (previous && doubted(previous));
    if (!value || !isPlainAssignment(owner) || (owner.operator === "%=" && value.name !== "string")) return previous;
    const keepsItsType = previous?.certain && ["float", "string", "list"].includes(previous.name);
    return value.name === "int" && keepsItsType ? doubted(value) : value;
  }
}

function effectiveFrom({ at, owner }: BindingSite): number {
  if (owner.kind === "For") return owner.iterable.end;
  return owner.kind === "Def" ? at.end : owner.end;
}

function combine(operator: string, left: Type | undefined, right: Type | undefined): Type | undefined {
  if (COMPARISONS.has(operator)) return certainly("other");
  if (operator === "%") return left ?? (right?.name === "string" ? right : undefined);
  if (!ARITHMETIC.has(operator)) return undefined;
  return left?.name === "int" && right?.name === "float" ? doubted(left) : (left ?? right);
}

function certainly(name: TypeName): Type {
  return { name, certain: true };
}

function doubted({ name }: Type): Type {
  return { name, certain: false };
}
