// Compiles expressions into closures. An operation that fails is reported, and gives an unknown value.
import { literalValue } from "../../syntax/literals.js";
import type { Binding } from "../../syntax/scopes.js";
import { interned } from "../../base/interned.js";
import { utf8Bytes } from "../../base/order.js";
import { isBytes, stringBytes } from "../../syntax/strings.js";
import type { Comprehension, Conditional, Dict, Expression, Name } from "../../syntax/tree.js";
import { findMember, missingMember } from "../builtins/members.js";
import { UNIVERSE } from "../builtins/universe.js";
import { ProgramError } from "../errors.js";
import { binaryOperation, unaryOperation } from "../values/arithmetic.js";
import { hashKeyOf, truthOf } from "../values/compare.js";
import { contentsOf, putEntry } from "../values/containers.js";
import { getIndex, getSlice } from "../values/indexing.js";
import { dict, list, tuple, UNKNOWN } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { Entry, HashKey, Site, Value } from "../values/value.js";
import { compileCall } from "./calls.js";
import type { Evaluate, Execute, Frame } from "./frame.js";
import { compileFunction } from "./functions.js";
import { type Context, costOf, traceAt } from "./layout.js";
import { compileLoop } from "./statements.js";

/** One link of a chain such as `a.b(c)[d] + e`, which gets the value of all that stands to its left. */
export type ChainLink = (left: Value, frame: Frame) => Value;

export function compileExpression(node: Expression, context: Context): Evaluate {
  // Chains can be thousands long, so they are compiled and run in a loop.
  const links: ChainLink[] = [];
  let first = node;
  for (let left = leftOf(first); left; left = leftOf((first = left))) links.push(compileLink(first, context));
  const start = compileOperand(first, context);
  const [only] = links.reverse();
  if (!only) return start;
  if (links.length === 1) return (frame) => only(start(frame), frame);
  return (frame) => {
    let value = start(frame);
    for (const link of links) value = link(value, frame);
    return value;
  };
}

function leftOf(node: Expression): Expression | undefined {
  if (node.kind === "Dot" || node.kind === "Index" || node.kind === "Slice") return node.object;
  return node.kind === "Call" ? node.callee : node.kind === "Binary" ? node.left : undefined;
}

function compileLink(node: Expression, context: Context): ChainLink {
  if (node.kind === "Call") return compileCall(node, context);
  const site = context.site(node);
  if (node.kind === "Dot") {
    const name = interned(utf8Bytes(node.member));
    return (object, frame) => getMember(object, name, site, frame);
  }
  if (node.kind === "Index") {
    const index = compileExpression(node.index, context);
    return (object, frame) => readIndex(object, index(frame), site, frame);
  }
  if (node.kind === "Slice") {
    const bounds = node.bounds.map((bound) => bound && compileExpression(bound, context));
    return (object, frame) => {
      const values = bounds.map((bound) => bound?.(frame));
      return attempt(() => getSlice(object, values), site, frame, [object]);
    };
  }
  if (node.kind !== "Binary") throw new Error(`a ${node.kind} is no link of a chain`);
  const [{ operator }, right] = [node, compileExpression(node.right, context)];
  if (operator !== "and" && operator !== "or")
    return (left, frame) => applyOperator(operator, left, right(frame), site, frame);
  return (left, frame) => {
    const truth = truthOf(left);
    if (truth === undefined) return frame.thread.escape([left, frame.thread.perhaps(() => right(frame))]);
    return truth === (operator === "or") ? left : right(frame);
  };
}

/** @param sources The values from whose contents the result would have come. */
export function attempt(operation: () => Value, site: Site, frame: Frame, sources: readonly Value[]): Value {
  try {
    return operation();
  } catch (error) {
    return recoverAt(error, site, frame, sources);
  }
}

function recoverAt(error: unknown, site: Site, frame: Frame, sources: readonly Value[]): Value {
  const shared = sources.flatMap((each) => (each.type === "unknown" ? each : contentsOf(each)));
  return frame.thread.recover(error, traceAt(site, frame), shared);
}

export function getMember(object: Value, name: string, site: Site, frame: Frame): Value {
  if (object.type === "unknown") return object;
  try {
    return findMember(object, name) ?? missingMember(object, name);
  } catch (error) {
    // The call that usually follows was meant to use the object, and perhaps to change it.
    return frame.thread.recover(error, traceAt(site, frame), [object]);
  }
}

export function readIndex(object: Value, index: Value, site: Site, frame: Frame): Value {
  try {
    return getIndex(object, index);
  } catch (error) {
    return recoverAt(error, site, frame, [object]);
  }
}

export function applyOperator(operator: string, left: Value, right: Value, site: Site, frame: Frame): Value {
  try {
    return binaryOperation(operator, left, right);
  } catch (error) {
    return recoverAt(error, site, frame, ["+", "*", "|", "&", "^", "-"].includes(operator) ? [left, right] : []);
  }
}

function compileOperand(node: Expression, context: Context): Evaluate {
  const site = context.site(node);
  const literal = literalAt(node, site, context);
  if (literal) return () => literal;
  switch (node.kind) {
    case "Name":
      return compileName(node, context.layout.scopes.bindingOf(node), context);
    case "Parenthesized":
      return compileExpression(node.inner, context);
    case "List":
    case "Tuple": {
      const [elements, make] = [
        node.elements.map((each) => compileExpression(each, context)),
        node.kind === "List" ? list : tuple,
      ];
      return (frame) =>
        make(
          elements.map((element) => element(frame)),
          site,
        );
    }
    case "Dict":
      return compileDict(node, context);
    case "Comprehension":
      return compileComprehension(node, context);
    case "Unary": {
      const operand = compileExpression(node.operand, context);
      return (frame) => {
        const value = operand(frame);
        return attempt(() => unaryOperation(node.operator, value), site, frame, []);
      };
    }
    case "Conditional":
      return compileConditional(node, context);
    case "Lambda":
      return compileFunction(node, context);
    default: {
      // lucicfg's formatter accepts `{a, b}`, but its interpreter does not.
      const error = new ProgramError("Starlark has no `{a, b}` for a set. Write `set([a, b])`.");
      return (frame) => frame.thread.recover(error, traceAt(site, frame), []);
    }
  }
}

function literalAt(node: Expression, origin: Site, { layout }: Context): Value | undefined {
  if (node.kind === "String") return { type: isBytes(node) ? "bytes" : "string", value: stringBytes(node), origin };
  if (node.kind === "Name" && (node.name === "True" || node.name === "False") && !layout.scopes.bindingOf(node))
    return { type: "bool", value: node.name === "True", origin };
  const value = node.kind === "Number" || node.kind === "Unary" ? literalValue(node)?.value : undefined;
  if (typeof value === "bigint") return { type: "int", value, origin };
  return typeof value === "number" ? { type: "float", value, origin } : undefined;
}

export function compileName(node: Name, binding: Binding | undefined, context: Context): Evaluate {
  const { name } = node;
  const variable = context.layout.variableOf(binding);
  const failing =
    (message: string, category?: string): Evaluate =>
    (frame) =>
      frame.thread.recover(new ProgramError(message, undefined, category), traceAt(context.site(node), frame), []);
  if (!variable) {
    const [builtin, missing] = [UNIVERSE.get(name), failing(`\`${name}\` is not defined.`, "undefined-name")];
    return builtin ? () => builtin : (frame) => frame.thread.host.predeclared(name) ?? missing(frame);
  }
  const read = context.layout.reader(variable, context.owner);
  const unassigned = failing(
    `\`${name}\` is used before it has a value. Assign it earlier${variable.owner ? ", on every path" : ""}.`,
  );
  return (frame) => read(frame) ?? unassigned(frame);
}

function compileDict(node: Dict, context: Context): Evaluate {
  const site = context.site(node);
  const entries = node.entries.map(
    ({ key, value }) => [compileExpression(key, context), compileExpression(value, context)] as const,
  );
  return (frame) => {
    const pairs = entries.map(([key, value]) => ({ key: key(frame), value: value(frame) }));
    try {
      const table = new Map<HashKey, Entry>();
      for (const pair of pairs) {
        const size = table.size;
        if (table.set(hashKeyOf(pair.key), pair).size === size)
          throw new ProgramError(
            `This dict has ${describeValue(pair.key)} as a key twice. Remove one of the entries.`,
            pair.key,
            "duplicate-dict-key",
          );
      }
      return dict(table, site);
    } catch (error) {
      return frame.thread.recover(
        error,
        traceAt(site, frame),
        pairs.flatMap(({ key, value }) => [key, value]),
      );
    }
  };
}

function compileConditional(node: Conditional, context: Context): Evaluate {
  const choices: (readonly [Evaluate, Evaluate])[] = [];
  let last: Expression = node;
  for (; last.kind === "Conditional"; last = last.otherwise)
    choices.push([compileExpression(last.condition, context), compileExpression(last.value, context)]);
  const otherwise = compileExpression(last, context);
  return (frame) => {
    const { thread } = frame;
    const possible: Value[] = [];
    const run = (code: Evaluate): Value => (possible.length > 0 ? thread.perhaps(() => code(frame)) : code(frame));
    let chosen = otherwise;
    for (const [condition, value] of choices) {
      const truth = truthOf(run(condition));
      if (truth === undefined) possible.push(thread.perhaps(() => value(frame)));
      if (!truth) continue;
      chosen = value;
      break;
    }
    return possible.length > 0 ? thread.escape([...possible, run(chosen)]) : chosen(frame);
  };
}

function compileComprehension(node: Comprehension, context: Context): Evaluate {
  const { body } = node;
  const site = context.site(node);
  const parts = (body.kind === "DictEntry" ? [body.key, body.value] : [body]).map((each) =>
    compileExpression(each, context),
  );
  // A function can run again while its own comprehension is under way only through recursion, which is refused.
  const outputs: { values: Value[]; uncertainty: number; isKnown: boolean }[] = [];
  const emit: Execute = (frame) => {
    const values = parts.map((part) => part(frame));
    const output = outputs.at(-1);
    output?.values.push(...values);
    if (output) output.isKnown &&= frame.thread.uncertainty === output.uncertainty;
    return "next";
  };
  const run = node.clauses.reduceRight((inner: Execute, clause): Execute => {
    if (clause.kind === "ForClause")
      return compileLoop(clause, inner, costOf([body, ...node.clauses.slice(1)]), context);
    const condition = compileExpression(clause.condition, context);
    return (frame) => {
      const truth = truthOf(condition(frame));
      return truth === undefined ? frame.thread.perhaps(() => inner(frame)) : truth ? inner(frame) : "next";
    };
  }, emit);
  return (frame) => {
    const output = { values: new Array<Value>(), uncertainty: frame.thread.uncertainty, isKnown: true };
    outputs.push(output);
    try {
      run(frame);
    } finally {
      outputs.pop();
    }
    const { values, isKnown } = output;
    if (!isKnown) return frame.thread.escape(values);
    if (body.kind !== "DictEntry") return list(values);
    return attempt(() => dictOfPairs(values), site, frame, [tuple(values)]);
  };
}

function dictOfPairs(values: readonly Value[]): Value {
  const result = dict();
  for (let index = 0; index < values.length; index += 2)
    putEntry(result, values[index] ?? UNKNOWN, values[index + 1] ?? UNKNOWN);
  return result;
}
