import { addTo } from "../../base/multimap.js";
import { compareStrings } from "../../base/order.js";
import { orUnknown } from "../../starlark/errors.js";
import { isTrue } from "../../starlark/values/compare.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { fieldOf } from "../parts.js";
import { allItemsOf, bytesOf, orElse, type OutputBuilder, toggleOf } from "./builder.js";

const TRYJOB = "cv.config.Verifiers.Tryjob";

export function commitQueueConfig(output: OutputBuilder): Value {
  const config_groups = orUnknown(() =>
    output.childrenOf(output.project, KINDS.CQ_GROUP).map((group) => groupOf(group, output)),
  );
  const unfilled =
    "cq_status_host draining_start_time honor_gerrit_linked_accounts gerrit_listener_type submit_options";
  return output.message("cv.config.Config", { config_groups }, unfilled);
}

function groupOf(group: DeclaredNode, output: OutputBuilder): Value {
  const tryjob = orUnknown(() => {
    const builders = output
      .childrenOf(group, KINDS.CQ_TRYJOB_VERIFIER)
      .map((verifier) => ({ verifier, name: fullNameOf(verifier, output) }))
      .sort((a, b) => compareStrings(a.name, b.name))
      .map(({ verifier, name }) => verifierOf(verifier, name, output));
    return builders.length > 0 ? output.message(TRYJOB, { builders }, "retry_config") : undefined;
  });
  const verifiers = output.message("cv.config.Verifiers", { tryjob }, "gerrit_cq_ability tree_status");
  const gerrit = orUnknown(() => watchedBy(group, output));
  const unfilled = "additional_modes user_limits user_limit_default post_actions tryjob_experiments combine_cls";
  return output.message("cv.config.ConfigGroup", { name: group.key.id, gerrit, verifiers }, unfilled);
}

function watchedBy(group: DeclaredNode, output: OutputBuilder): Value[] {
  const byHost = new Map<string, Value[]>();
  for (const refset of allItemsOf(group.prop("watch"))) {
    const project = output.message("cv.config.ConfigGroup.Gerrit.Project", {
      name: fieldOf(refset, "__gob_proj"),
      ref_regexp: fieldOf(refset, "__refs"),
      ref_regexp_exclude: fieldOf(refset, "__refs_exclude"),
    });
    addTo(byHost, bytesOf(fieldOf(refset, "__gob_host")), project);
  }
  return [...byHost].map(([host, projects]) =>
    output.message("cv.config.ConfigGroup.Gerrit", { url: `https://${host}-review.googlesource.com`, projects }),
  );
}

function fullNameOf(node: DeclaredNode, output: OutputBuilder): string {
  const { project, bucket, name } = output.builderOf(node);
  return `${project}/${bucket}/${name}`;
}

function verifierOf(verifier: DeclaredNode, name: string, output: OutputBuilder): Value {
  const same = [
    "result_visibility",
    "includable_only",
    "disable_reuse",
    "disable_reuse_footers",
    "experiment_percentage",
    "mode_allowlist",
  ];
  const equivalent_to = orUnknown(() => {
    const [other] = output.childrenOf(verifier, KINDS.CQ_EQUIVALENT_BUILDER);
    const fields = other && {
      name: fullNameOf(other, output),
      percentage: other.prop("percentage"),
      owner_whitelist_group: other.prop("whitelist"),
    };
    return fields && output.message(`${TRYJOB}.EquivalentBuilder`, fields);
  });
  return output.message(`${TRYJOB}.Builder`, {
    ...Object.fromEntries(same.map((each) => [each, verifier.prop(each)])),
    name,
    host: orUnknown(() => (isTrue(output.project.prop("dev")) ? "cr-buildbucket-dev.appspot.com" : undefined)),
    cancel_stale: toggleOf(verifier.prop("cancel_stale")),
    owner_whitelist_group: verifier.prop("owner_whitelist"),
    location_filters: orUnknown(() =>
      allItemsOf(verifier.prop("location_filters")).map((each) => filterOf(each, output)),
    ),
    equivalent_to,
  });
}

function filterOf(filter: Value, output: OutputBuilder): Value {
  const patterns = ["gerrit_host_regexp", "gerrit_project_regexp", "gerrit_ref_regexp", "path_regexp"];
  return output.message(`${TRYJOB}.Builder.LocationFilter`, {
    ...Object.fromEntries(patterns.map((name) => [name, orElse(fieldOf(filter, name), ".*")])),
    exclude: fieldOf(filter, "exclude"),
  });
}
