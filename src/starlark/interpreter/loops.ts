// `for` statements and comprehensions.
import type { Comprehension, For, ForClause } from "../../syntax/tree.js";
import type { Doubt } from "../errors.js";
import { Dict, isCollection, unwrapped } from "../values/collections.js";
import { putEntry } from "../values/hash.js";
import { itemAt } from "../values/indexing.js";
import { iterate } from "../values/iterate.js";
import { list } from "../values/make.js";
import type { Value } from "../values/value.js";
import { compileTarget } from "./assignment.js";
import { compileCondition, type Compiler, costOf } from "./compiler.js";
import type { Evaluate, Execute, Frame, Signal } from "./frame.js";
import { contentsOfAll } from "./operations.js";

/** @param cost What each iteration costs besides what the body pays itself. */
export function compileLoop(node: For | ForClause, body: Execute, cost: number, compiler: Compiler): Execute {
  const iterable = compiler.expression(node.iterable);
  const assign = compileTarget(node.target, compiler);
  const site = compiler.site(node.iterable);
  const setUpCost = 2 + costOf([node.iterable]);
  const runWith = (item: Value, frame: Frame): Signal => {
    frame.thread.budget.spend(cost);
    assign(item, frame);
    return body(frame);
  };
  return (frame) => {
    frame.thread.budget.spend(setUpCost);
    const value = unwrapped(iterable(frame));
    let items: Iterable<Value>;
    try {
      items = iterate(value, frame.thread.budget);
    } catch (error) {
      const item = frame.recover(error, site, contentsOfAll([value]));
      frame.thread.noteGap(item.doubt, frame.traceAt(site));
      return frame.repeat(item.doubt, () => runWith(item, frame));
    }
    const firstExit = frame.exitCount;
    const collection = isCollection(value) ? value : undefined;
    let signal: Signal = "next";
    if (collection) collection.loops++;
    try {
      for (const item of items) {
        signal = frame.join("continue", runWith(item, frame), firstExit);
        if (signal !== "next") break;
      }
    } finally {
      if (collection) collection.loops--;
    }
    return frame.join("break", signal, firstExit);
  };
}

/** What a comprehension has produced so far. */
interface Output {
  /** For a dict, keys and values take turns. */
  readonly values: Value[];
  readonly uncertainty: number;
  /** Set if some of the values may not be produced in truth. */
  doubt: Doubt | undefined;
}

export function compileComprehension(node: Comprehension, compiler: Compiler): Evaluate {
  const { body } = node;
  const site = compiler.site(node);
  const parts = (body.kind === "DictEntry" ? [body.key, body.value] : [body]).map((each) => compiler.expression(each));
  // One for each run of this comprehension that is in progress. There can be several, through `exec`.
  const outputs: Output[] = [];
  const emit: Execute = (frame) => {
    const output = itemAt(outputs, outputs.length - 1);
    for (const part of parts) output.values.push(part(frame));
    if (frame.thread.uncertainty !== output.uncertainty) output.doubt = frame.thread.condition;
    return "next";
  };
  const cost = 2 + costOf([body, ...node.clauses.slice(1)]);
  const run = node.clauses.reduceRight((inner: Execute, clause): Execute => {
    if (clause.kind === "ForClause") return compileLoop(clause, inner, cost, compiler);
    const condition = compileCondition(clause.condition, compiler);
    return (frame) => {
      const truth = condition(frame);
      if (typeof truth !== "boolean") return frame.conditionally(truth, inner);
      return truth ? inner(frame) : "next";
    };
  }, emit);
  return (frame) => {
    const { thread } = frame;
    const output: Output = { values: [], uncertainty: thread.uncertainty, doubt: undefined };
    outputs.push(output);
    try {
      run(frame);
    } finally {
      outputs.pop();
    }
    const { values, doubt } = output;
    if (doubt) return thread.escape(values, doubt);
    if (body.kind !== "DictEntry") return list(values);
    try {
      const table = new Dict();
      for (let at = 0; at < values.length; at += 2)
        putEntry(table, itemAt(values, at), itemAt(values, at + 1), thread.budget);
      return table;
    } catch (error) {
      return frame.recover(error, site, values);
    }
  };
}
