import type { Block, Call, Def, Expression, Lambda, Node, Span } from "../../syntax/tree.js";
import { walk } from "../../syntax/walk.js";
import type { Doubt } from "../errors.js";
import type { Site } from "../trace.js";
import { truthOf } from "../values/compare.js";
import type { Value } from "../values/value.js";
import type { Evaluate, Execute, Frame } from "./frame.js";
import type { Layout, Owner } from "./layout.js";

/**
 * Turns the syntax of one function, or of a module's top level, into closures. The grammar is recursive, so the parts
 * of the compiler reach each other through this.
 */
export interface Compiler {
  readonly layout: Layout;
  readonly owner: Owner;
  site(span: Span, call?: Call): Site;
  /** A name as a string of Starlark. Equal names get the same copy, which makes it quick to look them up. */
  readonly bytesOf: (name: string) => string;
  expression(node: Expression): Evaluate;
  block(block: Block): Execute;
  inside(owner: Def | Lambda): Compiler;
}

/** Evaluates some parts into a new array. Most lists of arguments are short, and those need no loop. */
export function inTurn(parts: readonly Evaluate[]): (frame: Frame) => Value[] {
  const [first, second, third] = parts;
  if (!first) return () => [];
  if (!second) return (frame) => [first(frame)];
  if (!third) return (frame) => [first(frame), second(frame)];
  return (frame) => parts.map((part) => part(frame));
}

/** The steps that running some nodes once costs. */
export function costOf(nodes: readonly Node[]): number {
  let cost = 0;
  walk(nodes, () => cost++);
  return cost;
}

/** Whether a value counts as true, or why that is unknown. What depends on it then goes unchecked. */
export function decide(value: Value, site: Site, frame: Frame): boolean | Doubt {
  const truth = truthOf(value);
  if (typeof truth === "boolean") return truth;
  frame.thread.noteGap(truth.doubt, frame.traceAt(site));
  return truth.doubt;
}

export function compileCondition(node: Expression, compiler: Compiler): (frame: Frame) => boolean | Doubt {
  const value = compiler.expression(node);
  const site = compiler.site(node);
  return (frame) => decide(value(frame), site, frame);
}
