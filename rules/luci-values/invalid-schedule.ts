import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const POLLER =
  'luci.gitiles_poller(name = "main", bucket = "ci", repo = "https://demo.googlesource.com/demo", schedule = ';

export const invalidSchedule = defineCheck({
  name: "invalid-schedule",
  group: "semantic",
  default: "advice",
  summary: "A builder or poller has a schedule that LUCI Scheduler cannot read.",
  why: "lucicfg passes any string on. Scheduler takes `triggered`, `continuously`, `with D interval` (no days) or a cron expression.",
  example: { bad: `${POLLER}"with 1d interval")`, good: `${POLLER}"with 24h interval")` },
  applies: isLucicfgModule,
  isEvaluated: true,
});
