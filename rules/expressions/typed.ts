import type { TypeName } from "../../src/analysis/types.js";
import type { Visitor } from "../../src/lint/check-interface.js";
import type { CheckedFile } from "../../src/lint/check.js";
import type { Binding, BindingSite } from "../../src/syntax/scopes.js";
import { calledName, isPositional, unparenthesized } from "../../src/syntax/shapes.js";
import type { Argument, Assignment, Binary, Expression, Span } from "../../src/syntax/tree.js";

/** Whether one of the nodes certainly has the type. If only lucicfg thinks so, a directive at `span` counts as used. */
export function anyHasType(file: CheckedFile, name: TypeName, nodes: readonly Argument[], span: Span): boolean {
  const types = nodes.map((node) => file.facts.types.of(node)).filter((type) => type?.name === name);
  if (types.some((type) => type?.certain)) return true;
  if (types.length > 0) file.markSuppressionsUsed(span);
  return false;
}

export interface Operation {
  readonly node: Binary | Assignment;
  readonly span: Span;
  /** The operator's first character. */
  readonly sign: Span;
  readonly left: Expression;
  readonly right: Expression;
}

/** Visits `a + b` and `a += b` alike, for the given operators of one character. */
export function operations(
  file: CheckedFile,
  operators: readonly string[],
  handle: (operation: Operation) => void,
): Visitor {
  const sign = (start: number): Span => ({ start, end: start + 1 });
  return {
    Binary(node) {
      const { operator, operatorStart, left, right } = node;
      if (operators.includes(operator))
        handle({ node, span: file.facts.types.spanOf(node), sign: sign(operatorStart), left, right });
    },
    Assignment(node) {
      const { operator, operatorStart, target, value } = node;
      if (operator !== "=" && operators.includes(operator.slice(0, -1)))
        handle({ node, span: node, sign: sign(operatorStart), left: target, right: value });
    },
  };
}

/** Visits what is iterated over: by a loop, by `zip`, or as the only argument of one of the functions. */
export function iterables(functions: readonly string[], handle: (iterable: Expression) => void): Visitor {
  return {
    For: ({ iterable }) => handle(iterable),
    ForClause: ({ iterable }) => handle(iterable),
    Call(call) {
      const name = calledName(call);
      if (name === undefined || (name !== "zip" && !(call.args.length === 1 && functions.includes(name)))) return;
      for (const argument of call.args) if (isPositional(argument)) handle(argument);
    },
  };
}

/** The longest chain of assignments, as in `a = b; b = c`, that is followed. */
const MAX_STEPS = 20;

/**
 * Whether a node has the type on every path, which a fix needs. lucicfg's linter, and so a finding, goes by the
 * assignment that comes last in the text.
 */
export function alwaysHasType({ facts }: CheckedFile, name: TypeName, top: Expression): boolean {
  const seen = new Set<Binding>();
  const holds = (node: Expression): boolean => {
    let leftmost = unparenthesized(node);
    while (leftmost.kind === "Binary" && facts.types.of(leftmost.left)?.name === name)
      leftmost = unparenthesized(leftmost.left);
    if (facts.types.of(node)?.name !== name) return false;
    const binding = leftmost.kind === "Name" ? facts.scopes.bindingOf(leftmost) : undefined;
    if (!binding || seen.has(binding)) return true;
    seen.add(binding);
    const assigns = ({ at, owner }: BindingSite): boolean =>
      owner.kind === "Assignment" &&
      owner.target === at &&
      ((owner.operator !== "=" && name !== "int") || holds(owner.value));
    return seen.size + binding.sites.length <= MAX_STEPS && binding.sites.every(assigns);
  };
  return holds(top);
}
