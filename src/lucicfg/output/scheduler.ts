import { addTo } from "../../base/multimap.js";
import { utf8Bytes } from "../../base/order.js";
import { standingFor, str, strOfText } from "../../starlark/values/make.js";
import type { Str, Value } from "../../starlark/values/value.js";
import { triggeredBy } from "../graph/builders.js";
import type { Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import { sortedByKey, type DeclaredNode } from "../graph/node.js";
import { sortedSet } from "../parts.js";
import { conditionsOf, restrictionOf } from "../rules/binding.js";
import { grantsOf, principalOf, type Grant } from "./acls.js";
import { allItemsOf, bytesOf, prefixed, sameAs, sortedBy, type Fields, type Generation } from "./generation.js";
import { refPatterns } from "./milo.js";
import type { ImpliedBindings } from "./realms.js";

const PACKAGE = "scheduler.config";
const ROLES: ReadonlyMap<string, number> = new Map([
  ["SCHEDULER_READER", 0],
  ["SCHEDULER_OWNER", 1],
  ["SCHEDULER_TRIGGERER", 2],
]);

/** Whether jobs name their bucket without `luci.PROJECT.`, and get their triggerers through realms. @throws Doubt */
function usesRealms(output: Generation): boolean {
  return output.script.experiments.isEnabled("crbug.com/1182002") || !output.hasLegacyAcls;
}

export function generateScheduler(output: Generation, jobs: Jobs): void {
  if (jobs.all.length === 0) return void (output.files.unseen ??= jobs.doubt?.data);
  const { project } = output;
  const ofKind = (kind: string): DeclaredNode[] => {
    if (jobs.doubt) throw jobs.doubt;
    return sortedBy(jobs.all, (job) => utf8Bytes(jobs.idOf(job))).filter((job) => job.kind === kind);
  };
  const acl_sets = (): Value[] => {
    const used = new Set(
      [...ofKind(KINDS.BUILDER), ...ofKind(KINDS.GITILES_POLLER)].map((job) => bytesOf(job.prop("bucket"))),
    );
    const buckets = output.hasLegacyAcls ? output.childrenOf(project, KINDS.BUCKET) : [];
    return buckets
      .filter(({ key }) => used.has(key.name))
      .map((bucket) => {
        const acls = (): Value[] =>
          grantsOf([bucket, project], "SCHEDULER_", output.budget).map((each) => aclOf(each, bucket, output));
        return output.message(bucket, `${PACKAGE}.AclSet`, { name: bucket.prop("name"), acls });
      });
  };
  const job = (): Value[] => {
    const accounts = triggeringAccounts(jobs);
    return ofKind(KINDS.BUILDER).map((builder) => jobOf(builder, accounts.get(builder) ?? [], jobs, output));
  };
  const trigger = (): Value[] => ofKind(KINDS.GITILES_POLLER).map((poller) => triggerOf(poller, jobs, output));
  output.put(
    () => output.service("scheduler", "cfg_file"),
    () => output.message(project, `${PACKAGE}.ProjectConfig`, { job, trigger, acl_sets }),
  );
}

/** The account of a builder may trigger the jobs that the builder triggers. @throws Doubt */
export function triggerBindings(output: Generation, jobs: Jobs): ReturnType<ImpliedBindings> {
  const groups = new Map<string, { from: DeclaredNode; account: Value; ids: Value[] }>();
  for (const [from, accounts] of triggeringAccounts(jobs)) {
    for (const account of accounts) {
      const key = `${bytesOf(from.prop("realm"))}\0${bytesOf(account)}`;
      const group = groups.get(key) ?? { from, account, ids: [] };
      group.ids.push(strOfText(jobs.idOf(from)));
      groups.set(key, group);
    }
  }
  if (groups.size === 0 || !usesRealms(output)) return [];
  return sortedBy([...groups], ([key]) => key).map(([, { from, account, ids }]) => {
    const conditions = conditionsOf([restrictionOf(str("scheduler.job.name"), ids)], output.graph.thread);
    const principals = [prefixed("user:", account)];
    return [bytesOf(from.prop("realm")), { from, role: str("role/scheduler.triggerer"), conditions, principals }];
  });
}

/** For each builder that others trigger, their service accounts. @throws Doubt */
function triggeringAccounts({ triggers, doubt }: Jobs): Map<DeclaredNode, Value[]> {
  if (doubt) throw doubt;
  const accounts = new Map<DeclaredNode, Value[]>();
  for (const { source, target } of triggers.filter((each) => each.source.kind === KINDS.BUILDER))
    for (const account of allItemsOf(source.prop("service_account"))) addTo(accounts, target, account);
  return accounts;
}

function aclOf(grant: Grant, from: DeclaredNode, output: Generation): Value {
  const granted_to = grant.kind === "user" ? grant.name : principalOf(grant);
  return output.message(from, `${PACKAGE}.Acl`, { role: ROLES.get(grant.role), granted_to });
}

function commonFields(node: DeclaredNode, jobs: Jobs, output: Generation): Fields {
  return {
    id: idOf(node, jobs),
    ...sameAs(node, ["realm", "schedule"]),
    acl_sets: () => (output.hasLegacyAcls ? [node.prop("bucket")] : []),
  };
}

function idOf(node: DeclaredNode, jobs: Jobs): Str {
  return standingFor(node.key.id, utf8Bytes(jobs.idOf(node)));
}

function jobOf(builder: DeclaredNode, accounts: readonly Value[], jobs: Jobs, output: Generation): Value {
  const triggerers = (): readonly Value[] => (output.hasLegacyAcls ? allItemsOf(sortedSet(accounts)) : []);
  const buildbucket = output.message(builder, `${PACKAGE}.BuildbucketTask`, {
    server: () => output.service("buildbucket", "host"),
    bucket: () =>
      prefixed(usesRealms(output) ? "" : `luci.${bytesOf(output.project.prop("name"))}.`, builder.prop("bucket")),
    builder: builder.prop("name"),
  });
  return output.message(builder, `${PACKAGE}.Job`, {
    ...commonFields(builder, jobs, output),
    acls: () => triggerers().map((name) => aclOf({ role: "SCHEDULER_TRIGGERER", kind: "user", name }, builder, output)),
    triggering_policy: builder.prop("triggering_policy"),
    buildbucket,
  });
}

function triggerOf(poller: DeclaredNode, jobs: Jobs, output: Generation): Value {
  const gitiles = output.message(poller, `${PACKAGE}.GitilesTask`, {
    ...sameAs(poller, ["repo", "path_regexps", "path_regexps_exclude"]),
    refs: () => refPatterns(poller.prop("refs")),
  });
  const triggers = sortedByKey(triggeredBy(output.graph, poller), output.budget).map((target) => idOf(target, jobs));
  return output.message(poller, `${PACKAGE}.Trigger`, { ...commonFields(poller, jobs, output), triggers, gitiles });
}
