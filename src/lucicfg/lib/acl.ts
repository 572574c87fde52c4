import { textIn } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { fieldOf, isSet, itemsOf, structOf } from "../parts.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { type Constant, defineFunction } from "../schema/function.js";
import { listOf, NOT_EMPTY, oneOrList, resultOf, string, type Type } from "../schema/types.js";

function role(name: string, realmsRole: string | undefined, about: string): Constant {
  const fields = {
    name,
    realms_role: realmsRole,
    project_level_only: /^(?:LOGDOG|PROJECT)_/.test(name),
    groups_only: /^(?:LOGDOG|CQ)_/.test(name),
  };
  return { name: `acl.${name}`, about, value: structOf("acl.role", fields) };
}

export const ACL_CONSTANTS: readonly Constant[] = [
  role("PROJECT_CONFIGS_READER", "role/configs.reader", "May read the project's configuration."),
  role("LOGDOG_READER", "role/logdog.reader", "May read the project's logs."),
  role("LOGDOG_WRITER", "role/logdog.writer", "May write logs for the project."),
  role("BUILDBUCKET_READER", "role/buildbucket.reader", "May see builds."),
  role("BUILDBUCKET_TRIGGERER", "role/buildbucket.triggerer", "May see, start and cancel builds."),
  role("BUILDBUCKET_OWNER", "role/buildbucket.owner", "May do anything with a bucket's builds."),
  role("SCHEDULER_READER", "role/scheduler.reader", "May see Scheduler's jobs."),
  role("SCHEDULER_TRIGGERER", "role/scheduler.triggerer", "May see and trigger Scheduler's jobs."),
  role("SCHEDULER_OWNER", "role/scheduler.owner", "May do anything with Scheduler's jobs, such as pause them."),
  role("CQ_COMMITTER", "role/cq.committer", "May submit changes through the CQ."),
  role("CQ_DRY_RUNNER", "role/cq.dryRunner", "May start dry runs of the CQ."),
  role("CQ_NEW_PATCHSET_RUN_TRIGGERER", undefined, "Gets a CQ run for each patch set that they upload."),
];

export function nameOfRole(value: Value): string | undefined {
  return textIn(fieldOf(value, "name"));
}

const roleType: Type = { ...resultOf("acl.role"), wanted: "a role, such as `acl.BUILDBUCKET_READER`" };
export const principals: Type = oneOrList(string());
export const aclEntries: Type = listOf(resultOf("acl.entry"));

export const aclEntry = defineFunction({
  name: "acl.entry",
  about: "Gives roles to groups, users or projects, for the `acls` of a project, bucket or CQ group.",
  positional: 1,
  parameters: {
    roles: { type: oneOrList(roleType, NOT_EMPTY), required: true, about: "The roles that are given." },
    groups: { type: principals, about: "The groups that get them." },
    users: { type: principals, about: "The email addresses of the users who get them." },
    projects: { type: principals, about: "The LUCI projects that get them." },
  },
  check(call) {
    const grantee = (["users", "projects"] as const).find((each) => call.isSet(each));
    for (const culprit of grantee ? call.items("roles") : []) {
      if (!isSet(fieldOf(culprit, "groups_only"))) continue;
      const message = `lucicfg refuses \`acl.${nameOfRole(culprit)}\` for \`${grantee}\`. Give it to \`groups\`.`;
      call.report(message, { category: "misplaced-role", culprit, parameter: "roles" });
    }
  },
  make: (call) =>
    structOf("acl.entry", {
      roles: call.get("roles"),
      groups: call.get("groups"),
      users: call.get("users"),
      projects: call.get("projects"),
    }),
});

/** Reports the roles in `acls` that only a project can give. One that `acl.entry` has refused is passed over. */
export function refuseRoles(call: CheckedCall<"acls">, isRefused: (role: Value) => boolean | undefined): void {
  for (const entry of call.items("acls")) {
    const hasOthers = isSet(fieldOf(entry, "users")) || isSet(fieldOf(entry, "projects"));
    for (const culprit of itemsOf(fieldOf(entry, "roles"))) {
      if (culprit.type !== "struct" || !isRefused(culprit) || (hasOthers && isSet(fieldOf(culprit, "groups_only"))))
        continue;
      const message = `lucicfg refuses \`acl.${nameOfRole(culprit)}\` in \`${call.schema.name}\`. Move it to the \`acls\` of \`luci.project\`.`;
      call.report(message, { category: "misplaced-role", culprit, parameter: "acls" });
    }
  }
}
