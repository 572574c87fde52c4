import { literalValue } from "../../syntax/literals.js";
import { isBytes, stringBytes } from "../../syntax/strings.js";
import type * as Tree from "../../syntax/tree.js";
import { STEPS_PER_ENTRY } from "../budget.js";
import { Doubt, ProgramError } from "../errors.js";
import type { Site } from "../trace.js";
import { Dict } from "../values/collections.js";
import { describeValue } from "../values/describe.js";
import { hashKeyOf } from "../values/hash.js";
import { getSlice } from "../values/indexing.js";
import { list, NONE, tuple } from "../values/make.js";
import { unaryOperation } from "../values/operators.js";
import type { Value } from "../values/value.js";
import { compileCall } from "./calls.js";
import { type ChainLink, compileCondition, type Compiler, decide, inTurn } from "./compiler.js";
import type { Evaluate } from "./frame.js";
import { compileFunction } from "./functions.js";
import { compileComprehension } from "./loops.js";
import { compileName } from "./names.js";
import { applyOperator, contentsOfAll, readIndex, readMember } from "./operations.js";

type Link = Tree.Dot | Tree.Index | Tree.Slice | Tree.Call | Tree.Binary;

function isLink(node: Tree.Expression): node is Link {
  const { kind } = node;
  return kind === "Dot" || kind === "Call" || kind === "Binary" || kind === "Index" || kind === "Slice";
}

export function compileExpression(node: Tree.Expression, compiler: Compiler): Evaluate {
  if (!isLink(node)) return compileOperand(node, compiler);
  // Chains can be thousands long, so they are compiled and run in a loop.
  const links: ChainLink[] = [];
  let first: Tree.Expression = node;
  while (isLink(first)) {
    links.push(compileLink(first, compiler));
    first = leftOf(first);
  }
  return chained(compileOperand(first, compiler), links.reverse());
}

function leftOf(node: Link): Tree.Expression {
  if (node.kind === "Call") return node.callee;
  return node.kind === "Binary" ? node.left : node.object;
}

/** Up to this many links, as in `a.b.c(d)`, need no loop. */
const SHORT_CHAIN = 4;

function chained(start: Evaluate, links: readonly ChainLink[]): Evaluate {
  if (links.length <= SHORT_CHAIN) return links.reduce(linked, start);
  return (frame) => {
    let value = start(frame);
    for (const link of links) value = link(value, frame);
    return value;
  };
}

function linked(left: Evaluate, link: ChainLink): Evaluate {
  return (frame) => link(left(frame), frame);
}

function constant(value: Value): Evaluate {
  return () => value;
}

function compileLink(node: Link, compiler: Compiler): ChainLink {
  if (node.kind === "Call") return compileCall(node, compiler);
  const site = compiler.site(node);
  if (node.kind === "Dot") {
    const name = compiler.bytesOf(node.member);
    return (object, frame) => readMember(object, name, site, frame);
  }
  if (node.kind === "Index") {
    const index = compiler.expression(node.index);
    return (object, frame) => readIndex(object, index(frame), site, frame);
  }
  if (node.kind === "Slice") {
    const bounds = node.bounds.map((bound) => bound && compiler.expression(bound));
    return (object, frame) => {
      const values = bounds.map((bound) => bound?.(frame));
      try {
        return getSlice(object, values, frame.thread.budget);
      } catch (error) {
        return frame.recover(error, site, contentsOfAll([object]));
      }
    };
  }
  const { operator } = node;
  const right = compiler.expression(node.right);
  if (operator !== "and" && operator !== "or")
    return (left, frame) => applyOperator(operator, left, right(frame), site, frame);
  const isOr = operator === "or";
  return (left, frame) => {
    const { thread } = frame;
    const truth = decide(left, site, frame);
    if (typeof truth === "boolean") return truth === isOr ? left : right(frame);
    return thread.escape([left, thread.conditionally(truth, () => right(frame))], truth);
  };
}

function compileOperand(node: Exclude<Tree.Expression, Link>, compiler: Compiler): Evaluate {
  if (node.kind === "Name") return compileConstantOrName(node, compiler);
  const site = compiler.site(node);
  const literal = literalAt(node, site);
  if (literal) return constant(literal);
  switch (node.kind) {
    case "Parenthesized":
      return compiler.expression(node.inner);
    case "List":
    case "Tuple": {
      const elements = inTurn(node.elements.map((each) => compiler.expression(each)));
      const make = node.kind === "List" ? list : tuple;
      return (frame) => {
        frame.thread.budget.spend(4);
        return make(elements(frame), site);
      };
    }
    case "Dict":
      return compileDict(node, site, compiler);
    case "Comprehension":
      return compileComprehension(node, compiler);
    case "Unary": {
      const operand = compiler.expression(node.operand);
      return (frame) => {
        const value = operand(frame);
        try {
          return unaryOperation(node.operator, value, frame.thread.budget);
        } catch (error) {
          return frame.recover(error, site);
        }
      };
    }
    case "Conditional":
      return compileConditional(node, compiler);
    case "Lambda":
      return compileFunction(node, compiler);
    default:
      // The formatter accepts `{a, b}`, but starlark-go does not.
      return (frame) =>
        frame.recover(new ProgramError("Starlark has no `{a, b}` for a set. Write `set([a, b])`."), site);
  }
}

function compileConstantOrName(node: Tree.Name, compiler: Compiler): Evaluate {
  const binding = compiler.layout.scopes.bindingOf(node);
  if (binding || !["None", "True", "False"].includes(node.name)) return compileName(node, binding, compiler);
  return constant(
    node.name === "None" ? NONE : { type: "bool", value: node.name === "True", origin: compiler.site(node) },
  );
}

/** The value of a string, bytes or number literal, which may have a sign. */
export function literalAt(node: Tree.Expression, origin: Site): Value | undefined {
  if (node.kind === "String") {
    const value = stringBytes(node);
    return isBytes(node)
      ? { type: "bytes", value, origin }
      : { type: "string", value, origin, source: undefined, parts: undefined };
  }
  const value = node.kind === "Number" || node.kind === "Unary" ? literalValue(node)?.value : undefined;
  if (typeof value === "bigint") return { type: "int", value, origin };
  return typeof value === "number" ? { type: "float", value, origin } : undefined;
}

function compileDict(node: Tree.Dict, site: Site, compiler: Compiler): Evaluate {
  const entries = node.entries.map(({ key, value }) => ({
    key: compiler.expression(key),
    value: compiler.expression(value),
  }));
  return (frame) => {
    const { budget } = frame.thread;
    const pairs = entries.map(({ key, value }) => ({ key: key(frame), value: value(frame) }));
    const table = new Dict(undefined, site);
    budget.spend(8 + STEPS_PER_ENTRY * pairs.length);
    for (const pair of pairs) {
      try {
        const hash = hashKeyOf(pair.key, budget);
        if (table.known.has(hash)) {
          const message = `This dict has ${describeValue(pair.key)} as a key twice. Remove one of the entries.`;
          throw new ProgramError(message, { culprit: pair.key, category: "duplicate-dict-key" });
        }
        table.known.set(hash, pair);
      } catch (error) {
        // No key may stand twice, so one that is unknown leaves the others as they are.
        if (error instanceof Doubt)
          table.unseen = frame.recover(error, site, [pair.key, pair.value, table.unseen ?? NONE]);
        else
          return frame.recover(
            error,
            site,
            pairs.flatMap(({ key, value }) => [key, value]),
          );
      }
    }
    return table;
  };
}

function compileConditional(node: Tree.Conditional, compiler: Compiler): Evaluate {
  const choices: { condition: ReturnType<typeof compileCondition>; value: Evaluate }[] = [];
  let last: Tree.Expression = node;
  for (; last.kind === "Conditional"; last = last.otherwise)
    choices.push({ condition: compileCondition(last.condition, compiler), value: compiler.expression(last.value) });
  choices.push({ condition: () => true, value: compiler.expression(last) });
  return (frame) => {
    const { thread } = frame;
    let doubt: Doubt | undefined;
    const possible: Value[] = [];
    for (const { condition, value } of choices) {
      const truth: boolean | Doubt = doubt ? thread.conditionally(doubt, () => condition(frame)) : condition(frame);
      if (truth === false) continue;
      doubt ??= truth === true ? undefined : truth;
      if (!doubt) return value(frame);
      possible.push(thread.conditionally(doubt, () => value(frame)));
      if (truth === true) break;
    }
    return thread.escape(possible, doubt ?? thread.condition);
  };
}
