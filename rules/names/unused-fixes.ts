import type { FileFacts } from "../../src/analysis/file-facts.js";
import { memoize } from "../../src/analysis/memo.js";
import { type Binding, lookUp, type Site, targetNames } from "../../src/analysis/scopes.js";
import type { Edit } from "../../src/lint/check.js";
import { insert, removeCode, removeStatement, replace } from "../../src/lint/edits.js";
import { calledName, unparenthesized } from "../../src/syntax/shapes.js";
import type { Assignment, Expression, Node } from "../../src/syntax/tree.js";
import { walk } from "../../src/syntax/walk.js";

/** The fixes of `unused-variable`. They are planned together, since removing several statements can empty a block. */
export class UnusedFixes {
  private readonly unused: ReadonlySet<Binding>;
  /** Statements that must become `pass`, because all others of their block can go too. */
  private readonly lastOfBlock = new Set<Node>();
  private readonly spellings = new Set<string>();
  /** `function.keyword` for each keyword argument in the file. */
  private readonly keywords = new Set<string>();

  constructor(
    private readonly facts: FileFacts,
    unused: readonly Binding[],
  ) {
    this.unused = new Set(unused);
    const owners = new Set<Node>(unused.flatMap(({ sites }) => sites.map(({ owner }) => owner)));
    for (const node of facts.nodes) {
      if (node.kind === "Name" && node.name.startsWith("_")) this.spellings.add(node.name);
      if (node.kind === "Def" || node.kind === "For" || node.kind === "Branch") {
        const { statements } = node.body;
        const last = statements.at(-1);
        if (last && statements.every((statement) => owners.has(statement) && statement.kind !== "For"))
          this.lastOfBlock.add(last);
      } else if (node.kind === "Call" && node.callee.kind === "Name") {
        for (const each of node.args)
          if (each.kind === "KeywordArgument") this.keywords.add(`${calledName(node)}.${each.keyword.name}`);
      }
    }
  }

  /** A fix deals with every place that binds the name, or there is none. */
  for(binding: Binding): Edit[] | undefined {
    const first = binding.sites[0]?.owner;
    if (!this.unused.has(binding) || !first) return undefined;
    const keepsPublicName = first.kind === "Assignment" && this.targetsOf(first).hasKeptPublicName;
    if (first.kind === "Parameter" || first.kind === "For" || keepsPublicName) return this.rename(binding);
    const edits = [...new Set(binding.sites.map(({ owner }) => owner))].map((owner) => this.removal(owner));
    return edits.every((each) => each !== undefined) ? edits.flat() : undefined;
  }

  private rename({ name, scope, sites }: Binding): Edit[] | undefined {
    const hidden = `_${name}`;
    const isTaken =
      this.spellings.has(hidden) &&
      (lookUp(scope, hidden) ?? this.facts.scopes.free.some((each) => each.name.name === hidden));
    if (name.startsWith("_") || isTaken) return undefined;
    const edits = sites.flatMap(({ at }) => insert(at.start, "_"));
    if (scope.node?.kind !== "Def" || sites[0]?.owner.kind !== "Parameter") return edits;
    if (this.keywords.has(`${scope.node.name.name}.${name}`)) return undefined;
    const { stars } = sites[0].owner;
    const entry = this.facts.docstring(scope.node)?.entries.get(stars + name);
    return entry ? [...edits, ...insert(entry.start + stars.length, "_")] : edits;
  }

  private readonly removal = memoize((owner: Site["owner"]): Edit[] | undefined => {
    if (owner.kind === "Assignment") {
      const { value } = owner;
      if (!this.targetsOf(owner).areUnread) return undefined;
      if (unparenthesized(value).kind === "Call") {
        const target = { start: owner.start, end: value.start };
        return this.facts.commentsIn(target).length === 0 ? removeCode(this.facts, target) : undefined;
      }
      if (holdsCall(value)) return undefined;
    } else if (owner.kind !== "Def") {
      return undefined;
    }
    return this.lastOfBlock.has(owner) ? replace(owner, "pass") : removeStatement(this.facts, owner);
  });

  private readonly targetsOf = memoize(({ target }: Assignment) => {
    const bindings = targetNames(target).map((name) => this.facts.scopes.bindingAt(name));
    const isUnread = (binding: Binding | undefined): boolean =>
      !!binding && (this.unused.has(binding) || (binding.name.startsWith("_") && binding.reads.length === 0));
    return {
      areUnread: holdsOnlyNames(target) && bindings.every(isUnread),
      hasKeptPublicName: bindings.some(
        (binding) => binding && !binding.name.startsWith("_") && !this.unused.has(binding),
      ),
    };
  });
}

function holdsOnlyNames(target: Expression): boolean {
  return target.kind === "Name" || (target.kind === "Tuple" && target.elements.every(holdsOnlyNames));
}

function holdsCall(expression: Expression): boolean {
  let found = false;
  walk([expression], (node) => (found ||= node.kind === "Call"));
  return found;
}
