import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { unparenthesized } from "../../src/syntax/shapes.js";
import type { Node } from "../../src/syntax/tree.js";
import { partsOf } from "./value-rules.js";

const GROUPS_ONLY = /^acl\.(?:CQ|LOGDOG)_/;
/** The roles that the `acls` of a rule cannot hold. */
const REFUSED_UNDER: ReadonlyMap<string, RegExp> = new Map([
  ["luci.bucket", /^acl\.(?:LOGDOG_|PROJECT_CONFIGS_READER$)/],
  ["luci.cq_group", /^acl\.(?!CQ_)[A-Z]/],
]);

export const misplacedRole = defineCheck({
  name: "misplaced-role",
  summary: "A role is given to someone, or in a place, that it cannot apply to.",
  why: "CQ and LogDog roles go to groups only. A CQ group takes only CQ roles, and a bucket no project-wide ones.",
  example: {
    bad: 'ENTRY = acl.entry(acl.CQ_COMMITTER, users = "bot@example.com")',
    good: 'ENTRY = acl.entry(acl.CQ_COMMITTER, groups = "committers")',
  },
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { facts } = file;
      // A call comes before the calls in its arguments.
      const holders = new Map<Node, string>();
      for (const { call, name, passed } of facts.apiCalls) {
        if (REFUSED_UNDER.has(name))
          for (const entry of partsOf(facts, passed.get("acls")?.value, "elements"))
            holders.set(unparenthesized(entry), name);
        if (name !== "acl.entry") continue;
        const holder = holders.get(call) ?? "";
        const [grantee] =
          [...passed].find(
            ([parameter, { value }]) => ["users", "projects"].includes(parameter) && facts.values.truth(value),
          ) ?? [];
        for (const expression of partsOf(facts, passed.get("roles")?.value, "each")) {
          const role = facts.values.apiName(expression) ?? "";
          if (grantee && GROUPS_ONLY.test(role))
            file.report(expression, `lucicfg refuses \`${role}\` for \`${grantee}\`. Give it to \`groups\`.`);
          else if (REFUSED_UNDER.get(holder)?.test(role))
            file.report(
              expression,
              `lucicfg refuses \`${role}\` in \`${holder}\`. Move it to the \`acls\` of \`luci.project\`.`,
            );
        }
      }
    },
  }),
});
