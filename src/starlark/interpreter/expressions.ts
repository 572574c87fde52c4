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
import { compileCondition, type Compiler, decide, inTurn } from "./compiler.js";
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

/** A chain of up to this many links, such as `a.b.c(d)`, needs no loop. */
const SHORT_CHAIN = 6;

export function compileExpression(node: Tree.Expression, compiler: Compiler): Evaluate {
  if (!isLink(node)) return compileOperand(node, compiler);
  const links: Link[] = [];
  let first: Tree.Expression = node;
  for (; isLink(first); first = leftOf(first)) links.push(first);
  const start = compileOperand(first, compiler);
  if (links.length <= SHORT_CHAIN) return links.reduceRight((left, link) => compileLink(link, left, compiler), start);
  // Chains can be thousands long, so they are compiled and run in a loop.
  const steps = [start, ...links.reverse().map((link) => compileLink(link, (frame) => frame.chained, compiler))];
  return (frame) => {
    for (const step of steps) frame.chained = step(frame);
    return frame.chained;
  };
}

function leftOf(node: Link): Tree.Expression {
  if (node.kind === "Call") return node.callee;
  return node.kind === "Binary" ? node.left : node.object;
}

function constant(value: Value): Evaluate {
  return () => value;
}

/** @param left Gives the value of all that stands to its left. It must be called first. */
function compileLink(node: Link, left: Evaluate, compiler: Compiler): Evaluate {
  switch (node.kind) {
    case "Call":
      return compileCall(node, left, compiler);
    case "Dot":
      return member(left, compiler.bytesOf(node.member), compiler.site(node));
    case "Index":
      return item(left, compiler.expression(node.index), compiler.site(node));
    case "Slice":
      return compileSlice(node, left, compiler);
    case "Binary":
      return binary(node.operator, left, compiler.expression(node.right), compiler.site(node));
  }
}

function member(object: Evaluate, name: string, site: Site): Evaluate {
  return (frame) => readMember(object(frame), name, site, frame);
}

function item(object: Evaluate, index: Evaluate, site: Site): Evaluate {
  return (frame) => readIndex(object(frame), index(frame), site, frame);
}

function compileSlice(node: Tree.Slice, left: Evaluate, compiler: Compiler): Evaluate {
  const site = compiler.site(node);
  const bounds = node.bounds.map((bound) => bound && compiler.expression(bound));
  return (frame) => {
    const object = left(frame);
    const values = bounds.map((bound) => bound?.(frame));
    try {
      return getSlice(object, values, frame.thread.budget);
    } catch (error) {
      return frame.recover(error, site, contentsOfAll([object]));
    }
  };
}

function binary(operator: string, left: Evaluate, right: Evaluate, site: Site): Evaluate {
  if (operator !== "and" && operator !== "or")
    return (frame) => applyOperator(operator, left(frame), right(frame), site, frame);
  const isOr = operator === "or";
  return (frame) => {
    const first = left(frame);
    const truth = decide(first, site, frame);
    if (typeof truth === "boolean") return truth === isOr ? first : right(frame);
    return frame.thread.escape([first, frame.conditionally(truth, right)], truth);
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
      const truth: boolean | Doubt = doubt ? frame.conditionally(doubt, condition) : condition(frame);
      if (truth === false) continue;
      doubt ??= truth === true ? undefined : truth;
      if (!doubt) return value(frame);
      possible.push(frame.conditionally(doubt, value));
      if (truth === true) break;
    }
    return thread.escape(possible, doubt ?? thread.condition);
  };
}
