import { addTo } from "../../base/multimap.js";
import { isTrue } from "../../starlark/values/compare.js";
import { str } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { sortedSet } from "../parts.js";
import { NO_CONDITIONS } from "../rules/binding.js";
import { SERVICE_ACCOUNT_ROLE } from "../rules/bucket-constraints.js";
import { grantsOf, principalOf, type Grant } from "./acls.js";
import { builderConfig } from "./builder-config.js";
import { allItemsOf, bytesOf, prefixed, sameAs, type Generation } from "./generation.js";
import type { ImpliedBindings } from "./realms.js";

const ROLES: ReadonlyMap<string, number> = new Map([
  ["BUILDBUCKET_READER", 0],
  ["BUILDBUCKET_TRIGGERER", 1],
  ["BUILDBUCKET_OWNER", 2],
]);

export function generateBuildbucket(output: Generation): void {
  const { project } = output;
  if (output.graph.ofKind(KINDS.BUCKET).length === 0) return;
  const buckets = (): Value[] => {
    const shadowed = shadowedBuilders(output);
    return output
      .childrenOf(project, KINDS.BUCKET)
      .map((each) => bucketOf(each, shadowed.get(each.key.name) ?? [], output));
  };
  const common_config = (): Value | undefined => {
    const topics = output
      .childrenOf(project, KINDS.BUILDBUCKET_NOTIFICATION_TOPIC)
      .map((topic) =>
        output.message(topic, "buildbucket.BuildbucketCfg.Topic", sameAs(topic, ["name", "compression"])),
      );
    if (topics.length === 0) return undefined;
    return output.message(project, "buildbucket.BuildbucketCfg.CommonConfig", { builds_notification_topics: topics });
  };
  output.put(
    () => output.service("buildbucket", "cfg_file"),
    () => output.message(project, "buildbucket.BuildbucketCfg", { buckets, common_config }),
  );
}

/** The accounts that builders use in a shadow bucket may run its builds. @throws Doubt */
export function shadowBindings(output: Generation): ReturnType<ImpliedBindings> {
  return [...shadowedBuilders(output)].flatMap(([bucket, builders]) =>
    builders.flatMap((from) => {
      const principals = allItemsOf(from.prop("shadow_service_account")).map((account) => prefixed("user:", account));
      const binding = { from, role: str(SERVICE_ACCOUNT_ROLE), conditions: NO_CONDITIONS, principals };
      return principals.length > 0 ? [[bucket, binding] as const] : [];
    }),
  );
}

/** By the name of a shadow bucket, the builders that have an account or a pool for it. @throws Doubt */
function shadowedBuilders(output: Generation): Map<string, DeclaredNode[]> {
  const byShadow = new Map<string, DeclaredNode[]>();
  for (const bucket of output.childrenOf(output.project, KINDS.BUCKET)) {
    const shadow = shadowOf(bucket, output);
    if (!shadow) continue;
    for (const builder of output.childrenOf(bucket, KINDS.BUILDER))
      if (isTrue(builder.prop("shadow_service_account")) || isTrue(builder.prop("shadow_pool")))
        addTo(byShadow, bytesOf(shadow), builder);
  }
  return byShadow;
}

/** @throws Doubt */
function shadowOf(bucket: DeclaredNode, { graph, script }: Generation): Value | undefined {
  return graph.nodeAt(script.keys.named(KINDS.SHADOW_OF, bucket.key.id).node)?.prop("shadow");
}

function bucketOf(bucket: DeclaredNode, shadowed: readonly DeclaredNode[], output: Generation): Value {
  const grants = (): Grant[] =>
    output.hasLegacyAcls ? grantsOf([bucket, output.project], "BUILDBUCKET_", output.budget) : [];
  const aclOf = (grant: Grant): Value =>
    output.message(bucket, "buildbucket.Acl", {
      role: ROLES.get(grant.role),
      ...(grant.kind === "group" ? { group: grant.name } : { identity: principalOf(grant) }),
    });
  return output.message(bucket, "buildbucket.Bucket", {
    name: bucket.prop("name"),
    acls: () => grants().map(aclOf),
    swarming() {
      const builders = output.childrenOf(bucket, KINDS.BUILDER).map((builder) => builderConfig(builder, output));
      return builders.length > 0 ? output.message(bucket, "buildbucket.Swarming", { builders }) : undefined;
    },
    shadow: () => shadowOf(bucket, output),
    constraints: () => constraintsOf(bucket, shadowed, output),
    dynamic_builder_template() {
      if (!isTrue(bucket.prop("dynamic"))) return undefined;
      const [template] = output.childrenOf(bucket, KINDS.DYNAMIC_BUILDER_TEMPLATE);
      const fields = { template: template && builderConfig(template, output) };
      return output.message(template ?? bucket, "buildbucket.Bucket.DynamicBuilderTemplate", fields);
    },
  });
}

function constraintsOf(bucket: DeclaredNode, shadowed: readonly DeclaredNode[], output: Generation): Value | undefined {
  const declared = output.childrenOf(bucket, KINDS.BUCKET_CONSTRAINTS);
  const all = (own: string, ofBuilder: string): Value[] => [
    ...declared.flatMap((node) => allItemsOf(node.prop(own))),
    ...shadowed.flatMap((node) => allItemsOf(node.prop(ofBuilder))),
  ];
  const pools = all("pools", "shadow_pool");
  const accounts = all("service_accounts", "shadow_service_account");
  if (pools.length + accounts.length === 0) return undefined;
  const fields = { pools: sortedSet(pools), service_accounts: sortedSet(accounts) };
  return output.message(declared[0] ?? bucket, "buildbucket.Bucket.Constraints", fields);
}
