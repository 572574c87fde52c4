import { compareBytewise, utf8Bytes } from "../../base/order.js";
import { orUnknown } from "../../starlark/errors.js";
import type { Value } from "../../starlark/values/value.js";
import { triggeredBy } from "../graph/builders.js";
import type { Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import { type DeclaredNode, sortedByKey } from "../graph/node.js";
import { fieldOf } from "../parts.js";
import type { Plain } from "../protos.js";
import { bytesOf, type OutputBuilder } from "./builder.js";
import { refPatterns } from "./milo.js";

const PACKAGE = "scheduler.config";
/** With either of these, a job names its bucket without `luci.PROJECT.` before it. */
const SHORT_BUCKET_EXPERIMENTS = ["crbug.com/1182002", "crbug.com/1347252"];

export function schedulerConfig(output: OutputBuilder, jobs: Jobs): Value {
  const ofKind = (kind: string, make: (node: DeclaredNode) => Value): Plain =>
    jobs.doubt?.data ??
    jobs.all
      .filter((node) => node.kind === kind)
      .sort((a, b) => compareBytewise(jobs.idOf(a), jobs.idOf(b)))
      .map(make);
  const common = (node: DeclaredNode): Record<string, Plain> => ({
    id: utf8Bytes(jobs.idOf(node)),
    realm: node.prop("realm"),
    schedule: node.prop("schedule"),
  });
  const job = ofKind(KINDS.BUILDER, (builder) => {
    const own = { triggering_policy: builder.prop("triggering_policy"), buildbucket: taskOf(builder, output) };
    return output.message(`${PACKAGE}.Job`, { ...common(builder), ...own }, "acls acl_sets");
  });
  const trigger = ofKind(KINDS.GITILES_POLLER, (poller) => {
    const triggers = sortedByKey(triggeredBy(output.graph, poller), output.budget).map((target) =>
      utf8Bytes(jobs.idOf(target)),
    );
    const gitiles = output.message(`${PACKAGE}.GitilesTask`, {
      repo: poller.prop("repo"),
      refs: refPatterns(poller.prop("refs")),
      path_regexps: poller.prop("path_regexps"),
      path_regexps_exclude: poller.prop("path_regexps_exclude"),
    });
    return output.message(`${PACKAGE}.Trigger`, { ...common(poller), triggers, gitiles }, "acl_sets");
  });
  return output.message(`${PACKAGE}.ProjectConfig`, { job, trigger }, "acl_sets");
}

function taskOf(builder: DeclaredNode, output: OutputBuilder): Value {
  const { project, experiments } = output;
  const bucket = orUnknown(() => {
    const prefix = SHORT_BUCKET_EXPERIMENTS.some((id) => experiments.isEnabled(id))
      ? ""
      : `luci.${bytesOf(project.prop("name"))}.`;
    return prefix + bytesOf(builder.prop("bucket"));
  });
  const server = fieldOf(project.prop("buildbucket"), "host");
  return output.message(`${PACKAGE}.BuildbucketTask`, { server, bucket, builder: builder.prop("name") });
}
