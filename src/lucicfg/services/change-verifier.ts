import { listed } from "../../base/wording.js";
import { isNumber } from "../../starlark/values/numbers.js";
import { Duration } from "../duration.js";
import { STANDARD_MODES } from "../lib/cq.js";
import { between, onText, regexpFor } from "../schema/limits.js";
import { experimentName } from "../schema/shared-types.js";
import { YES } from "./buildbucket.js";
import { urlIn } from "./formats.js";
import {
  ACCOUNT,
  CQ_GROUP_NAME,
  DRAINING_TIME,
  FOOTER_FORM,
  GERRIT_HOST_PATTERN,
  isFooterName,
  MAX_BURST,
  MODE_LABEL,
  MODE_NAME,
  PROJECT_NAME,
  STABILIZATION_DELAY,
  STATUS_HOST,
} from "./limits.js";
import { Part, requireUnique } from "./part.js";

const CV = "Change Verifier";
const NOT_EMPTY_TEXT = onText("invalid-value", CV, "not be empty", (text) => text !== "");
const FINAL_STATUSES = [65, 66, 67];

export function reviewChangeVerifier(config: Part): void {
  const groups = config.parts("config_groups");
  const options = config.part("submit_options");
  config.forbid("here", "project_scoped_account");
  config.apply("draining_start_time", DRAINING_TIME);
  config.apply("cq_status_host", STATUS_HOST);
  config.require("config_groups");
  options?.apply("max_burst", MAX_BURST);
  if (options && options.seconds("burst_delay") < 0)
    options.refuse("`burst_delay` must not be negative.", ["burst_delay"]);
  requireUnique(groups, "name", "CQ groups");
  groups
    .filter((group) => group.number("fallback") === YES)[1]
    ?.refuse("only one CQ group can be the `fallback`.", ["fallback"]);
  groups.forEach(checkGroup);
}

function checkGroup(group: Part): void {
  const modes = [...STANDARD_MODES, ...group.parts("additional_modes").map((mode) => mode.text("name"))];
  group.require("name", "gerrit", "verifiers");
  group.apply("name", CQ_GROUP_NAME);
  requireUnique(group.parts("gerrit"), "url", "hosts in one CQ group");
  group.parts("gerrit").forEach(checkGerrit);
  for (const combining of group.parts("combine_cls")) {
    combining.applyTo(
      "stabilization_delay",
      new Duration(BigInt(Math.round(combining.seconds("stabilization_delay") * 1000))),
      [STABILIZATION_DELAY],
    );
    group.part("verifiers")?.part("gerrit_cq_ability")?.forbid("beside `combine_cls`", "allow_submit_with_open_deps");
  }
  for (const field of ["additional_modes", "post_actions", "tryjob_experiments"])
    requireUnique(group.parts(field), "name", `\`${field}\``);
  group.parts("additional_modes").forEach(checkMode);
  for (const action of group.parts("post_actions")) checkPostAction(action, modes);
  for (const experiment of group.parts("tryjob_experiments")) {
    experiment.require("name");
    experiment.apply("name", experimentName(CV));
    experiment.part("condition")?.apply("owner_group_allowlist", NOT_EMPTY_TEXT);
  }
  for (const verifiers of group.parts("verifiers")) checkVerifiers(verifiers, modes);
  checkUserLimits(group);
}

function checkGerrit(gerrit: Part): void {
  gerrit.require("url", "projects");
  gerrit.demand("url", "be `https://HOST.googlesource.com`, and no more", (text) => {
    const url = urlIn(text);
    return url?.scheme === "https" && url.host.endsWith(".googlesource.com") && url.path === "" && !url.hasMore;
  });
  requireUnique(gerrit.parts("projects"), "name", "repositories on one host");
  for (const project of gerrit.parts("projects")) {
    project.require("name");
    project.demand(
      "name",
      "not start with `/` or `a/`, nor end with `/` or `.git`",
      (name) => !/^a?\/|(?:\/|\.git)$/.test(name),
    );
    for (const field of ["ref_regexp", "ref_regexp_exclude"]) project.apply(field, regexpFor(CV));
    project.forbidRepeats("ref_regexp", "ref_regexp_exclude");
  }
}

function checkMode(mode: Part): void {
  mode.require("name", "cq_label_value", "triggering_label", "triggering_value");
  mode.apply("name", MODE_NAME);
  mode.demand("name", "differ from the standard modes", (name) => !STANDARD_MODES.includes(name));
  mode.apply("cq_label_value", between(CV, 1, 2));
  mode.apply("triggering_label", MODE_LABEL);
  mode.apply("triggering_value", between(CV, 1));
}

function checkPostAction(action: Part, modes: readonly string[]): void {
  action.require("name", "conditions", "vote_gerrit_labels");
  for (const condition of action.parts("conditions")) {
    const statuses = condition.values("statuses").filter(isNumber);
    condition.require("mode", "statuses");
    condition.demand("mode", `be ${listed(modes, "or")}`, (mode) => modes.includes(mode));
    for (const status of statuses)
      if (!FINAL_STATUSES.includes(Number(status.value)))
        condition.refuseValue("statuses", status, "be one of `cq.STATUS_*`");
    if (new Set(statuses.map(({ value }) => value)).size < statuses.length)
      condition.refuse("a condition has one status twice in `statuses`.", ["statuses"]);
  }
  for (const labels of action.parts("vote_gerrit_labels")) {
    labels.require("votes");
    requireUnique(labels.parts("votes"), "name", "votes");
    for (const vote of labels.parts("votes")) vote.require("name");
  }
}

function checkVerifiers(verifiers: Part, modes: readonly string[]): void {
  const ability = verifiers.part("gerrit_cq_ability");
  verifiers.require("gerrit_cq_ability");
  verifiers.forbid("by a project", "cqlinter", "fake");
  ability?.require("committer_list");
  for (const field of ["committer_list", "dry_run_access_list", "new_patchset_run_access_list"])
    ability?.apply(field, NOT_EMPTY_TEXT);
  for (const tree of verifiers.parts("tree_status")) {
    if (!tree.has("url")) tree.require("tree_name");
    tree.demand("url", "start with `https://`", (url) => urlIn(url)?.scheme === "https");
  }
  const tryjob = verifiers.part("tryjob");
  const builders = tryjob?.parts("builders") ?? [];
  if (!tryjob || builders.length === 0) return;
  tryjob.forbid("any longer", "cancel_stale_tryjobs");
  for (const retries of tryjob.parts("retry_config"))
    for (const field of retries.message.memberNames()) retries.apply(field, between(CV, 0));
  requireUnique(
    [...builders, ...builders.flatMap((each) => each.parts("equivalent_to"))],
    "name",
    "tryjobs in one CQ group",
  );
  for (const builder of builders) {
    checkTryjob(builder);
    builder.demand("mode_allowlist", `be ${listed(modes, "or")}`, (mode) => modes.includes(mode));
    if (!ability?.has("new_patchset_run_access_list") && builder.texts("mode_allowlist").includes("NEW_PATCHSET_RUN"))
      (ability ?? builder).refuse(
        "a tryjob for `NEW_PATCHSET_RUN` needs a group with `acl.CQ_NEW_PATCHSET_RUN_TRIGGERER`.",
        ["new_patchset_run_access_list"],
      );
  }
}

function checkTryjob(builder: Part): void {
  for (const each of [builder, ...builder.parts("equivalent_to")]) {
    each.require("name");
    each.demand("name", "have the form `project/bucket/builder`", /^[^/]+\/[^/]+\/[^/]+$/);
    each.demand("name", "have no part like `luci.PROJECT.BUCKET`", (name) => !/(?:^|\/)luci\.[^/]*\./.test(name));
    each.demand("name", "start with a project's name, in lower case", (name) =>
      PROJECT_NAME.test(name.split("/")[0] ?? ""),
    );
    each.apply(each === builder ? "experiment_percentage" : "percentage", between(CV, 0, 100));
  }
  builder.forbidTogether("experiment_percentage", "equivalent_to");
  builder.forbidTogether("includable_only", "experiment_percentage", "location_filters", "mode_allowlist");
  builder.apply("owner_whitelist_group", NOT_EMPTY_TEXT);
  builder.demand("disable_reuse_footers", FOOTER_FORM, isFooterName);
  for (const filter of builder.parts("location_filters")) {
    filter.apply("gerrit_host_regexp", GERRIT_HOST_PATTERN, regexpFor(CV));
    for (const field of ["gerrit_project_regexp", "path_regexp"]) filter.apply(field, regexpFor(CV));
  }
  for (const footer of builder.parts("skip_footers")) {
    footer.require("key");
    footer.demand("key", FOOTER_FORM, isFooterName);
    footer.apply("value_regexp", regexpFor(CV));
  }
}

function checkUserLimits(group: Part): void {
  const limits = [...group.parts("user_limits"), ...group.parts("user_limit_default")];
  requireUnique(limits, "name", "user limits");
  for (const limit of group.parts("user_limits")) limit.require("principals");
  group.part("user_limit_default")?.forbid("in the default limit", "principals");
  for (const limit of limits) {
    limit.require("name", "run");
    limit.demand("name", "have only letters, digits and `.@_+-`", /^[0-9A-Za-z][\w.@+-]{0,511}$/);
    limit.demand(
      "principals",
      "be `group:NAME` or `user:EMAIL`. In `cq.user_limit`, leave the prefix out",
      /^(?:group|user):[^:]+$/,
    );
    limit.demand(
      "principals",
      "have an email address after `user:`",
      (text) => !text.startsWith("user:") || ACCOUNT.test(text.slice("user:".length)),
    );
    for (const run of limit.parts("run")) {
      const most = run.part("max_active");
      if (!most?.values("unlimited").length && (most?.number("value") ?? 0) < 1)
        (most ?? run).refuse("`max_active` must be `unlimited`, or 1 or more.", ["max_active", "value"]);
    }
  }
}
