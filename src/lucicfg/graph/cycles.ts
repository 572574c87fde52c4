import { quoted } from "../../base/wording.js";
import { textOf } from "../../starlark/values/make.js";
import type { ClosedGraph } from "./closed-graph.js";
import { atName } from "./dangling.js";
import { KINDS, nounOf } from "./kinds.js";
import type { Edge, GraphNode } from "./node.js";

const MAX_CYCLES = 10;
const MAX_NAMES = 8;

const WORDS: ReadonlyMap<string, string> = new Map([
  [KINDS.BUILDER, "builders trigger each other"],
  [KINDS.REALM, "realms extend each other"],
  [KINDS.CUSTOM_ROLE, "roles extend each other"],
]);

/** Reports each cycle at the edge that closes it. */
export function reportCycles(graph: ClosedGraph): void {
  let edges = withoutAcyclicStart(graph.edges);
  for (let count = 0; edges.length > 0 && count < MAX_CYCLES; count++) {
    const cycle = someCycleIn(edges);
    const closing = cycle.reduce((a, b) => (b.index > a.index ? b : a));
    const details = closing.madeBy === "project" ? atName(closing.child, closing) : {};
    graph.thread.report(describe(cycle), closing.trace, { ...details, category: "inconsistent-declarations" });
    const inCycle = new Set(cycle.map(({ parent }) => parent.node));
    edges = withoutAcyclicStart(edges.filter(({ parent }) => !inCycle.has(parent.node)));
  }
}

/** Kahn's algorithm. Each edge that is left has a cycle behind it. */
function withoutAcyclicStart(edges: readonly Edge[]): Edge[] {
  const present: boolean[] = [];
  const arriving = new Map<GraphNode, number>();
  for (const { child, index } of edges) {
    present[index] = true;
    arriving.set(child.node, (arriving.get(child.node) ?? 0) + 1);
  }
  const removable = new Set(edges.map(({ parent }) => parent.node).filter((node) => !arriving.has(node)));
  for (const node of removable) {
    for (const { child, index } of node.outgoing) {
      if (!present[index]) continue;
      present[index] = false;
      const left = (arriving.get(child.node) ?? 0) - 1;
      arriving.set(child.node, left);
      if (left === 0) removable.add(child.node);
    }
  }
  return edges.filter(({ index }) => present[index]);
}

/** Walks backwards until it meets an edge again. */
function someCycleIn(edges: readonly Edge[]): Edge[] {
  const into = new Map(edges.toReversed().map((edge) => [edge.child.node, edge]));
  const walked = new Set<Edge>();
  let [edge] = edges;
  for (; edge && !walked.has(edge); edge = into.get(edge.parent.node)) walked.add(edge);
  return [...walked].slice(edge ? [...walked].indexOf(edge) : 0).reverse();
}

function describe(cycle: readonly Edge[]): string {
  const nodes = cycle.map(({ parent }) => parent.node).filter((node) => !node.declaration?.owner);
  const kinds = new Set(nodes.map(({ kind }) => kind));
  const [kind = ""] = kinds;
  const name = (node: GraphNode): string => (kinds.size > 1 ? `${textOf(nounOf(node.kind))} ` : "") + quoted(node.name);
  const names = [...nodes, ...nodes.slice(0, 1)].map(name);
  const shown = names.length > MAX_NAMES ? [...names.slice(0, MAX_NAMES), "..."] : names;
  const words =
    (kinds.size === 1 && WORDS.get(kind)) ||
    `${kinds.size === 1 ? `nodes of the kind \`${textOf(kind)}\` ` : ""}lead to each other`;
  return `These ${words} in a cycle: ${shown.join(" -> ")}. Remove one of the links.`;
}
