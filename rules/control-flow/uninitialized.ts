import { isFailStatement, leavesBlock } from "../../src/analysis/control-flow.js";
import { addTo } from "../../src/base/multimap.js";
import { type CheckedFile, defineCheck } from "../../src/lint/check.js";
import { type Binding, isVariable, lookUp, type Mention, type Scope } from "../../src/syntax/scopes.js";
import type { Block, If, Node, Statement } from "../../src/syntax/tree.js";

export const uninitialized = defineCheck({
  name: "uninitialized",
  group: "lucicfg",
  default: "off",
  summary: "A local variable is read where it may not have a value yet.",
  why: "The function fails on the path that skips the assignment.",
  example: {
    bad: 'def pool(trusted):\n    if trusted:\n        name = "ci"\n    return name',
    good: 'def pool(trusted):\n    name = "try"\n    if trusted:\n        name = "ci"\n    return name',
  },
  visit: (file) => ({
    // lucicfg misreads nested functions, lambdas and list patterns.
    Lambda: (lambda) => file.markSuppressionsUsed(lambda),
    done() {
      for (const scope of file.facts.scopes.all) {
        if (scope.node?.kind !== "Def") continue;
        const hasPattern = (binding: Binding): boolean =>
          isVariable(binding) && binding.sites.some((site) => !site.isVariable);
        if (scope.parent?.node || [...scope.bindings.values()].some(hasPattern)) file.markSuppressionsUsed(scope.node);
        new Flow(file, scope).walk(scope.node.body);
      }
    },
  }),
});

/** Walks one function with the set of locals that certainly have a value. */
class Flow {
  private readonly assigned = new Set<Binding>();
  /** The members of `assigned` in the order in which they came, so that a branch can be undone. */
  private readonly log: Binding[] = [];
  private readonly boundBy = new Map<Node, Binding[]>();
  /** The reads that have not been passed yet, last first. */
  private readonly reads: { binding: Binding; mention: Mention }[] = [];

  constructor(
    private readonly file: CheckedFile,
    private readonly scope: Scope,
  ) {
    for (const binding of scope.bindings.values()) {
      if (!isVariable(binding) || binding.sites[0]?.owner.kind === "Parameter") continue;
      for (const mention of binding.reads) this.reads.push({ binding, mention });
      for (const { owner } of binding.sites) addTo(this.boundBy, owner, binding);
    }
    this.reads.sort((a, b) => b.mention.name.start - a.mention.name.start);
  }

  /** Returns whether the block always exits, as by `return` or `fail`. */
  walk(block: Block): boolean {
    return block.statements.some((statement) => this.step(statement));
  }

  private step(statement: Statement): boolean {
    if (statement.kind === "If") return this.branch(statement);
    if (statement.kind === "For") {
      this.checkReads(statement.iterable);
      const mark = this.log.length;
      this.assign(this.boundBy.get(statement));
      this.walk(statement.body);
      this.undo(mark);
      return false;
    }
    if (!isFailStatement(statement)) this.checkReads(statement);
    this.assign(this.boundBy.get(statement));
    return leavesBlock(statement);
  }

  private branch({ branches }: If): boolean {
    let common: Binding[] | undefined = branches.at(-1)?.condition ? [] : undefined;
    for (const { condition, body } of branches) {
      if (condition) this.checkReads(condition);
      const mark = this.log.length;
      if (!this.walk(body)) common = common?.filter((binding) => this.assigned.has(binding)) ?? this.log.slice(mark);
      this.undo(mark);
    }
    this.assign(common);
    return common === undefined;
  }

  private assign(bindings: readonly Binding[] = []): void {
    for (const binding of bindings) {
      if (!this.assigned.has(binding)) this.log.push(binding);
      this.assigned.add(binding);
    }
  }

  private undo(mark: number): void {
    for (const binding of this.log.splice(mark)) this.assigned.delete(binding);
  }

  private checkReads({ start, end }: Node): void {
    for (let read = this.reads.at(-1); read && read.mention.name.start < end; read = this.reads.at(-1)) {
      this.reads.pop();
      const { binding, mention } = read;
      if (mention.name.start < start || this.assigned.has(binding) || this.isSpared(binding, mention)) continue;
      this.file.report(
        mention.name,
        `\`${binding.name}\` may have no value here. Assign it on every path before this.`,
      );
    }
  }

  private isSpared(binding: Binding, { name, within }: Mention): boolean {
    // lucicfg skips the first iterable of `[x for x in x]`.
    if (lookUp(within, name.name, isVariable)?.scope.node?.kind === "Comprehension") return true;
    let closure: Scope["node"];
    for (let scope: Scope | undefined = within; scope && scope !== this.scope; scope = scope.parent) {
      if (scope.node?.kind !== "Comprehension") closure = scope.node;
    }
    if (!closure) return false;
    // A closure reads the variable when it is called, which may be after an assignment further down.
    const { end } = closure;
    const later = binding.sites.find(({ owner }) => owner.start >= end);
    const calls = closure.kind === "Def" ? (this.scope.bindings.get(closure.name.name)?.reads ?? []) : [];
    return !!later && !calls.some((call) => call.within === this.scope && call.name.start < later.owner.start);
  }
}
