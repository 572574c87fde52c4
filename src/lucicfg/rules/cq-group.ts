import { int, textIn } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import { aclEntries, nameOfRole, refuseRoles } from "../lib/acl.js";
import { cqConstants, RETRY_TRANSIENT_FAILURES } from "../lib/cq.js";
import { fieldOf, isSet, itemsOf } from "../parts.js";
import { refuseRepeatedItems, refuseRepeatedStrings, refuseTogether } from "../schema/across-arguments.js";
import type { CheckedCall } from "../schema/checked-call.js";
import type { Limit, Refuser } from "../schema/limits.js";
import { hostName } from "../schema/shared-types.js";
import { anything, duration, flag, integer, listOf, NOT_EMPTY, oneOrList, resultOf, string } from "../schema/types.js";
import { CQ_GROUP_NAME, STABILIZATION_DELAY } from "../services/limits.js";
import { cqTryjobVerifier } from "./cq-tryjob-verifier.js";
import { defineRule } from "./define-rule.js";
import { linkMembers, membersMadeBy } from "./members.js";

const CV = "Change Verifier";

function namingPrincipals(isWanted: boolean, must: string): Limit {
  const judge: Limit["judge"] = (limit) => (isSet(fieldOf(limit, "principals")) === !isWanted ? must : undefined);
  return { category: "evaluation-error", by: "lucicfg", judge };
}

export const cqGroup = defineRule({
  name: "luci.cq_group",
  about: "Declares the refs that the commit queue watches, and how it verifies changes to them.",
  parameters: {
    name: {
      type: string(CQ_GROUP_NAME),
      required: true,
      storedAs: false,
      about: "The name of the group.",
    },
    watch: {
      type: oneOrList(resultOf("cq.refset"), NOT_EMPTY),
      required: true,
      about: "The refs whose changes it verifies.",
    },
    acls: { type: aclEntries, about: "Who may start its runs." },
    allow_submit_with_open_deps: {
      type: flag,
      about: "Whether a change may be submitted with the open ones that it depends on.",
    },
    allow_owner_if_submittable: {
      type: integer(),
      default: int(0),
      choices: cqConstants("ACTION"),
      about: "What the owner of a submittable change may do: a `cq.ACTION_*`.",
    },
    trust_dry_runner_deps: {
      type: flag,
      about: "Whether a dry run may include dependencies that other dry runners own.",
    },
    allow_non_owner_dry_runner: { type: flag, about: "Whether dry runners may start runs on the changes of others." },
    tree_status_host: {
      type: hostName,
      deprecated: "`tree_status_name`",
      about: "The host that tells whether the tree is open.",
    },
    tree_status_name: { type: string(), about: "The tree that must be open for a change to be submitted." },
    retry_config: {
      type: resultOf("cq.retry_config"),
      default: RETRY_TRANSIENT_FAILURES,
      about: "How often tryjobs are retried.",
    },
    cancel_stale_tryjobs: { type: anything, deprecated: "", storedAs: false, about: "It is ignored." },
    verifiers: { type: membersMadeBy(cqTryjobVerifier), about: "The tryjobs that a change must pass." },
    additional_modes: { type: oneOrList(resultOf("cq.run_mode")), falseIsNone: true, about: "Further kinds of run." },
    user_limits: {
      type: listOf(resultOf("cq.user_limit", undefined, namingPrincipals(true, "name users or groups"))),
      about: "Limits for some users. The first that fits applies.",
    },
    user_limit_default: {
      type: resultOf("cq.user_limit", undefined, namingPrincipals(false, "name no users or groups")),
      about: "The limit for all other users.",
    },
    post_actions: {
      type: listOf(resultOf("cq.post_action_gerrit_label_votes", "cq.post_action")),
      about: "What is done when a run has ended.",
    },
    tryjob_experiments: {
      type: listOf(resultOf("cq.tryjob_experiment")),
      about: "The experiments that its tryjobs get.",
    },
    combine_cls_stabilization_delay: {
      type: duration(STABILIZATION_DELAY),
      about: "How long to wait for further changes, to verify them together.",
    },
  },
  check(call) {
    refuseTogether(call, "lucicfg", "tree_status_host", "tree_status_name");
    refuseTogether(call, "lucicfg", "combine_cls_stabilization_delay", "allow_submit_with_open_deps");
    refuseRepeatedStrings(call, "lucicfg", "verifiers");
    refuseRoles(call, (role) => !nameOfRole(role)?.startsWith("CQ_"));
  },
  declare(call, graph) {
    refuseRepeats(call);
    const unlessNone = (
      name: "additional_modes" | "post_actions" | "tryjob_experiments",
    ): [string, Value | undefined] => [name, call.isNone(name) ? undefined : call.get(name)];
    const props = Object.fromEntries([
      unlessNone("additional_modes"),
      unlessNone("post_actions"),
      unlessNone("tryjob_experiments"),
    ]);
    const key = graph.declare(graph.keys.named(KINDS.CQ_GROUP, call.get("name")), props);
    graph.putUnder(KINDS.PROJECT, key);
    linkMembers(key, call.items("verifiers"), cqTryjobVerifier, "verifiers", graph);
    return [key];
  },
});

function refuseRepeats(call: CheckedCall): void {
  const byName = (parameter: string, by: Refuser, items = call.items(parameter)): boolean =>
    refuseRepeatedItems(call, { parameter, noun: "name", by }, items, (item) => fieldOf(item, "name"));
  byName("post_actions", "lucicfg");
  byName("tryjob_experiments", "lucicfg");
  byName("additional_modes", CV);
  byName("user_limits", "lucicfg", [...call.items("user_limits"), ...call.items("user_limit_default")]);
  const repositoryOf = (refset: Value): string | undefined => {
    const [, host, project] = itemsOf(fieldOf(refset, "__repo_key")).map(textIn);
    return host === undefined || project === undefined ? undefined : `https://${host}.googlesource.com/${project}`;
  };
  const repeated = { parameter: "watch", noun: "repository", by: CV } as const;
  refuseRepeatedItems(call, repeated, call.items("watch"), (refset) => fieldOf(refset, "__repo"), repositoryOf);
}
