// The graph as a maintainer sees it: what is declared, where its name is written, and what refers to it.

import { memoize } from "../base/memo.js";
import { addTo, tally } from "../base/multimap.js";
import { placeOf, type Site, type Trace } from "../starlark/trace.js";
import { originOf, sourceOf, textIn, textOf } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import type { Graph } from "./graph/graph.js";
import { KINDS, ONLY } from "./graph/kinds.js";
import type { DeclaredNode, Edge, GraphNode, Key } from "./graph/node.js";

/** A string that evaluation has seen name a declaration. */
export interface NameUse {
  /** The literal that the name is or was made from, or else the call. */
  readonly site: Site;
  /** Whether that is a literal with the very name. */
  readonly isWrittenOut: boolean;
  readonly edge: Edge;
}

export interface NamedDeclaration {
  readonly node: DeclaredNode;
  /** One of luci's rules, or a kind of node of the project's own. */
  readonly rule: string;
  /** With its bucket, for a builder or poller. */
  readonly name: string;
  /** Where its name is written. */
  readonly place: Site;
  readonly uses: NameUse[];
}

/** Entries, verifiers and bindings have no name, and luci's rules add nodes that only serve others. */
function isNamed({ declaration, key }: DeclaredNode): boolean {
  if (declaration.owner || key.container?.kind === "_UNIQUE") return false;
  return declaration.rule !== undefined || !key.kind.startsWith("luci.");
}

/** The literal that a string is or was made from, if it is the user's. */
function ownLiteralOf(value: Value): Site | undefined {
  const site = sourceOf(value);
  return site?.module.isForeign ? undefined : site;
}

/** The places that could be called that of a declaration, best first. */
function candidatePlaces({ key, declaration }: DeclaredNode): Site[] {
  const places = [ownLiteralOf(key.id) ?? []].flat();
  for (let step: Trace | undefined = declaration.trace; step; step = step.caller) {
    if (step.site.module.isForeign) continue;
    places.push(step.site);
    if (step.site.isTopLevel) break;
  }
  return places;
}

/**
 * A literal with the very name is its place. A computed name lies at the first place that it shares with no other
 * declaration of its kind, and so not in a helper that all of them go through.
 */
function placer(nodes: readonly DeclaredNode[]): (node: DeclaredNode) => Site {
  const byKind = new Map<string, Site[]>();
  for (const node of nodes) for (const site of candidatePlaces(node)) addTo(byKind, node.kind, site);
  const countsOf = memoize((kind: string) => tally(byKind.get(kind) ?? []));
  return (node) => {
    const places = candidatePlaces(node);
    const [first = placeOf(node.declaration.trace)] = places;
    if (first === originOf(node.key.id)) return first;
    const count = (site: Site): number => countsOf(node.kind).get(site) ?? 0;
    // A name that is written out in a call is better shown by that call than by the innermost one that is unique.
    return (
      places.findLast((site) => site !== first && count(site) === 1 && count(first) > 1) ??
      places.reduce((a, b) => (count(b) < count(a) ? b : a), first)
    );
  };
}

/** The declarations that a key stands for. The short name of a builder can stand for several. */
function meantBy({ node }: Key): GraphNode[] {
  if (node.kind === KINDS.BUILDER_REF) return node.outgoing.map(({ child }) => child.node);
  if (node.kind === KINDS.TRIGGERER) return node.incoming.map(({ parent }) => parent.node);
  if (node.kind === KINDS.REALM && node.declaration?.rule === undefined)
    return [node.key.container?.node.contained?.get(`${KINDS.BUCKET}\0${node.key.name}`) ?? node];
  return [node.declaration?.owner ?? node];
}

/** In the order of their declaration. */
export function declarationsOf({ nodes, edges }: Graph): NamedDeclaration[] {
  const named = nodes.filter(isNamed);
  const placeOfNode = placer(named);
  const declarations = new Map<GraphNode, NamedDeclaration>();
  for (const node of named) {
    const rule = node.declaration.rule ?? textOf(node.kind);
    const name = node.key.name === ONLY ? (textIn(node.declaration.call?.passed("name")) ?? "") : node.name;
    declarations.set(node, { node, rule, name, place: placeOfNode(node), uses: [] });
  }
  for (const edge of edges) {
    for (const key of edge.madeBy === "implied" ? [] : [edge.parent, edge.child]) {
      const literal = ownLiteralOf(key.written);
      for (const node of meantBy(key)) {
        // A rule links its own node to what it refers to.
        if (
          node.declaration?.trace === edge.trace ||
          (literal && literal === sourceOf(node.key.id) && edge.madeBy === "project")
        )
          continue;
        const use = {
          site: literal ?? placeOf(edge.trace),
          isWrittenOut: !!literal && literal === originOf(key.written),
          edge,
        };
        declarations.get(node)?.uses.push(use);
      }
    }
  }
  return [...declarations.values()];
}
