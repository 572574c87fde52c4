import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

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
  isEvaluated: true,
});
