import { str } from "../../starlark/values/make.js";
import { KINDS } from "../graph/kinds.js";
import { strings } from "../schema/shared-types.js";
import { listOf, string } from "../schema/types.js";
import { impliedBinding } from "./binding.js";
import { defineRule } from "./define-rule.js";
import { bucketRef } from "./references.js";

export const SERVICE_ACCOUNT_ROLE = "role/buildbucket.builderServiceAccount";

export const bucketConstraints = defineRule({
  name: "luci.bucket_constraints",
  about: "Limits the pools and service accounts that the builds of a bucket may use.",
  positional: 3,
  parameters: {
    bucket: { type: bucketRef, about: "The bucket. It can also get this as its `constraints`." },
    pools: { type: strings, about: "The Swarming pools that builds may use." },
    service_accounts: { type: listOf(string()), about: "The service accounts that builds may run as." },
  },
  declare(call, graph) {
    const { keys } = graph;
    const users = call.items("service_accounts");
    const bindings = users.length > 0 ? [impliedBinding(SERVICE_ACCOUNT_ROLE, { users }, graph)] : [];
    const [bucket] = call.items("bucket").map((each) => keys.named(KINDS.BUCKET, each));
    const key = graph.declare(keys.unique(KINDS.BUCKET_CONSTRAINTS, bucket?.id ?? str("")));
    if (bucket) graph.link(bucket, key, "bucket");
    if (bucket) for (const binding of bindings) graph.imply(keys.named(KINDS.REALM, bucket.id), binding);
    graph.putUnder(KINDS.BUCKET_CONSTRAINTS_ROOT, key);
    return [key, ...bindings];
  },
});
