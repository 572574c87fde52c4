import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { BUILDERS, inspectValues, matching, text, type ValueRule, VIEWS } from "./value-rules.js";

const EXPERIMENT = matching("[a-z][a-z0-9_]*(\\.[a-z][a-z0-9_]*)*");
const CACHE = "[a-z0-9_]+";
const name = (of: string[], by: ValueRule["by"], judge: ValueRule["judge"]): ValueRule => ({
  of,
  parameters: ["name"],
  by,
  judge,
});

const RULES: ValueRule[] = [
  name(["luci.cq_group"], "Change Verifier", matching("[a-zA-Z][a-zA-Z0-9_-]{0,39}")),
  name(["cq.run_mode"], "lucicfg", matching("[A-Z][A-Z_]{0,39}")),
  name(
    ["cq.run_mode"],
    "Change Verifier",
    text("differ from the standard modes", (value) => !/^(?:DRY|FULL|NEW_PATCHSET)_RUN$/.test(value)),
  ),
  {
    of: ["cq.run_mode"],
    parameters: ["triggering_label"],
    by: "Change Verifier",
    judge: text("be another label", (value) => value !== "Commit-Queue"),
  },
  name(
    ["cq.user_limit", "cq.post_action_gerrit_label_votes"],
    "lucicfg",
    matching("[0-9A-Za-z][0-9A-Za-z.@_+-]{0,511}"),
  ),
  name(["cq.tryjob_experiment"], "lucicfg", EXPERIMENT),
  { of: BUILDERS, parameters: ["experiments"], part: "keys", by: "Buildbucket", judge: EXPERIMENT },
  {
    parameters: ["disable_reuse_footers"],
    part: "elements",
    by: "Change Verifier",
    judge: text(
      "have each part capitalised and the rest in lower case, as in `Cq-Depend`",
      (value) => value !== "" && (!/^[a-zA-Z-]+$/.test(value) || !/\b[a-z]|\B[A-Z]/.test(value)),
    ),
  },
  name(["luci.bucket"], "lucicfg", matching("[a-z0-9_.-]{1,100}")),
  name(
    ["luci.bucket"],
    "Buildbucket",
    text("not start with `luci.`", (value) => !value.startsWith("luci.")),
  ),
  name(["luci.builder"], "Buildbucket", matching("[a-zA-Z0-9_.() -]{1,128}")),
  {
    of: BUILDERS,
    parameters: ["dimensions", "shadow_dimensions"],
    part: "keys",
    by: "Buildbucket",
    judge: matching("(?!caches$)[a-zA-Z_-]+", "match `[a-zA-Z_-]+` and not be `caches`"),
  },
  name(["swarming.cache"], "Buildbucket", matching(CACHE)),
  {
    of: ["swarming.cache"],
    parameters: ["path"],
    when: ({ passed, isComplete }) => isComplete && (passed.get("name")?.seen?.kind === "None" || !passed.has("name")),
    by: "Buildbucket",
    judge: matching(CACHE, `match \`${CACHE}\`, since it is also the name unless you pass \`name\``),
  },
  name(["luci.realm"], "lucicfg", matching("[a-z0-9_./-]{1,400}|@root|@legacy|@project")),
  name(["luci.custom_role"], "lucicfg", matching("customRole/.*", "start with `customRole/`")),
  {
    of: ["luci.custom_role", "luci.binding"],
    parameters: ["extends", "roles"],
    part: "each",
    by: "lucicfg",
    judge: matching("(customRole|role)/.*", "start with `role/` or `customRole/`"),
  },
  name(["luci.notifier_template"], "lucicfg", matching("[a-z][a-z0-9_]*")),
  name(VIEWS, "Milo", matching("[^/]*", "have no `/`")),
];

export const invalidName = defineCheck({
  name: "invalid-name",
  group: "semantic",
  default: "advice",
  summary: "A bucket, builder, CQ group or other entity has a name that LUCI refuses.",
  why: "lucicfg generates most of these without complaint, and the service rejects the configuration after it is uploaded.",
  example: { bad: 'luci.bucket(name = "Try Jobs")', good: 'luci.bucket(name = "try-jobs")' },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
