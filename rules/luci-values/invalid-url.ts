import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { inspectValues, type Judge, matching, text, type ValueRule } from "./value-rules.js";

const WITH_REPO = ["luci.builder", "luci.gitiles_poller", "luci.console_view", "cq.refset"];
const SERVICES = ["buildbucket", "logdog", "milo", "notify", "scheduler", "swarming", "change_verifier"];
const HOST = text("be a bare host name, such as `example.appspot.com`", (value) =>
  value.split(".").every((label) => /^(?!-)[a-zA-Z0-9-]+(?<!-)$/.test(label)),
);
const repo = (of: string[], by: ValueRule["by"], judge: Judge): ValueRule => ({ of, parameters: ["repo"], by, judge });

const RULES: ValueRule[] = [
  repo(WITH_REPO, "lucicfg", matching("https://.*", "start with `https://`")),
  repo(
    WITH_REPO,
    "lucicfg",
    text("not end in `.git`", (value) => !value.endsWith(".git")),
  ),
  repo(
    ["cq.refset"],
    "lucicfg",
    matching("https://[^/]+\\.googlesource\\.com(/.*)?", "be on a host `NAME.googlesource.com`"),
  ),
  repo(["cq.refset"], "lucicfg", matching("https://[^/]+/(?!a/$).+", "name a repository after the host")),
  repo(
    ["cq.refset"],
    "Change Verifier",
    text("not end in `/`", (value) => !value.endsWith("/")),
  ),
  repo(
    ["cq.refset"],
    "Change Verifier",
    text(
      "not have a path that starts with `a/a/` or `/`",
      (value) => !/^https:\/\/[^/]+\/(?:a\/a\/|(?:a\/)?\/)/.test(value),
    ),
  ),
  { of: ["luci.project"], parameters: SERVICES, by: "lucicfg", judge: HOST },
  { of: ["luci.cq_group"], parameters: ["tree_status_host"], by: "lucicfg", judge: HOST },
  {
    parameters: ["logo", "favicon"],
    by: "lucicfg",
    judge: matching("https://storage\\.googleapis\\.com/.+", "be a path under `https://storage.googleapis.com/`"),
  },
  {
    parameters: ["gerrit_host_regexp"],
    by: "Change Verifier",
    judge: text("match a host name, without `https://`", (value) => !value.startsWith("http")),
  },
];

export const invalidUrl = defineCheck({
  name: "invalid-url",
  group: "semantic",
  default: "advice",
  summary: "A repository URL, host name or image URL has a form that LUCI refuses.",
  why: "Repositories need `https://` and no `.git`, services a bare host name, and the CQ a Gerrit host.",
  example: {
    bad: 'REFS = cq.refset("https://github.com/demo/demo")',
    good: 'REFS = cq.refset("https://demo.googlesource.com/demo")',
  },
  applies: isLucicfgModule,
  inspect: inspectValues(RULES),
});
