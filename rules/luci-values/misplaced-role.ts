import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { type Given, isTruthy } from "../../src/analysis/luci/api-use.js";
import { defineCheck } from "../../src/lint/check.js";
import { partsOf } from "./value-rules.js";

const GROUPS_ONLY = /^acl\.(?:CQ|LOGDOG)_/;
/** The roles that the `acls` of a rule cannot hold. */
const REFUSED_UNDER: ReadonlyMap<string, RegExp> = new Map([
  ["luci.bucket", /^acl\.(?:LOGDOG_|PROJECT_CONFIGS_READER$)/],
  ["luci.cq_group", /^acl\.(?!CQ_)[A-Z]/],
]);

export const misplacedRole = defineCheck({
  name: "misplaced-role",
  group: "semantic",
  default: "advice",
  summary: "A role is given to someone, or in a place, that it cannot apply to.",
  why: "CQ and LogDog roles go to groups only. A CQ group takes only CQ roles, and a bucket no project-wide ones.",
  example: {
    bad: 'ENTRY = acl.entry(acl.CQ_COMMITTER, users = "bot@example.com")',
    good: 'ENTRY = acl.entry(acl.CQ_COMMITTER, groups = "committers")',
  },
  applies: isLucicfgModule,
  inspect({ name, passed }) {
    if (name === "acl.entry") {
      for (const { given, role, grantee } of rolesIn(passed))
        if (grantee) given.report(`lucicfg refuses \`${role}\` for \`${grantee}\`. Give it to \`groups\`.`);
    }
    const refused = REFUSED_UNDER.get(name);
    for (const { seen } of refused ? partsOf(passed.get("acls"), "elements") : []) {
      for (const { given, role, grantee } of seen?.kind === "acl.entry" ? rolesIn(seen.passed) : [])
        if (!grantee && refused?.test(role))
          given.report(`lucicfg refuses \`${role}\` in \`${name}\`. Move it to the \`acls\` of \`luci.project\`.`);
    }
  },
});

/** The roles of an entry, each with the parameter that gives it to someone who cannot have it, if there is one. */
function rolesIn(passed: ReadonlyMap<string, Given>): { given: Given; role: string; grantee: string | undefined }[] {
  const [grantee] =
    [...passed].find(([parameter, given]) => ["users", "projects"].includes(parameter) && isTruthy(given)) ?? [];
  return partsOf(passed.get("roles"), "each").flatMap((given) =>
    given.seen?.kind === "role"
      ? [{ given, role: given.seen.name, grantee: GROUPS_ONLY.test(given.seen.name) ? grantee : undefined }]
      : [],
  );
}
