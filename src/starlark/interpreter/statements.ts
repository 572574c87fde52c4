import { localName } from "../../syntax/shapes.js";
import { stringValue } from "../../syntax/strings.js";
import type { Block, Expression, If, Load, Statement } from "../../syntax/tree.js";
import { blocksOf } from "../../syntax/walk.js";
import { AFTER_MISTAKE, type Doubt } from "../errors.js";
import { NONE } from "../values/make.js";
import { compileAugmented, compileTarget } from "./assignment.js";
import { compileCondition, type Compiler, costOf } from "./compiler.js";
import type { Evaluate, Execute } from "./frame.js";
import { compileFunction } from "./functions.js";
import { compileLoop } from "./loops.js";

export function compileBlock({ statements }: Block, compiler: Compiler): Execute {
  const compiled = statements.map((statement) => compileStatement(statement, compiler));
  const cost = costOf(statements.filter((statement) => blocksOf(statement).length === 0)) + statements.length;
  return (frame) => {
    frame.thread.budget.spend(cost);
    for (let index = 0; index < compiled.length; index++) {
      const signal = compiled[index]?.(frame) ?? "next";
      if (signal !== "next") return signal;
    }
    return "next";
  };
}

function compileStatement(node: Statement, compiler: Compiler): Execute {
  switch (node.kind) {
    case "ExpressionStatement": {
      const value = compiler.expression(node.expression);
      return (frame) => {
        value(frame);
        return "next";
      };
    }
    case "Assignment":
      return node.operator === "="
        ? assigning(node.target, compiler.expression(node.value), compiler)
        : compileAugmented(node, compiler);
    case "Def":
      return assigning(node.name, compileFunction(node, compiler), compiler);
    case "Return": {
      const value = node.value && compiler.expression(node.value);
      return (frame) => {
        frame.result = value?.(frame) ?? NONE;
        return "return";
      };
    }
    case "KeywordStatement": {
      const signal = node.keyword === "pass" ? "next" : node.keyword;
      return () => signal;
    }
    case "If":
      return compileIf(node, compiler);
    case "For":
      return compileLoop(node, compiler.block(node.body), 3, compiler);
    case "Load":
      return compileLoad(node, compiler);
  }
}

function assigning(target: Expression, value: Evaluate, compiler: Compiler): Execute {
  if (target.kind === "Name") {
    const { slot } = compiler.layout.assignedAt(target);
    return (frame) => {
      // Under an unknown condition the frame gets new slots, so the value comes first.
      const result = value(frame);
      frame.slots[slot] = result;
      return "next";
    };
  }
  const assign = compileTarget(target, compiler);
  return (frame) => {
    assign(value(frame), frame);
    return "next";
  };
}

const NO_PATHS: readonly Execute[] = [];

function compileIf({ branches }: If, compiler: Compiler): Execute {
  const compiled = branches.map(({ condition, body }) => ({
    condition: condition ? compileCondition(condition, compiler) : (): boolean => true,
    cost: costOf(condition ? [condition] : []),
    body: compiler.block(body),
  }));
  const [only, second] = compiled;
  if (only && !second) {
    const { condition, cost, body } = only;
    return (frame) => {
      frame.thread.budget.spend(cost);
      const truth = condition(frame);
      if (typeof truth === "boolean") return truth ? body(frame) : "next";
      frame.thread.budget.spend(1);
      return frame.branch(truth, [body, () => "next"]);
    };
  }
  return (frame) => {
    const { thread } = frame;
    let doubt: Doubt | undefined;
    let possible: readonly Execute[] = NO_PATHS;
    for (const { condition, cost, body } of compiled) {
      thread.budget.spend(cost);
      const truth: boolean | Doubt = doubt ? frame.conditionally(doubt, condition) : condition(frame);
      if (truth === true) return doubt ? frame.branch(doubt, [...possible, body]) : body(frame);
      if (truth === false) continue;
      doubt ??= truth;
      possible = [...possible, body];
      thread.budget.spend(possible.length);
    }
    return doubt ? frame.branch(doubt, [...possible, () => "next"]) : "next";
  };
}

function compileLoad(node: Load, compiler: Compiler): Execute {
  const { layout } = compiler;
  const reference = stringValue(node.module);
  const site = compiler.site(node.module);
  const items = node.items.map((item) => ({
    symbol: stringValue(item.symbol),
    at: compiler.site(item.symbol),
    slot: layout.variableOf(layout.scopes.around(node).bindings.get(localName(item))).slot,
  }));
  return (frame) => {
    const { thread } = frame;
    const caller = thread.trace;
    thread.trace = { site, caller };
    // A load in a block has a check of its own.
    const exported = compiler.owner || thread.uncertainty > 0 ? undefined : thread.host.load(reference);
    for (const { symbol, at, slot } of items) frame.slots[slot] = exported?.(symbol, at) ?? AFTER_MISTAKE.code;
    thread.trace = caller;
    return "next";
  };
}
