import { capitalized, quoted } from "../../base/wording.js";
import { suggesting, type Timing } from "../../starlark/errors.js";
import { textIn } from "../../starlark/values/make.js";
import { builderEdgesOf, builderNamedBy, builderOf } from "../graph/builders.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { atName } from "../graph/dangling.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { nameOfRole } from "../lib/acl.js";
import { STANDARD_MODES } from "../lib/cq.js";
import { fieldOf, isSet, itemsOf } from "../parts.js";
import { projectIn, reportInconsistent } from "./report.js";

export function checkCqGroup(graph: ClosedGraph, group: DeclaredNode): void {
  const verifiers = graph.childrenOf(group, KINDS.CQ_TRYJOB_VERIFIER);
  const allowed = verifiers.flatMap((user) =>
    itemsOf(user.prop("mode_allowlist")).map((mode) => ({ mode, user, parameter: "mode_allowlist" })),
  );
  requireRole(graph, group, "CQ_COMMITTER", "needs", "at once");
  if (allowed.some(({ mode }) => textIn(mode) === "NEW_PATCHSET_RUN"))
    requireRole(
      graph,
      group,
      "CQ_NEW_PATCHSET_RUN_TRIGGERER",
      "has a verifier for `NEW_PATCHSET_RUN`, so Change Verifier needs",
      "in the output",
    );

  const additional = itemsOf(group.prop("additional_modes")).map((mode) => textIn(fieldOf(mode, "name")));
  const modes = [...STANDARD_MODES, ...additional.filter((name) => name !== undefined)];
  const ofActions = itemsOf(group.prop("post_actions"))
    .flatMap((action) => itemsOf(fieldOf(action, "conditions")))
    .map((condition) => ({ mode: fieldOf(condition, "mode"), user: group, parameter: "post_actions" }));
  for (const { mode, user, parameter } of additional.includes(undefined) ? [] : [...allowed, ...ofActions]) {
    const name = textIn(mode);
    if (name === undefined || modes.includes(name)) continue;
    graph.thread.report(`Change Verifier knows no mode ${quoted(name)} in ${group.title}.`, user.declaration.trace, {
      category: "unknown-reference",
      culprit: mode,
      parameter,
      hint: suggesting(name, () => modes, " Add it to `additional_modes`."),
      shows: "in the output",
    });
  }
  checkEquivalents(graph, verifiers);
}

function requireRole(graph: ClosedGraph, group: DeclaredNode, role: string, reason: string, shows: Timing): void {
  const project = projectIn(graph);
  if (!project || mayGrant(group, role) || mayGrant(project, role)) return;
  const message = `${capitalized(group.title)} ${reason} \`acl.${role}\` for a group, in its own \`acls\` or the project's.`;
  reportInconsistent(graph, group, message, { shows });
}

/** A role that is given to users, and not to groups, has a finding of its own. */
function mayGrant(node: DeclaredNode, role: string): boolean {
  return itemsOf(node.prop("acls")).some((entry) => {
    const mayHaveRole = itemsOf(fieldOf(entry, "roles")).some((each) => (nameOfRole(each) ?? role) === role);
    return mayHaveRole && ["groups", "users", "projects"].some((name) => isSet(fieldOf(entry, name)) !== false);
  });
}

function checkEquivalents(graph: ClosedGraph, verifiers: readonly DeclaredNode[]): void {
  const taken = new Set(verifiers.map((verifier) => builderOf(graph, verifier)));
  const equivalents = verifiers.flatMap((verifier) => graph.childrenOf(verifier, KINDS.CQ_EQUIVALENT_BUILDER));
  for (const edge of equivalents.flatMap(builderEdgesOf)) {
    const builder = builderNamedBy(graph, edge.child, edge);
    if (builder && taken.has(builder)) {
      const message = `Change Verifier refuses ${quoted(builder.name)} as an equivalent builder, since this CQ group uses it already.`;
      graph.thread.report(message, edge.trace, {
        ...atName(edge.child, edge),
        category: "inconsistent-declarations",
        shows: "in the output",
      });
    }
    taken.add(builder);
  }
}
