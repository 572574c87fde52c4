import { addTo } from "../../base/multimap.js";
import { pairsIn } from "../../starlark/builtins/table-methods.js";
import { isTrue } from "../../starlark/values/compare.js";
import { standingFor } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { durationMessage } from "../lib/scheduler.js";
import { fieldOf } from "../parts.js";
import type { Plain } from "../protos.js";
import { grantsOf } from "./acls.js";
import { allItemsOf, bytesOf, fieldsOf, prefixed, sameAs, type Fields, type Generation } from "./generation.js";
import { tryjobOf } from "./tryjobs.js";

const PACKAGE = "cv.config";
const GROUP = `${PACKAGE}.ConfigGroup`;

export function generateCommitQueue(output: Generation): void {
  const { project, graph } = output;
  if (graph.ofKind(KINDS.CQ_GROUP).length === 0) return;
  const options = output.only(KINDS.CQ);
  const config_groups = (): Value[] =>
    output.childrenOf(project, KINDS.CQ_GROUP).map((group) => groupOf(group, output));
  output.put(
    () => (output.isDev ? output.service("change_verifier", "cfg_file") : "commit-queue.cfg"),
    () =>
      output.message(options ?? project, `${PACKAGE}.Config`, {
        ...(options && optionsOf(options, output)),
        config_groups,
      }),
  );
}

function optionsOf(options: DeclaredNode, output: Generation): Fields {
  const max_burst = options.prop("submit_max_burst");
  const burst_delay = (): Plain => durationMessage(options.prop("submit_burst_delay"), output.graph.thread);
  return {
    ...sameAs(options, ["draining_start_time", "honor_gerrit_linked_accounts"]),
    gerrit_listener_type: options.prop("gerrit_listener_type"),
    cq_status_host: options.prop("status_host"),
    submit_options: () =>
      isTrue(max_burst) ? output.message(options, `${PACKAGE}.SubmitOptions`, { max_burst, burst_delay }) : undefined,
  };
}

function groupOf(group: DeclaredNode, output: Generation): Value {
  const each = (name: string, make: (item: Value) => Value) => (): Value[] => allItemsOf(group.prop(name)).map(make);
  const limitOf = (limit: Value): Value => userLimitOf(limit, group, output);
  const delay = group.prop("combine_cls_stabilization_delay");
  const modeFields = ["name", "cq_label_value", "triggering_label", "triggering_value"];
  return output.message(group, GROUP, {
    name: group.key.id,
    gerrit: () => watchedBy(group, output),
    verifiers: output.message(group, `${PACKAGE}.Verifiers`, {
      gerrit_cq_ability: abilityOf(group, output),
      tree_status: () => treeStatusOf(group, output),
      tryjob: () => tryjobOf(group, output),
    }),
    additional_modes: each("additional_modes", (mode) =>
      output.message(group, `${PACKAGE}.Mode`, fieldsOf(mode, modeFields)),
    ),
    user_limits: each("user_limits", limitOf),
    user_limit_default: () => each("user_limit_default", limitOf)()[0],
    post_actions: each("post_actions", (action) => postActionOf(action, group, output)),
    tryjob_experiments: each("tryjob_experiments", (experiment) => experimentOf(experiment, group, output)),
    combine_cls: () =>
      allItemsOf(delay).map((time) =>
        output.message(group, `${PACKAGE}.CombineCLs`, {
          stabilization_delay: durationMessage(time, output.graph.thread),
        }),
      )[0],
  });
}

function watchedBy(group: DeclaredNode, output: Generation): Value[] {
  const byHost = new Map<string, { host: Value; project: Value }[]>();
  for (const refset of allItemsOf(group.prop("watch"))) {
    const project = output.message(group, `${GROUP}.Gerrit.Project`, {
      name: fieldOf(refset, "__gob_proj"),
      ref_regexp: fieldOf(refset, "__refs"),
      ref_regexp_exclude: fieldOf(refset, "__refs_exclude"),
    });
    const host = fieldOf(refset, "__gob_host");
    addTo(byHost, bytesOf(host), { host, project });
  }
  return [...byHost].map(([name, watched]) =>
    output.message(group, `${GROUP}.Gerrit`, {
      url: standingFor(watched[0]?.host, `https://${name}-review.googlesource.com`),
      projects: watched.map(({ project }) => project),
    }),
  );
}

function abilityOf(group: DeclaredNode, output: Generation): Value {
  const groupsWith = (role: string) => (): Plain =>
    grantsOf([group, output.project], role, output.budget).map(({ name }) => name);
  return output.message(group, `${PACKAGE}.Verifiers.GerritCQAbility`, {
    committer_list: groupsWith("CQ_COMMITTER"),
    dry_run_access_list: groupsWith("CQ_DRY_RUNNER"),
    new_patchset_run_access_list: groupsWith("CQ_NEW_PATCHSET_RUN_TRIGGERER"),
    ...sameAs(group, ["allow_submit_with_open_deps", "allow_owner_if_submittable"]),
    ...sameAs(group, ["trust_dry_runner_deps", "allow_non_owner_dry_runner"]),
  });
}

function treeStatusOf(group: DeclaredNode, output: Generation): Value | undefined {
  const [tree_name, host] = [group.prop("tree_status_name"), group.prop("tree_status_host")];
  const type = `${PACKAGE}.Verifiers.TreeStatus`;
  if (isTrue(tree_name)) return output.message(group, type, { tree_name });
  return isTrue(host) ? output.message(group, type, { url: prefixed("https://", host) }) : undefined;
}

function userLimitOf(limit: Value, group: DeclaredNode, output: Generation): Value {
  const type = `${PACKAGE}.UserLimit`;
  const run = fieldOf(limit, "run");
  const max_active = (): Value => {
    const [value] = allItemsOf(fieldOf(run, "max_active"));
    return output.message(group, `${type}.Limit`, value ? { value } : { unlimited: true });
  };
  return output.message(group, type, {
    ...fieldsOf(limit, ["name", "principals"]),
    run: output.message(group, `${type}.Run`, { max_active, reach_limit_msg: fieldOf(run, "reach_limit_msg") }),
  });
}

function postActionOf(action: Value, group: DeclaredNode, output: Generation): Value {
  const type = `${GROUP}.PostAction`;
  const votes = (): Value[] =>
    pairsIn(fieldOf(action, "vote_gerrit_labels"), output.budget).map(({ key: name, value }) =>
      output.message(group, `${type}.VoteGerritLabels.Vote`, { name, value }),
    );
  return output.message(group, type, {
    name: fieldOf(action, "name"),
    conditions: () =>
      allItemsOf(fieldOf(action, "conditions")).map((condition) =>
        output.message(group, `${type}.TriggeringCondition`, fieldsOf(condition, ["mode", "statuses"])),
      ),
    vote_gerrit_labels: output.message(group, `${type}.VoteGerritLabels`, { votes }),
  });
}

function experimentOf(experiment: Value, group: DeclaredNode, output: Generation): Value {
  const type = `${GROUP}.TryjobExperiment`;
  const owner_group_allowlist = fieldOf(experiment, "owner_group_allowlist");
  return output.message(group, type, {
    name: fieldOf(experiment, "name"),
    condition: () =>
      isTrue(owner_group_allowlist) ? output.message(group, `${type}.Condition`, { owner_group_allowlist }) : undefined,
  });
}
