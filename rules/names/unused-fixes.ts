import type { FileFacts } from "../../src/analysis/file-facts.js";
import { type Binding, type BindingSite, lookUp, targetNames } from "../../src/syntax/scopes.js";
import { memoize } from "../../src/base/memo.js";
import type { Edit } from "../../src/findings/finding.js";
import { insert, removeCode, removeStatement, replace } from "../../src/lint/edits.js";
import { hasStarArgument, unparenthesized } from "../../src/syntax/shapes.js";
import type { Assignment, Call, Def, Expression, Node } from "../../src/syntax/tree.js";
import { walk } from "../../src/syntax/walk.js";

/** The fixes of `unused-variable`. They are planned together, since removing several statements can empty a block. */
export class UnusedFixes {
  private readonly unused: ReadonlySet<Binding>;
  /** Statements that must become `pass`, because all others of their block can go too. */
  private readonly lastOfBlock = new Set<Node>();
  /** For each name that is called, its call. */
  private readonly calls = new Map<Node, Call>();

  constructor(
    private readonly facts: FileFacts,
    unused: readonly Binding[],
  ) {
    this.unused = new Set(unused);
    const owners = new Set<Node>(unused.flatMap(({ sites }) => sites.map(({ owner }) => owner)));
    for (const node of facts.nodes) {
      if (node.kind === "Def" || node.kind === "For" || node.kind === "Branch") {
        const { statements } = node.body;
        const last = statements.at(-1);
        if (last && statements.every((statement) => owners.has(statement) && statement.kind !== "For"))
          this.lastOfBlock.add(last);
      } else if (node.kind === "Call") {
        this.calls.set(node.callee, node);
      }
    }
  }

  /** Gives no fix unless it can deal with every place that binds the name. */
  for(binding: Binding): Edit[] | undefined {
    const first = binding.sites[0]?.owner;
    if (!this.unused.has(binding) || !first || mayChangeSharedValue(binding)) return undefined;
    const keepsPublicName = first.kind === "Assignment" && this.targetsOf(first).hasKeptPublicName;
    if (first.kind === "Parameter" || first.kind === "For" || keepsPublicName) return this.rename(binding);
    const owners = [...new Set(binding.sites.map(({ owner }) => owner))];
    // Two removals on one line would both take the `;` between them.
    const edits = owners
      .filter((owner, index) => owner.line !== owners[index - 1]?.endLine)
      .map((owner) => this.removal(owner));
    return edits.every((each) => each !== undefined) && owners.every((owner) => this.removal(owner))
      ? edits.flat()
      : undefined;
  }

  private rename(binding: Binding): Edit[] | undefined {
    const { name, scope, sites } = binding;
    if (hiddenName(this.facts, binding) === undefined) return undefined;
    const edits = sites.flatMap(({ at }) => insert(at.start, "_"));
    if (scope.node?.kind !== "Def" || sites[0]?.owner.kind !== "Parameter") return edits;
    const { stars } = sites[0].owner;
    if (stars === "" && (this.keywordsPassedTo(scope.node)?.has(name) ?? true)) return undefined;
    const entry = this.facts.docstring(scope.node)?.entries.get(stars + name);
    return entry ? [...edits, ...insert(entry.start + stars.length, "_")] : edits;
  }

  /** Undefined if not all callers can be seen: the function is public, is passed around, or is called with `**`. */
  private readonly keywordsPassedTo = memoize(({ name }: Def): Set<string> | undefined => {
    const binding = this.facts.scopes.bindingAt(name);
    if (!binding || (!binding.scope.node && !name.name.startsWith("_"))) return undefined;
    const calls = binding.reads.map((read) => this.calls.get(read.name));
    if (!calls.every((call) => call && !hasStarArgument(call, "**"))) return undefined;
    return new Set(
      calls
        .flatMap((call) => call?.args ?? [])
        .flatMap((each) => (each.kind === "KeywordArgument" ? [each.keyword.name] : [])),
    );
  });

  private readonly removal = memoize((owner: BindingSite["owner"]): Edit[] | undefined => {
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

/** The name with `_` before it, which marks it as unused, unless that is taken. */
export function hiddenName(facts: FileFacts, { name, scope }: Binding): string | undefined {
  const hidden = `_${name}`;
  const isUsedHere = (): boolean =>
    !!lookUp(scope, hidden) || facts.scopes.free.some((each) => each.name.name === hidden);
  return name.startsWith("_") || (facts.spellings.has(hidden) && isUsedHere()) ? undefined : hidden;
}

/** `+=` and `|=` change a list or dict in place, and it may have come from somewhere that still holds it. */
function mayChangeSharedValue({ sites }: Binding): boolean {
  const changes = ({ owner }: BindingSite): boolean =>
    owner.kind === "Assignment" && ["+=", "|="].includes(owner.operator);
  const isFresh = ({ owner }: BindingSite): boolean =>
    owner.kind === "Assignment" && ["List", "Dict", "Comprehension", "String", "Number"].includes(owner.value.kind);
  return sites.some(changes) && !sites.every((site) => changes(site) || isFresh(site));
}

function holdsOnlyNames(target: Expression): boolean {
  return target.kind === "Name" || (target.kind === "Tuple" && target.elements.every(holdsOnlyNames));
}

function holdsCall(expression: Expression): boolean {
  let found = false;
  walk([expression], (node) => (found ||= node.kind === "Call"));
  return found;
}
