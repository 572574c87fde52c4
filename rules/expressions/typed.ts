import type { TypeName } from "../../src/analysis/types.js";
import type { CheckedFile, Visitor } from "../../src/lint/check.js";
import { calledName, isPositional } from "../../src/syntax/shapes.js";
import type { Argument, Expression, Span } from "../../src/syntax/tree.js";

/** Whether one of the nodes is sure to have the type. Where lucicfg wrongly thinks so, its finding at `span` is excused. */
export function anyHasType(file: CheckedFile, name: TypeName, nodes: readonly Argument[], span: Span): boolean {
  const types = nodes.map((node) => file.facts.types.of(node)).filter((type) => type?.name === name);
  if (types.some((type) => type?.certain)) return true;
  if (types.length > 0) file.excuse(span);
  return false;
}

export interface Operation {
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
        handle({ span: file.facts.types.spanOf(node), sign: sign(operatorStart), left, right });
    },
    Assignment(node) {
      const { operator, operatorStart, target, value } = node;
      if (operator !== "=" && operators.includes(operator.slice(0, -1)))
        handle({ span: node, sign: sign(operatorStart), left: target, right: value });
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
