import { didYouMean, nearest } from "../../../base/suggest.js";
import { capitalized, quoted } from "../../../base/wording.js";
import { truthOf } from "../../values/compare.js";
import { type Declaration, titleOf } from "../declarations.js";
import { roleNameOf } from "../helpers.js";
import { itemsOf } from "../invocation.js";
import { argumentOf, textIn } from "../rule-calls.js";
import { type Graph, inconsistent } from "./graph.js";

const STANDARD_MODES = ["DRY_RUN", "FULL_RUN", "NEW_PATCHSET_RUN"];

export function checkCqGroup(graph: Graph, group: Declaration, verifiers: readonly Declaration[]): void {
  const allowedModes = verifiers.flatMap((verifier) =>
    verifier.call.items("mode_allowlist").map((mode) => ({ mode, user: verifier, parameter: "mode_allowlist" })),
  );
  const needsRole = (role: string, reason: string): void => {
    const acls = [group, graph.project].map((each) => (each ? grants(each, role) : undefined));
    if (acls.every((granted) => granted === false))
      inconsistent(
        group,
        `${capitalized(titleOf(group))} ${reason}\`${role}\` for a group, in its own \`acls\` or the project's.`,
        { parameter: role },
      );
  };
  needsRole("acl.CQ_COMMITTER", "needs ");
  if (allowedModes.some(({ mode }) => mode.type === "string" && mode.value === "NEW_PATCHSET_RUN"))
    needsRole("acl.CQ_NEW_PATCHSET_RUN_TRIGGERER", "has a verifier for `NEW_PATCHSET_RUN`, so Change Verifier needs ");

  const additional = group.call.items("additional_modes").map((mode) => textIn(argumentOf(mode, "name")));
  const modes = [...STANDARD_MODES, ...additional.filter((name) => name !== undefined)];
  const conditions = group.call.items("post_actions").flatMap((action) => itemsOf(argumentOf(action, "conditions")));
  const used = [
    ...allowedModes,
    ...conditions.map((each) => ({ mode: argumentOf(each, "mode"), user: group, parameter: "post_actions" })),
  ];
  for (const { mode, user, parameter } of additional.includes(undefined) ? [] : used) {
    const name = textIn(mode);
    if (name === undefined || modes.includes(name)) continue;
    const help = didYouMean(nearest(name, modes)) || " Add it to `additional_modes`.";
    user.call.report(
      "unknown-reference",
      `Change Verifier knows no mode ${quoted(name)} in ${titleOf(group)}.${help}`,
      { culprit: mode, parameter },
    );
  }
  checkEquivalents(graph, verifiers);
}

function checkEquivalents({ references }: Graph, verifiers: readonly Declaration[]): void {
  const taken = new Set(
    verifiers.flatMap((verifier) => references.of(verifier, "builder")).map(({ identity }) => identity),
  );
  for (const { from, value, parameter, identity } of verifiers.flatMap((verifier) =>
    references.of(verifier, "equivalent_builder"),
  )) {
    if (identity !== undefined && taken.has(identity))
      inconsistent(
        from,
        `Change Verifier refuses ${quoted(identity)} as an equivalent builder, since this CQ group uses it already.`,
        { culprit: value, parameter },
      );
    taken.add(identity);
  }
}

/** Whether the `acls` of a declaration give a role to some group, if that is known. */
function grants({ call }: Declaration, role: string): boolean | undefined {
  const answers = call.items("acls").map((entry) => {
    const roles = itemsOf(argumentOf(entry, "roles"));
    if (roles.every((each) => each.type === "opaque" && roleNameOf(each) !== role)) return false;
    // A role for users has a finding of its own.
    return (
      truthOf(argumentOf(entry, "groups")) !== false ||
      itemsOf(argumentOf(entry, "users")).length + itemsOf(argumentOf(entry, "projects")).length > 0
    );
  });
  return answers.includes(true);
}
