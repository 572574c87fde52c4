import { list, str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import { asName } from "../graph/luci-keys.js";
import { MAIN_BRANCH } from "../lib/cq.js";
import { isSet } from "../parts.js";
import { requirePartner } from "../schema/across-arguments.js";
import { matching } from "../schema/limits.js";
import { anchoredPattern, repositoryUrl, schedule, watchedRefs } from "../schema/shared-types.js";
import { listOf, string } from "../schema/types.js";
import { addTriggerers } from "./builder.js";
import { defineRule } from "./define-rule.js";
import { bucketRef, builderRef } from "./references.js";

const paths = listOf(anchoredPattern("Scheduler"));

export function orMainBranch(refs: Value): Value {
  return isSet(refs) === false ? list([str(MAIN_BRANCH)]) : refs;
}

export const gitilesPoller = defineRule({
  name: "luci.gitiles_poller",
  about: "Watches a repository, and triggers builders when it has new commits.",
  parameters: {
    name: { type: string(), required: true, about: "Its name, which no builder or other poller in its bucket has." },
    bucket: { type: bucketRef, required: true, about: "The bucket whose permissions apply to it." },
    repo: {
      type: repositoryUrl(matching("invalid-url", "Scheduler", "[a-zA-Z][a-zA-Z0-9+.-]*:.*", "start with `https://`")),
      required: true,
      about: "The URL of the repository.",
    },
    refs: {
      type: watchedRefs("Scheduler"),
      about: "Regular expressions for the refs. By default that is `refs/heads/main`.",
    },
    path_regexps: { type: paths, about: "A commit counts only if it changes a file that matches one of these." },
    path_regexps_exclude: { type: paths, about: "Files that match one of these do not count." },
    schedule: { type: schedule, about: "How often it looks, such as `with 30s interval`." },
    triggers: { type: listOf(builderRef), about: "The builders that it triggers." },
  },
  check: (call) => requirePartner(call, "Scheduler", "path_regexps_exclude", "path_regexps"),
  declare(call, graph) {
    const { keys } = graph;
    const bucket = keys.named(KINDS.BUCKET, call.get("bucket"));
    const key = keys.inBucket(KINDS.GITILES_POLLER, bucket.id, asName(call.get("name")));
    graph.declare(
      key,
      { bucket: bucket.id, realm: bucket.id, refs: orMainBranch(call.get("refs")) },
      { isIdempotent: true },
    );
    graph.link(bucket, key, "bucket");
    const triggerer = addTriggerers(key, graph, true);
    for (const each of call.items("triggers")) graph.link(triggerer, keys.scoped(KINDS.BUILDER_REF, each), "triggers");
    return [key, triggerer];
  },
});
