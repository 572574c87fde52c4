// What the checks of a whole project have in common.

import type { MistakeDetails, RelatedSite } from "../../starlark/errors.js";
import { placeOf } from "../../starlark/trace.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";

export function reportInconsistent(
  graph: ClosedGraph,
  node: DeclaredNode,
  message: string,
  details: MistakeDetails = {},
): void {
  graph.thread.report(message, node.declaration.trace, { category: "inconsistent-declarations", ...details });
}

export function declaredAt({ declaration }: DeclaredNode, message: string): RelatedSite {
  return { site: placeOf(declaration.trace), message };
}

export function lacks(node: DeclaredNode, prop: string): boolean {
  return node.prop(prop).type === "NoneType";
}

export function projectIn(graph: ClosedGraph): DeclaredNode | undefined {
  return graph.ofKind(KINDS.PROJECT)[0];
}
