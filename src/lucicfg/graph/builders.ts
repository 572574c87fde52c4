// Follows the names of builders. A `builder_ref` leads to each builder that a name can mean, and a `triggerer` stands
// between a builder or poller and the `builder_ref` of each builder that it triggers.
import { capitalized, listed, quoted } from "../../base/wording.js";
import { placeOf } from "../../starlark/trace.js";
import { textOf } from "../../starlark/values/make.js";
import type { ClosedGraph } from "./closed-graph.js";
import { atName } from "./dangling.js";
import { KINDS } from "./kinds.js";
import type { DeclaredNode, Edge, GraphNode, Key } from "./node.js";

type Use = Pick<Edge, "madeBy" | "title" | "trace">;

/** The one node that a name refers to. Undefined if there is none, or if the name is ambiguous, which is reported. */
function onlyOf(graph: ClosedGraph, name: Key, variants: readonly DeclaredNode[], use: Use): DeclaredNode | undefined {
  if (variants.length < 2) return variants[0];
  const known = variants.filter(({ key }) => !key.doubt);
  if (known.length < 2) return undefined;
  const related = known.slice(0, 5).map(({ declaration, title }) => ({
    site: placeOf(declaration.trace),
    message: `${capitalized(title)} is declared here.`,
  }));
  const message = `${quoted(textOf(name.name))} is ambiguous. Write ${listed(
    known.map((each) => each.name),
    "or",
  )}.`;
  graph.thread.report(message, use.trace, { ...atName(name, use), category: "unknown-reference", related });
  return undefined;
}

export function builderNamedBy(graph: ClosedGraph, ref: Key, use: Use): DeclaredNode | undefined {
  return onlyOf(graph, ref, graph.childrenOf(ref.node), use);
}

/** The edges from a node to the names of builders. */
export function builderEdgesOf(node: GraphNode): Edge[] {
  return node.outgoing.filter(({ child }) => child.kind === KINDS.BUILDER_REF);
}

/** The builder that an entry or verifier names. */
export function builderOf(graph: ClosedGraph, node: GraphNode): DeclaredNode | undefined {
  const [edge] = builderEdgesOf(node);
  return edge && builderNamedBy(graph, edge.child, edge);
}

/** The builders that a builder or poller is seen to trigger. */
export function triggeredBy(graph: ClosedGraph, source: GraphNode): DeclaredNode[] {
  const edges = graph.childrenOf(source, KINDS.TRIGGERER).flatMap(builderEdgesOf);
  const targets = edges.flatMap((edge) => {
    const isMeant = onlyOf(graph, edge.parent, graph.parentsOf(edge.parent.node), edge) === source;
    return (isMeant && builderNamedBy(graph, edge.child, edge)) || [];
  });
  return [...new Set(targets)];
}

/** The builders that the entries of a view name, in order. */
export function buildersShownBy(graph: ClosedGraph, view: GraphNode): DeclaredNode[] {
  return graph.childrenOf(view).flatMap((entry) => builderOf(graph, entry) ?? []);
}
