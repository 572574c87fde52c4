// The builders that a CQ group tries.
import { notModelled } from "../../starlark/errors.js";
import { isTrue } from "../../starlark/values/compare.js";
import { NONE, standingFor } from "../../starlark/values/make.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { fieldOf } from "../parts.js";
import { allItemsOf, fieldsOf, orElse, sameAs, sortedBy, toggleOf, type Generation } from "./generation.js";

const TRYJOB = "cv.config.Verifiers.Tryjob";
const QUOTAS = ["single_quota", "global_quota", "failure_weight", "transient_failure_weight", "timeout_weight"];

/** @throws Doubt */
export function tryjobOf(group: DeclaredNode, output: Generation): Value | undefined {
  const verifiers = sortedBy(
    output.childrenOf(group, KINDS.CQ_TRYJOB_VERIFIER),
    (each) => fullNameOf(each, output).value,
  );
  if (verifiers.length === 0) return undefined;
  return output.message(group, TRYJOB, {
    builders: verifiers.map((verifier) => verifierOf(verifier, output)),
    retry_config: output.message(group, `${TRYJOB}.RetryConfig`, fieldsOf(group.prop("retry_config"), QUOTAS)),
  });
}

function fullNameOf(node: DeclaredNode, output: Generation): Str {
  const { project, bucket, name, written } = output.builderOf(node);
  return standingFor(written, `${project}/${bucket}/${name}`);
}

function verifierOf(verifier: DeclaredNode, output: Generation): Value {
  const equivalentOf = (other: DeclaredNode): Value =>
    output.message(other, `${TRYJOB}.EquivalentBuilder`, {
      name: () => fullNameOf(other, output),
      percentage: other.prop("percentage"),
      owner_whitelist_group: other.prop("whitelist"),
    });
  return output.message(verifier, `${TRYJOB}.Builder`, {
    ...sameAs(verifier, ["result_visibility", "includable_only", "disable_reuse", "disable_reuse_footers"]),
    ...sameAs(verifier, ["experiment_percentage", "mode_allowlist"]),
    name: fullNameOf(verifier, output),
    host: () => (output.isDev ? "cr-buildbucket-dev.appspot.com" : undefined),
    cancel_stale: toggleOf(verifier.prop("cancel_stale")),
    owner_whitelist_group: verifier.prop("owner_whitelist"),
    location_filters: () =>
      allItemsOf(verifier.prop("location_filters")).map((each) => filterOf(each, verifier, output)),
    equivalent_to: () => output.childrenOf(verifier, KINDS.CQ_EQUIVALENT_BUILDER).map(equivalentOf)[0],
    reuse_window: () => reuseWindowOf(verifier, output),
  });
}

function filterOf(filter: Value, verifier: DeclaredNode, output: Generation): Value {
  const patterns = ["gerrit_host_regexp", "gerrit_project_regexp", "gerrit_ref_regexp", "path_regexp"];
  return output.message(verifier, `${TRYJOB}.Builder.LocationFilter`, {
    ...Object.fromEntries(patterns.map((name) => [name, orElse(fieldOf(filter, name), ".*")])),
    exclude: fieldOf(filter, "exclude"),
  });
}

/** This is of lucicfg 1.46.7, whose tests show only the plain case. */
function reuseWindowOf(verifier: DeclaredNode, output: Generation): Value | undefined {
  const [distance] = allItemsOf(verifier.declaration.call?.get("reuse_max_commit_distance") ?? NONE);
  if (!distance) return undefined;
  if ((distance.type === "int" && distance.value < 1n) || isTrue(verifier.prop("disable_reuse")))
    throw notModelled("`reuse_max_commit_distance` below 1, or beside `disable_reuse`", verifier.declaration.trace);
  return output.message(verifier, "cv.config.ReuseWindow", { max_commit_distance: distance });
}
