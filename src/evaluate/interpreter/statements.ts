// Compiles statements into closures.
import { localName } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Block, For, ForClause, If, Load, Module, Statement } from "../../syntax/tree.js";
import { blocksOf } from "../../syntax/walk.js";
import { spend } from "../budget.js";
import { truthOf } from "../values/compare.js";
import { elementsOf, freeze, isContainer, isIterable, iterate } from "../values/containers.js";
import { NONE_VALUE, TRUE, tuple, UNKNOWN } from "../values/make.js";
import type { ModuleText, Value } from "../values/value.js";
import { type Assign, compileAugmented, compileTarget } from "./assignment.js";
import { attempt, compileExpression } from "./expressions.js";
import { type Evaluate, type Execute, Frame, type Signal, type Slots } from "./frame.js";
import { compileFunction } from "./functions.js";
import { Context, costOf, Layout } from "./layout.js";
import type { Thread } from "./thread.js";

export function compileBlock({ statements }: Pick<Block, "statements">, context: Context): Execute {
  const compiled = statements.map((statement) => compileStatement(statement, context));
  const cost = costOf(statements.filter((statement) => blocksOf(statement).length === 0)) + statements.length;
  return (frame) => {
    spend(cost);
    for (const statement of compiled) {
      const signal = statement(frame);
      if (signal !== "next") return signal;
    }
    return "next";
  };
}

function compileStatement(node: Statement, context: Context): Execute {
  switch (node.kind) {
    case "ExpressionStatement":
      return evaluating(compileExpression(node.expression, context), () => undefined);
    case "Assignment":
      return node.operator === "="
        ? evaluating(compileExpression(node.value, context), compileTarget(node.target, context))
        : compileAugmented(node, context);
    case "Def":
      return evaluating(compileFunction(node, context), compileTarget(node.name, context));
    case "Return": {
      const value = node.value && compileExpression(node.value, context);
      return (frame) => {
        frame.result = value?.(frame) ?? NONE_VALUE;
        return "return";
      };
    }
    case "KeywordStatement": {
      const signal = node.keyword === "pass" ? "next" : node.keyword;
      return () => signal;
    }
    case "If":
      return compileIf(node, context);
    case "For":
      return compileLoop(node, compileBlock(node.body, context), 1, context);
    case "Load":
      return compileLoad(node, context);
  }
}

function evaluating(value: Evaluate, use: Assign): Execute {
  return (frame) => {
    use(value(frame), frame);
    return "next";
  };
}

function compileIf({ branches }: If, context: Context): Execute {
  const compiled = branches.map(({ condition, body }) => ({
    condition: condition ? compileExpression(condition, context) : (): Value => TRUE,
    cost: costOf(condition ? [condition] : []),
    body: compileBlock(body, context),
  }));
  return (frame) => {
    let possible: Execute[] | undefined;
    for (const { condition, cost, body } of compiled) {
      spend(cost);
      const truth = truthOf(possible ? frame.thread.perhaps(() => condition(frame)) : condition(frame));
      if (truth) return possible ? frame.branch([...possible, body]) : body(frame);
      if (truth === undefined) (possible ??= []).push(body);
    }
    return possible ? frame.branch([...possible, () => "next"]) : "next";
  };
}

/** @param cost What each iteration costs besides what the body pays itself. */
export function compileLoop(node: For | ForClause, body: Execute, cost: number, context: Context): Execute {
  const [iterable, assign] = [compileExpression(node.iterable, context), compileTarget(node.target, context)];
  const [site, setUpCost] = [context.site(node.iterable), costOf([node.iterable])];
  const runWith = (item: Value, frame: Frame): Signal => {
    spend(cost);
    assign(item, frame);
    return body(frame);
  };
  return (frame) => {
    spend(setUpCost);
    const value = iterable(frame);
    if (!isIterable(value)) {
      const item = value.type === "unknown" ? value : attempt(() => tuple(elementsOf(value)), site, frame, []);
      return frame.repeat(() => runWith(item, frame));
    }
    const [firstExit, container] = [frame.exitCount, isContainer(value) ? value : undefined];
    let signal: Signal = "next";
    if (container) container.loops++;
    try {
      for (const item of iterate(value)) {
        signal = frame.join("continue", runWith(item, frame), firstExit);
        if (signal !== "next") break;
      }
    } finally {
      if (container) container.loops--;
    }
    return frame.join("break", signal, firstExit);
  };
}

function compileLoad(node: Load, context: Context): Execute {
  const [reference, site] = [stringValue(node.module), context.site(node.module)];
  const items = node.items.map((item) => ({
    symbol: stringValue(item.symbol),
    variable: context.layout.variableOf(context.layout.scopes.around(node).bindings.get(localName(item))),
  }));
  return (frame) => {
    const { thread } = frame;
    const caller = thread.trace;
    thread.trace = { site, caller };
    const exports = context.owner || thread.uncertainty > 0 ? UNKNOWN : thread.host.load(reference);
    thread.trace = caller;
    // A symbol that is missing or private has a check of its own.
    for (const { symbol, variable } of items)
      if (variable) frame.slots[variable.slot] = "type" in exports ? exports : (exports.get(symbol) ?? UNKNOWN);
    return "next";
  };
}

const compiledModules = new WeakMap<
  Module,
  { readonly text: ModuleText; readonly layout: Layout; readonly body: Execute }
>();

/** Runs the top level of a file, and returns its frozen globals. */
export function runModule(thread: Thread, text: ModuleText, module: Module): Map<string, Value> {
  let compiled = compiledModules.get(module);
  if (compiled?.text.file !== text.file) {
    const layout = new Layout(module);
    compiled = { text, layout, body: compileBlock(module.body, new Context(text, layout, undefined)) };
    compiledModules.set(module, compiled);
  }
  const { layout, body } = compiled;
  const frame = new Frame(thread, emptySlots(layout.sizeOf(undefined)), undefined);
  const uncertainty = thread.uncertainty;
  const signal = thread.nested(() => body(frame));
  // Only a misplaced `return`, `break` or `continue` ends a module early, and that has a check of its own.
  if (signal !== "next" || thread.uncertainty !== uncertainty) thread.runUnknownCode([]);
  thread.uncertainty = uncertainty;
  frame.hasEnded = true;
  const globals = new Map<string, Value>();
  for (const binding of layout.scopes.file.bindings.values()) {
    const isExported = binding.sites.some(({ owner }) => owner.kind !== "Load");
    if (isExported) globals.set(binding.name, frame.slots[layout.variableOf(binding)?.slot ?? -1] ?? UNKNOWN);
  }
  freeze([...globals.values()]);
  return globals;
}

export function emptySlots(size: number): Slots {
  return new Array<Value | undefined>(size).fill(undefined);
}
