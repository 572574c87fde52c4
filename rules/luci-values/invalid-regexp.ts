import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { regexpFault } from "../../src/analysis/luci/regexp.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, type Judge, type ValueRule } from "./value-rules.js";

const judge: Judge = (known) => {
  const fault = known.kind === "string" ? regexpFault(known.value) : undefined;
  return fault && `be a regular expression in RE2 syntax (${fault})`;
};

const RULES: ValueRule[] = [
  { of: ["cq.refset"], parameters: ["refs", "refs_exclude"], part: "elements", by: "Change Verifier", judge },
  {
    of: ["luci.gitiles_poller"],
    parameters: ["refs", "path_regexps", "path_regexps_exclude"],
    part: "elements",
    by: "Scheduler",
    judge,
  },
  { of: ["luci.console_view"], parameters: ["refs"], part: "elements", by: "Milo", judge },
  { parameters: ["failed_step_regexp", "failed_step_regexp_exclude"], part: "each", by: "LUCI Notify", judge },
  {
    of: ["cq.location_filter"],
    parameters: ["gerrit_host_regexp", "gerrit_project_regexp", "gerrit_ref_regexp", "path_regexp"],
    by: "Change Verifier",
    judge,
  },
];

export const invalidRegexp = defineCheck({
  name: "invalid-regexp",
  group: "semantic",
  default: "advice",
  summary: "A pattern for refs, paths or steps is not a regular expression that Go accepts.",
  why: "LUCI uses RE2, which has no lookaround and no backreferences. A shell glob such as `*.cc` is no regular expression either.",
  example: {
    bad: 'FILTER = cq.location_filter(path_regexp = "*.cc")',
    good: 'FILTER = cq.location_filter(path_regexp = ".+\\\\.cc")',
  },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
