// `@stdlib//internal/graph.star`: the functions with which generators read the graph.

import { listed } from "../../base/wording.js";
import type { Budget } from "../../starlark/budget.js";
import { type Definition, type Definitions, given } from "../../starlark/builtins/define.js";
import { ProgramError } from "../../starlark/errors.js";
import { isCallable } from "../../starlark/interpreter/thread.js";
import { isTrue } from "../../starlark/values/compare.js";
import { asString, wrongType } from "../../starlark/values/describe.js";
import { itemAt } from "../../starlark/values/indexing.js";
import { elementsOf } from "../../starlark/values/iterate.js";
import { list } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import type { ClosedGraph, Direction } from "../graph/closed-graph.js";
import { type DeclaredNode, GraphNode, isDeclared, Key, sortedByKey } from "../graph/node.js";
import type { Script } from "../script.js";
import type { InternalModule } from "./module.js";

/** @throws ProgramError */
export function closedGraphOf({ closedGraph }: Script): ClosedGraph {
  if (!closedGraph) throw new ProgramError("The graph can be read only in a generator, when it is complete.");
  return closedGraph;
}

function nodeOfKey(value: Value): GraphNode {
  if (!(value instanceof Key)) throw wrongType(value, "What is looked up in the graph", "a key");
  if (value.doubt) throw value.doubt;
  return value.node;
}

/** @throws ProgramError, Doubt */
export function asNode(value: Value, subject: string): DeclaredNode {
  if (value instanceof GraphNode && isDeclared(value)) return value;
  throw wrongType(value, subject, "a node of the graph");
}

function choiceOf(value: Value, subject: string, ...allowed: string[]): string {
  const chosen = given(value) ? asString(value, subject) : itemAt(allowed, 0);
  if (!allowed.includes(chosen))
    throw new ProgramError(`${subject} must be ${listed(allowed, "or")}.`, { culprit: value });
  return chosen;
}

function orderIn(value: Value): string {
  return choiceOf(value, "`order_by`", "key", "~key", "def", "~def");
}

/** @param nodes In the order of definition. */
function inOrder(nodes: DeclaredNode[], order: string, budget: Budget): DeclaredNode[] {
  const sorted = order.endsWith("key") ? sortedByKey(nodes, budget) : nodes;
  return order.startsWith("~") ? sorted.reverse() : sorted;
}

function relatives(direction: Direction, takes: string): Definition<InternalModule> {
  return {
    takes: `${takes}, kind?, order_by?`,
    about: `Lists the ${direction} of a node, or those of one kind.`,
    run({ self, budget }, key, wanted, orderBy) {
      const graph = closedGraphOf(self.script);
      const order = orderIn(orderBy);
      const kind = isTrue(wanted) ? (wanted.type === "string" ? wanted.value : "\0") : undefined;
      return list(inOrder(graph.allRelativesOf(nodeOfKey(key), direction, kind), order, budget));
    },
  };
}

/** The children of a node that the visitor, if there is one, wants to have visited. */
function childrenToVisit(node: DeclaredNode, visitor: Value, order: string, graph: ClosedGraph): DeclaredNode[] {
  const { thread } = graph;
  const children = inOrder(graph.allRelativesOf(node, "children"), order, thread.budget);
  if (visitor.type === "NoneType") return children;
  const chosen = thread.call(visitor, { positional: [node, list([...children])], keywords: [] });
  if (chosen.type !== "list") throw wrongType(chosen, "The result of the visitor", "a list of nodes");
  const offered = new Set(children);
  thread.budget.spend(2 * chosen.elements.length);
  return chosen.elements.map((each) => {
    const child = asNode(each, "Each item that the visitor returns");
    if (!offered.has(child))
      throw new ProgramError(`The visitor returns ${child.title}, which is no child of ${node.title}.`);
    return child;
  });
}

function breadthFirst(root: DeclaredNode, childrenOf: (node: DeclaredNode) => DeclaredNode[]): DeclaredNode[] {
  const found = new Set([root]);
  for (const node of found) for (const child of childrenOf(node)) found.add(child);
  return [...found];
}

/** Each node comes after its children. A chain of nodes can be long, so this does not recurse. */
function depthFirst(root: DeclaredNode, childrenOf: (node: DeclaredNode) => DeclaredNode[]): DeclaredNode[] {
  const finished: DeclaredNode[] = [];
  const seen = new Set([root]);
  const open = [{ node: root, pending: childrenOf(root).reverse() }];
  for (let top = open.at(-1); top; top = open.at(-1)) {
    const next = top.pending.pop();
    if (!next) {
      finished.push(top.node);
      open.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      open.push({ node: next, pending: childrenOf(next).reverse() });
    }
  }
  return finished;
}

export const QUERIES: Definitions<InternalModule> = {
  node: {
    takes: "key",
    about: "Gives the node of a key, or `None`.",
    run: ({ self }, key) => closedGraphOf(self.script).nodeAt(nodeOfKey(key)),
  },
  children: relatives("children", "parent"),
  parents: relatives("parents", "child"),
  descendants: {
    takes: "root, visitor?, order_by?, topology?",
    about: "Lists a node and all that can be reached from it. A visitor chooses the children that are followed.",
    run({ self }, key, visitor, orderBy, topology) {
      const graph = closedGraphOf(self.script);
      const order = orderIn(orderBy);
      const search = choiceOf(topology, "`topology`", "breadth", "depth") === "depth" ? depthFirst : breadthFirst;
      if (visitor.type !== "NoneType" && !isCallable(visitor)) throw wrongType(visitor, "`visitor`", "a function");
      const root = graph.nodeAt(nodeOfKey(key));
      return list(root ? search(root, (node) => childrenToVisit(node, visitor, order, graph)) : []);
    },
  },
  sorted_nodes: {
    takes: "nodes, order_by?",
    about: "Lists some nodes in order.",
    run({ budget }, items, orderBy) {
      const order = orderIn(orderBy);
      const nodes = elementsOf(items, budget).map((each) => asNode(each, "Each item of `nodes`"));
      budget.spend(8 * nodes.length);
      return list(
        inOrder(
          nodes.sort((a, b) => a.declaration.index - b.declaration.index),
          order,
          budget,
        ),
      );
    },
  },
};
