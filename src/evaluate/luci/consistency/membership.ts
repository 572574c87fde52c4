import { addTo } from "../../../base/multimap.js";
import { repeats } from "../../../base/repeats.js";
import { quoted } from "../../../base/wording.js";
import { placeOf } from "../../interpreter/thread.js";
import { originOf } from "../../values/make.js";
import { type Declaration, titleOf } from "../declarations.js";
import type { Link } from "../references.js";
import { type Graph, inconsistent } from "./graph.js";

/** For each rule whose result must belong to something: the parameter that names that, and the rules that can list it. */
const OWNERS: Readonly<
  Record<string, { readonly parameter: string; readonly listedBy: string; readonly noun: string }>
> = {
  list_view_entry: { parameter: "list_view", listedBy: "list_view", noun: "list view" },
  console_view_entry: { parameter: "console_view", listedBy: "console_view", noun: "console view" },
  cq_tryjob_verifier: { parameter: "cq_group", listedBy: "cq_group", noun: "CQ group" },
  bucket_constraints: { parameter: "bucket", listedBy: "bucket", noun: "bucket" },
};

/** Checks that each entry, verifier and the like has its one place. Returns the members of each view, group and bucket. */
export function checkMembership(graph: Graph): Map<Declaration, Declaration[]> {
  const members = new Map<Declaration, Declaration[]>();
  const mayBeAdopted = ({ result }: Declaration): boolean => graph.isOpen || result.hasEscaped;
  for (const [rule, { parameter, listedBy, noun }] of Object.entries(OWNERS)) {
    if (rule === "bucket_constraints" && graph.of("bucket").length === 0) continue;
    for (const member of graph.of(rule)) {
      const named = graph.references.of(member, parameter);
      const listing = graph
        .listing(member)
        .filter(
          (each) =>
            each.rule === listedBy && (rule !== "bucket_constraints" || each.call.get("constraints") === member.result),
        );
      const owners = [...new Set([...named.flatMap(({ target }) => target ?? []), ...listing])];
      for (const owner of owners) addTo(members, owner, member);
      const lawful = owners.filter(({ isDuplicate }) => !isDuplicate);
      if (lawful.length > 1)
        inconsistent(
          member,
          `This \`luci.${rule}\` belongs to both ${lawful.slice(0, 2).map(titleOf).join(" and ")}. Make one for each.`,
        );
      if (owners.length + named.length === 0 && !mayBeAdopted(member))
        inconsistent(
          member,
          `This \`luci.${rule}\` belongs to no ${noun}. Pass \`${parameter}\`, or give the result to \`luci.${listedBy}\`.`,
        );
    }
  }
  for (const binding of graph.project ? graph.of("binding") : []) {
    if (graph.references.of(binding, "realm").length + graph.listing(binding).length === 0 && !mayBeAdopted(binding))
      inconsistent(
        binding,
        "This `luci.binding` is in no realm. Pass `realm`, or list the result in the `bindings` of a project, bucket or realm.",
      );
  }
  for (const [owner, listed] of members) checkRepeatedBuilders(graph, owner, listed);
  return members;
}

function checkRepeatedBuilders(graph: Graph, owner: Declaration, members: readonly Declaration[]): void {
  const links = members.flatMap((member) => graph.references.of(member, "builder"));
  const identityOf = ({ identity, value }: Link): string | undefined =>
    identity ?? (graph.isOpen && value.type === "string" ? value.value : undefined);
  for (const { item, key, first } of repeats(links, identityOf)) {
    const related = [
      { site: originOf(first.value) ?? placeOf(first.from.call.trace), message: "It is first added here." },
    ];
    const message = `The builder ${quoted(key)} is already in ${titleOf(owner)}. Remove one of them.`;
    // One literal may serve both as the builder's name and as both entries, and then it is not what is wrong.
    const culprit = item.value === first.value || item.value === item.target?.call.get("name") ? undefined : item.value;
    item.from.call.report("repeated-entry", message, { culprit, related });
  }
}
