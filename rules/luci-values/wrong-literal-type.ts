import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, type ValueRule } from "./value-rules.js";

const DURATIONS = `execution_timeout expiration_timeout heartbeat_timeout grace_period pending_timeout submit_burst_delay
  combine_cls_stabilization_delay wait_for_warm_cache expiration`;
/** Many other parameters accept a single item in place of a list. */
const LISTS = `refs refs_exclude path_regexps path_regexps_exclude triggers triggered_by notifies notified_by entries verifiers
  owner_whitelist mode_allowlist notify_emails on_occurrence on_new_status cmd`;

const RULES: ValueRule[] = [
  {
    parameters: DURATIONS.split(/\s+/),
    by: "lucicfg",
    judge: ({ kind }) =>
      kind === "number" || kind === "string" ? "be a duration, such as `30 * time.minute`" : undefined,
  },
  {
    parameters: LISTS.split(/\s+/),
    by: "lucicfg",
    judge: ({ kind }) => (kind === "string" || kind === "tuple" ? "be a list, in `[...]`" : undefined),
  },
];

export const wrongLiteralType = defineCheck({
  name: "wrong-literal-type",
  group: "semantic",
  default: "advice",
  summary: "An argument of lucicfg's API has the wrong type, such as a number for a duration or a string for a list.",
  why: "lucicfg converts nothing, and stops at the call.",
  example: {
    bad: "luci.builder.defaults.execution_timeout.set(3600)",
    good: "luci.builder.defaults.execution_timeout.set(time.hour)",
  },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
