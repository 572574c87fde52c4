import { memoize, memoizeWeakly } from "../base/memo.js";
import { countBelow } from "../base/order.js";
import { actsAsBinary, localName } from "./shapes.js";
import type * as Tree from "./tree.js";
import { childrenOf } from "./walk.js";

export interface Scope {
  /** Undefined for the file. */
  readonly node: Tree.Def | Tree.Lambda | Tree.Comprehension | undefined;
  readonly parent: Scope | undefined;
  readonly bindings: Map<string, Binding>;
}

export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  /** Where the name gets a value, in source order. */
  readonly sites: BindingSite[];
  /** The reads that Starlark resolves to this binding. The target of `+=` and its like is not counted. */
  readonly reads: Mention[];
}

/** One place where a name is bound. */
export interface BindingSite {
  readonly at: Tree.Name | Tree.LoadItem;
  readonly owner: Tree.Assignment | Tree.For | Tree.ForClause | Tree.Parameter | Tree.Def | Tree.Load;
  /** Whether lucicfg's linter sees a variable here. It misses `[a] = x`, `(a) = x` and `a &= x`. */
  readonly isVariable: boolean;
}

/** An identifier, and the innermost function, lambda or comprehension in whose text it stands. */
export interface Mention {
  readonly name: Tree.Name;
  readonly within: Scope;
  /** Where Starlark starts to look it up. For a default value or a first iterable, that is outside `within`. */
  readonly scope: Scope;
}

/** The names of a file, resolved as Starlark does: a binding covers its whole block, earlier lines included. */
export class Scopes {
  readonly file: Scope = { node: undefined, parent: undefined, bindings: new Map() };
  readonly all: Scope[] = [this.file];
  /** Every identifier that lucicfg's linter takes for a read: the real reads, and the bindings it misses. */
  readonly mentions: Mention[] = [];
  /** The reads of names that the file does not bind. */
  readonly free: Mention[] = [];
  private stretches: ReturnType<typeof stretchesOf> | undefined = undefined;
  private targets: Map<Tree.Node, Binding> | undefined = undefined;
  private readonly localReads = new Map<Tree.Name, Binding>();
  private readonly reads: Mention[] = [];

  constructor(module: Tree.Module) {
    this.visitAll(module.body.statements, this.file);
    for (const mention of this.reads) {
      const binding = lookUp(mention.scope, mention.name.name);
      (binding?.reads ?? this.free).push(mention);
      if (binding && binding.scope !== this.file) this.localReads.set(mention.name, binding);
    }
  }

  /** What a name that is read refers to. Undefined for predeclared and unknown names. */
  bindingOf(name: Tree.Name): Binding | undefined {
    return this.localReads.get(name) ?? this.file.bindings.get(name.name);
  }

  /** The innermost function, lambda or comprehension in whose text a node stands, or else the file. */
  around({ start }: Tree.Span): Scope {
    const { starts, scopes } = (this.stretches ??= stretchesOf(this.all));
    return scopes[countBelow(starts, start + 1) - 1] ?? this.file;
  }

  /** Whether any scope of the file binds the name. */
  readonly binds = memoize((name: string): boolean => this.all.some(({ bindings }) => bindings.has(name)));

  /** The binding that gets a value at this name. */
  bindingAt(target: Tree.Name): Binding | undefined {
    const bindings = (): Binding[] => this.all.flatMap((scope) => [...scope.bindings.values()]);
    this.targets ??= new Map(bindings().flatMap((binding) => binding.sites.map(({ at }) => [at, binding] as const)));
    return this.targets.get(target);
  }

  /** Chains of operators, calls and conditionals can be thousands long, so their spine is followed in a loop. */
  private visit(top: Tree.Node, scope: Scope, within: Scope): void {
    for (let node = top; ;) {
      switch (node.kind) {
        case "Name":
          return this.read(node, scope, within);
        case "String":
        case "Number":
          return;
        case "KeywordArgument":
          node = node.value;
          continue;
        case "Dot":
          node = node.object;
          continue;
        case "Call":
          this.visitAll(node.args, scope, within);
          node = node.callee;
          continue;
        case "Binary":
        case "Index":
        case "Slice":
          this.visitAll(childrenOf(node).slice(1), scope, within);
          node = node.kind === "Binary" ? node.left : node.object;
          continue;
        case "Conditional":
          this.visitAll([node.value, node.condition], scope, within);
          node = node.otherwise;
          continue;
        default:
          return this.visitOther(node, scope, within);
      }
    }
  }

  private visitOther(node: Tree.Node, scope: Scope, within: Scope): void {
    switch (node.kind) {
      case "Assignment":
        this.bindTarget(node.target, node, scope, !actsAsBinary(node.operator));
        return this.visit(node.value, scope, scope);
      case "For":
        this.bindTarget(node.target, node, scope, true);
        return this.visitAll([node.iterable, ...node.body.statements], scope);
      case "Load":
        for (const item of node.items) bind(scope, localName(item), { at: item, owner: node, isVariable: false });
        return;
      case "Def":
        bind(scope, node.name.name, { at: node.name, owner: node, isVariable: false });
        return this.enterFunction(node, scope);
      case "Lambda":
        return this.enterFunction(node, scope);
      case "Comprehension":
        return this.enterComprehension(node, scope);
      default:
        return this.visitAll(childrenOf(node), scope, within);
    }
  }

  private enterFunction(node: Tree.Def | Tree.Lambda, outer: Scope): void {
    const scope = this.open(node, outer);
    const isDef = node.kind === "Def";
    if (isDef && node.returns) this.visit(node.returns, outer, scope);
    for (const parameter of node.parameters) {
      const { name, annotation, defaultValue } = parameter;
      if (name) bind(scope, name.name, { at: name, owner: parameter, isVariable: isDef });
      if (name && !isDef && !defaultValue) this.mentions.push({ name, within: scope, scope });
      if (defaultValue) this.visit(defaultValue, outer, scope);
      if (annotation) this.visit(annotation, outer, scope);
    }
    this.visitAll(isDef ? node.body.statements : [node.body], scope);
  }

  private enterComprehension(node: Tree.Comprehension, outer: Scope): void {
    const scope = this.open(node, outer);
    this.visit(node.body, scope, scope);
    node.clauses.forEach((clause, index) => {
      if (clause.kind === "IfClause") return this.visit(clause.condition, scope, scope);
      this.bindTarget(clause.target, clause, scope, true);
      this.visit(clause.iterable, index === 0 ? outer : scope, scope);
    });
  }

  private bindTarget(target: Tree.Expression, owner: BindingSite["owner"], scope: Scope, isVariable: boolean): void {
    if (target.kind === "Name") {
      bind(scope, target.name, { at: target, owner, isVariable });
      if (owner.kind === "Assignment" && actsAsBinary(owner.operator)) this.read(target, scope, scope);
      else if (!isVariable) this.mentions.push({ name: target, within: scope, scope });
    } else if (target.kind === "Tuple" || target.kind === "List") {
      for (const each of target.elements) this.bindTarget(each, owner, scope, isVariable && target.kind === "Tuple");
    } else if (target.kind === "Parenthesized") {
      this.bindTarget(target.inner, owner, scope, false);
    } else {
      this.visit(target, scope, scope);
    }
  }

  private read(name: Tree.Name, scope: Scope, within: Scope): void {
    const mention = { name, within, scope };
    this.mentions.push(mention);
    this.reads.push(mention);
  }

  private open(node: Scope["node"], parent: Scope): Scope {
    const scope = { node, parent, bindings: new Map<string, Binding>() };
    this.all.push(scope);
    return scope;
  }

  private visitAll(nodes: readonly Tree.Node[], scope: Scope, within: Scope = scope): void {
    for (const node of nodes) this.visit(node, scope, within);
  }
}

/** The offsets at which the innermost scope changes, and the scope from each on. */
function stretchesOf(all: readonly Scope[]): { starts: number[]; scopes: (Scope | undefined)[] } {
  const starts: number[] = [];
  const scopes: (Scope | undefined)[] = [];
  const open: { start: number; end: number; scope: Scope }[] = [];
  const closeUpTo = (offset: number): void => {
    for (let last = open.at(-1); last && last.end <= offset; last = open.at(-1)) {
      open.pop();
      starts.push(last.end);
      scopes.push(open.at(-1)?.scope);
    }
  };
  const spans = all.flatMap((scope) => (scope.node ? [{ start: scope.node.start, end: scope.node.end, scope }] : []));
  for (const span of spans.sort((a, b) => a.start - b.start)) {
    closeUpTo(span.start);
    open.push(span);
    starts.push(span.start);
    scopes.push(span.scope);
  }
  closeUpTo(Infinity);
  return { starts, scopes };
}

function bind(scope: Scope, name: string, site: BindingSite): void {
  const binding = scope.bindings.get(name);
  if (binding) binding.sites.push(site);
  else scope.bindings.set(name, { name, scope, sites: [site], reads: [] });
}

/** The innermost binding of a name that `accepts` does not pass over. */
export function lookUp(from: Scope, name: string, accepts?: (binding: Binding) => boolean): Binding | undefined {
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    const binding = scope.bindings.get(name);
    if (binding && (!accepts || accepts(binding))) return binding;
  }
  return undefined;
}

/** Whether lucicfg's linter knows the binding as a variable. */
export function isVariable(binding: Binding): boolean {
  return binding.sites.some((site) => site.isVariable);
}

/** Whether lucicfg's linter takes a statement with this operator for an assignment. */
export function isPlainAssignment({ operator }: Tree.Assignment): boolean {
  return !actsAsBinary(operator);
}

/** The names that lucicfg's linter sees in a target: the target itself, or those in a tuple. */
export function targetNames(target: Tree.Expression): Tree.Name[] {
  if (target.kind === "Name") return [target];
  return target.kind === "Tuple" ? target.elements.flatMap(targetNames) : [];
}

/** Checks and evaluation share these, for as long as the tree is kept. */
export const scopesOf = memoizeWeakly((module: Tree.Module): Scopes => new Scopes(module));
