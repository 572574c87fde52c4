import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, matching, oneOf, text, type ValueRule } from "./value-rules.js";

const TOPIC = ["luci.buildbucket_notification_topic"];

const RULES: ValueRule[] = [
  {
    of: ["luci.cq"],
    parameters: ["status_host"],
    by: "Change Verifier",
    judge: oneOf("chromium-cq-status.appspot.com", "internal-cq-status.appspot.com"),
  },
  { of: ["luci.cq"], parameters: ["draining_start_time"], by: "Change Verifier", judge: () => "be left out" },
  { parameters: ["swarming_tags"], part: "elements", by: "Buildbucket", judge: oneOf("vpython:native-python-wrapper") },
  {
    of: ["swarming.cache"],
    parameters: ["path"],
    by: "Buildbucket",
    judge: text("be relative, without `\\` or `..`", (value) => !/^\/|\\|\.\./.test(value)),
  },
  {
    of: ["luci.external_console_view"],
    parameters: ["source"],
    by: "lucicfg",
    judge: matching("[^:]+:[^:]+", "have the form `project:console`"),
  },
  {
    parameters: ["bq_table"],
    by: "lucicfg",
    judge: matching("[^.]+\\.[^.]+\\.[^.]+", "have the form `project.dataset.table`"),
  },
  {
    of: TOPIC,
    parameters: ["name"],
    by: "lucicfg",
    judge: matching("projects/[^/]+/topics/[^/]+", "have the form `projects/PROJECT/topics/TOPIC`"),
  },
  { of: TOPIC, parameters: ["compression"], by: "lucicfg", judge: oneOf("ZLIB", "ZSTD") },
];

export const invalidValue = defineCheck({
  name: "invalid-value",
  group: "semantic",
  default: "advice",
  summary: "An argument has a value outside the few forms that LUCI accepts.",
  why: "lucicfg or the service that reads the configuration rejects it.",
  example: {
    bad: 'luci.cq(status_host = "example.com")',
    good: 'luci.cq(status_host = "chromium-cq-status.appspot.com")',
  },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
