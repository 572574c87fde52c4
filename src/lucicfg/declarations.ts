// The graph as a maintainer sees it: what is declared, with which arguments, and what refers to it.

import { placeOf, type Site } from "../starlark/trace.js";
import { isCollection } from "../starlark/values/collections.js";
import { sourceOf, textIn, textOf } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { builderEdgesOf } from "./graph/builders.js";
import type { Graph } from "./graph/graph.js";
import { ownBuilders } from "./graph/jobs.js";
import { KINDS, ONLY } from "./graph/kinds.js";
import type { DeclaredNode, Edge, GraphNode, Key } from "./graph/node.js";
import { isSet } from "./parts.js";
import { argumentPlace, namePlaces, ownLiteralOf } from "./places.js";
import { plainDataOf, type PlainData } from "./plain-data.js";

/** A place at which evaluation has seen a declaration named. */
export interface NameUse {
  /** The literal that the name is or was made from, or else the call. */
  readonly site: Site;
  readonly edge: Edge;
}

export interface SeenDeclaration {
  readonly node: DeclaredNode;
  /** One of luci's rules, or a kind of node of the project's own. */
  readonly rule: string;
  /** With its bucket, for a builder or poller. An entry or verifier is called after its builder and its owner. */
  readonly name: string;
  /** Whether others can refer to it by that name. */
  readonly hasOwnName: boolean;
  /** Where its name is written. */
  readonly place: Site;
  readonly uses: NameUse[];
}

export interface SeenArgument {
  readonly name: string;
  readonly value: PlainData;
  readonly written: Value;
  /** Where it was written. Undefined for a default of lucicfg's own. */
  readonly place: Site | undefined;
}

/** luci's rules add nodes that only serve others. */
function isListed({ declaration, kind }: DeclaredNode): boolean {
  return !declaration.owner && (declaration.rule !== undefined || !kind.startsWith("luci."));
}

export function listedName(node: DeclaredNode): string {
  const { key, declaration } = node;
  if (key.name === ONLY) return textIn(declaration.call?.passed("name")) ?? "";
  if (key.container?.kind !== "_UNIQUE" || !declaration.rule) return node.name;
  const [builder] = builderEdgesOf(node).flatMap(({ child }) => meantBy(child));
  const owner = node.incoming.find(({ parent }) => !parent.kind.endsWith("_root") && parent.kind !== KINDS.CUSTOM_ROLE)
    ?.parent.node;
  const own = (builder ?? node).name;
  return owner && (builder || owner.name !== own) ? `${own} in ${owner.name}` : own;
}

/** The nodes that a key stands for. The short name of a builder can stand for several. */
function meantBy({ node }: Key): GraphNode[] {
  if (node.kind === KINDS.BUILDER_REF) return node.outgoing.map(({ child }) => child.node);
  if (node.kind === KINDS.TRIGGERER) return node.incoming.map(({ parent }) => parent.node);
  const isOfBucket = node.kind === KINDS.REALM && node.declaration?.rule === undefined;
  const bucket = isOfBucket ? node.key.container?.node.contained?.ofKind(KINDS.BUCKET).get(node.key.name) : undefined;
  return [bucket ?? node.declaration?.owner ?? node];
}

/**
 * The ends of an edge that the user wrote as a reference. That excludes a rule's own node, and a node that is linked in
 * the call that adds it.
 */
export function namedEndsOf(edge: Edge): Key[] {
  const isOwn = ({ node, written }: Key): boolean =>
    edge.madeBy === "project"
      ? !!node.declaration && sourceOf(written) === sourceOf(node.key.id)
      : node.declaration?.trace === edge.trace && !(written.type === "string" && written.value.includes(":"));
  return edge.madeBy === "implied" ? [] : [edge.parent, edge.child].filter((key) => !isOwn(key));
}

/** In the order of their declaration. */
export function declarationsOf(graph: Graph): SeenDeclaration[] {
  const nodes = graph.nodes.filter(isListed);
  const placeOfNode = namePlaces(nodes);
  const byNode = new Map<GraphNode, SeenDeclaration>();
  for (const node of nodes) {
    const rule = node.declaration.rule ?? textOf(node.kind);
    const hasOwnName = node.key.name !== ONLY && node.key.container?.kind !== "_UNIQUE" && !node.key.doubt;
    byNode.set(node, { node, rule, name: listedName(node), hasOwnName, place: placeOfNode(node), uses: [] });
  }
  const projectName = textIn(graph.ofKind(KINDS.PROJECT)[0]?.prop("name"));
  const byFullName = new Map(ownBuilders(graph).map((node) => [`${projectName}:${node.name}`, byNode.get(node)]));
  for (const edge of graph.edges) {
    for (const key of namedEndsOf(edge)) {
      const use = { site: ownLiteralOf(key.written) ?? placeOf(edge.trace), edge };
      for (const node of meantBy(key)) (byNode.get(node) ?? byFullName.get(node.name))?.uses.push(use);
    }
  }
  return [...byNode.values()];
}

/**
 * The arguments after defaults, or for a node of the project's own its `props`. Those that are `None` or empty are left
 * out.
 */
export function argumentsOf(
  { declaration }: DeclaredNode,
  dataOf: (value: Value) => PlainData = plainDataOf,
): SeenArgument[] {
  const { call, props, trace } = declaration;
  const fields = call
    ? Object.keys(call.schema.parameters).map((name) => [name, call.get(name)] as const)
    : [...(props.type === "struct" ? props.fields : [])];
  return fields.flatMap(([name, value]) => {
    if (value.type === "NoneType" || (isCollection(value) && isSet(value) === false)) return [];
    const passed = call ? call.passed(name) : value;
    const isPassed = passed && passed.type !== "NoneType";
    const inherited = call?.inheritedAt.get(name);
    const place = isPassed
      ? argumentPlace(name, passed, trace)
      : inherited && argumentPlace(name, inherited.value, inherited.trace);
    return [{ name: textOf(name), value: dataOf(value), written: value, place }];
  });
}
