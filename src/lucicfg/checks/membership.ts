// Entries, verifiers, constraints and bindings must each belong to something.

import { repeats } from "../../base/repeats.js";
import { quoted } from "../../base/wording.js";
import { placeOf } from "../../starlark/trace.js";
import { originOf, textIn } from "../../starlark/values/make.js";
import { builderEdgesOf, builderNamedBy } from "../graph/builders.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { KINDS, nounOf } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { projectIn, reportInconsistent } from "./report.js";

/** For each kind of member, the kind of its owner. The parameter that names the owner has that kind's name. */
const OWNERS: ReadonlyMap<string, string> = new Map([
  [KINDS.LIST_VIEW_ENTRY, KINDS.LIST_VIEW],
  [KINDS.CONSOLE_VIEW_ENTRY, KINDS.CONSOLE_VIEW],
  [KINDS.CQ_TRYJOB_VERIFIER, KINDS.CQ_GROUP],
  [KINDS.BUCKET_CONSTRAINTS, KINDS.BUCKET],
]);

export function checkMembership(graph: ClosedGraph): void {
  for (const [kind, ownerKind] of OWNERS) {
    if (kind === KINDS.BUCKET_CONSTRAINTS && graph.ofKind(KINDS.BUCKET).length === 0) continue;
    for (const member of graph.ofKind(kind)) if (member.declaration.rule) checkOwners(graph, member, ownerKind);
    for (const owner of graph.ofKind(ownerKind)) checkRepeatedBuilders(graph, owner, graph.childrenOf(owner, kind));
  }
  for (const binding of projectIn(graph) ? graph.ofKind(KINDS.BINDING) : []) {
    if (!binding.declaration.rule || mayHaveParent(graph, binding, KINDS.REALM)) continue;
    const remedy = "Pass `realm`, or list the result in the `bindings` of a project, bucket or realm.";
    reportInconsistent(graph, binding, `This \`luci.binding\` is in no realm. ${remedy}`);
  }
}

function mayHaveParent(graph: ClosedGraph, node: DeclaredNode, kind: string): boolean {
  return node.hasEscaped || graph.parentsOf(node, kind).length > 0 || !!graph.doubtOn(node, "parents", kind);
}

function checkOwners(graph: ClosedGraph, member: DeclaredNode, ownerKind: string): void {
  // Any node may be the parent of an entry or of constraints, but a verifier needs a CQ group.
  const wanted = ownerKind === KINDS.CQ_GROUP ? ownerKind : undefined;
  const owners = graph.parentsOf(member, wanted).filter(({ kind }) => !kind.endsWith("_root"));
  const [first, second] = owners.filter(({ key }) => !key.doubt);
  if (first && second)
    reportInconsistent(
      graph,
      member,
      `This \`${member.kind}\` belongs to both ${first.title} and ${second.title}. Make one for each.`,
    );
  if (owners.length > 0 || member.hasEscaped || graph.doubtOn(member, "parents", wanted)) return;
  const remedy = `Pass \`${ownerKind.replace("luci.", "")}\`, or give the result to \`${ownerKind}\`.`;
  reportInconsistent(graph, member, `This \`${member.kind}\` belongs to no ${nounOf(ownerKind)}. ${remedy}`);
}

function checkRepeatedBuilders(graph: ClosedGraph, owner: DeclaredNode, members: readonly DeclaredNode[]): void {
  const uses = members
    .toSorted((a, b) => a.declaration.index - b.declaration.index)
    .flatMap(builderEdgesOf)
    .map((edge) => ({ edge, builder: builderNamedBy(graph, edge.child, edge) }));
  // A CQ group goes by full names, so there `project:bucket/name` is the same as `bucket/name`.
  const ownPrefix = owner.kind === KINDS.CQ_GROUP ? `${textIn(projectIn(graph)?.prop("name"))}:` : "";
  // A name that unknown code may declare is still the same builder if it is written twice.
  const nameOf = ({ edge: { child }, builder }: (typeof uses)[number]): string | undefined => {
    const node = builder ?? (!child.node.declaration && graph.doubtOnAbsence(child.node) ? child.node : undefined);
    const name = node?.key.doubt ? undefined : node?.name;
    return name?.startsWith(ownPrefix) ? name.slice(ownPrefix.length) : name;
  };
  for (const { item, key, first } of repeats(uses, nameOf)) {
    const { written } = item.edge.child;
    const earlier = first.edge.child.written;
    // If one literal names the builder and both entries, the literal is not the mistake, so the call is blamed.
    const isShared = written === earlier || written === item.builder?.key.id;
    graph.thread.report(
      `The builder ${quoted(key)} is already in ${owner.title}. Remove one of them.`,
      item.edge.trace,
      {
        category: "repeated-entry",
        culprit: isShared ? undefined : written,
        related: [{ site: originOf(earlier) ?? placeOf(first.edge.trace), message: "It is first added here." }],
      },
    );
  }
}
