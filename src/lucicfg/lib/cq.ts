import { FALSE, int, list, standingFor, str, tuple } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { isSet, structOf } from "../parts.js";
import { refuseRepeatedStrings } from "../schema/across-arguments.js";
import type { CheckedCall } from "../schema/checked-call.js";
import { defineFunction, type Constant, type Parameter } from "../schema/function.js";
import { amongNumbers, between, matching, onText, regexpFor, type Limit } from "../schema/limits.js";
import { experimentName, refPattern, repositoryUrl } from "../schema/shared-types.js";
import * as types from "../schema/types.js";
import { GERRIT_HOST_PATTERN, MODE_LABEL, MODE_NAME } from "../services/limits.js";

const CV = "Change Verifier";
const CONDITION = "cq.post_acttion_triggering_condition";

export const STANDARD_MODES = ["DRY_RUN", "FULL_RUN", "NEW_PATCHSET_RUN"];
export const MAIN_BRANCH = "refs/heads/main";

/** A struct with a field for each parameter. */
function packed(call: CheckedCall, maker = call.schema.name): Value {
  return structOf(maker, Object.fromEntries(Object.keys(call.schema.parameters).map((name) => [name, call.get(name)])));
}

function retries(single: number, global: number, failure: number, transient: number, timeout: number): Value {
  return structOf("cq.retry_config", {
    single_quota: single,
    global_quota: global,
    failure_weight: failure,
    transient_failure_weight: transient,
    timeout_weight: timeout,
  });
}

export const RETRY_TRANSIENT_FAILURES = retries(1, 2, 100, 1, 100);

export const CQ_CONSTANTS: readonly Constant[] = [
  { name: "cq.ACTION_NONE", value: int(0), about: "The owner of a submittable change may do nothing more." },
  { name: "cq.ACTION_DRY_RUN", value: int(1), about: "The owner of a submittable change may start a dry run." },
  { name: "cq.ACTION_COMMIT", value: int(2), about: "The owner of a submittable change may submit it." },
  { name: "cq.COMMENT_LEVEL_UNSET", value: int(0), about: "Leaves the detail of comments to the CQ." },
  { name: "cq.COMMENT_LEVEL_FULL", value: int(1), about: "Comments on a change name and describe a failed tryjob." },
  { name: "cq.COMMENT_LEVEL_RESTRICTED", value: int(2), about: "Comments on a change only link to a failed tryjob." },
  { name: "cq.GERRIT_LISTENER_TYPE_LEGACY_POLLER", value: int(2), about: "The CQ polls Gerrit for changes." },
  { name: "cq.GERRIT_LISTENER_TYPE_PUBSUB", value: int(1), about: "The CQ hears of changes through Pub/Sub." },
  { name: "cq.MODE_DRY_RUN", value: str("DRY_RUN"), about: "A run that tests a change and does not submit it." },
  { name: "cq.MODE_FULL_RUN", value: str("FULL_RUN"), about: "A run that submits a change if it passes." },
  {
    name: "cq.MODE_NEW_PATCHSET_RUN",
    value: str("NEW_PATCHSET_RUN"),
    about: "A run that starts when a patch set is uploaded.",
  },
  { name: "cq.RETRY_NONE", value: retries(0, 0, 0, 0, 0), about: "No tryjob is retried." },
  {
    name: "cq.RETRY_TRANSIENT_FAILURES",
    value: RETRY_TRANSIENT_FAILURES,
    about: "Only failures of the infrastructure are retried.",
  },
  {
    name: "cq.RETRY_ALL_FAILURES",
    value: retries(1, 2, 1, 1, 2),
    about: "Each kind of failure but a timeout is retried once.",
  },
  { name: "cq.STATUS_SUCCEEDED", value: int(65), about: "The run has passed." },
  { name: "cq.STATUS_FAILED", value: int(66), about: "The run has failed." },
  { name: "cq.STATUS_CANCELLED", value: int(67), about: "The run was cancelled." },
];

export function cqConstants(family: string): Constant[] {
  return CQ_CONSTANTS.filter(({ name }) => name.startsWith(`cq.${family}_`));
}

const GERRIT_URL = /^https:\/\/([^/]+?)(?:-review)?\.googlesource\.com\/(?:a\/)?(.*)$/s;
const isGlob = (text: string): boolean => /^[^\\.+*?()|[{^$]*\/\*$/.test(text);
const refPatterns = types.listOf(
  types.anyString(regexpFor(CV), {
    ...refPattern(CV, "end in `/.+`, since the Git glob `/*` matches nothing below that path", (text) => !isGlob(text)),
    verb: "misreads",
  }),
);

export const refset = defineFunction({
  name: "cq.refset",
  about: "Names a repository and the refs in it that a CQ group watches.",
  positional: 1,
  parameters: {
    repo: {
      type: repositoryUrl(
        matching("invalid-url", "lucicfg", "https://.*", "start with `https://`"),
        matching(
          "invalid-url",
          "lucicfg",
          "https://(?!-review\\.googlesource\\.com)[^/]+\\.googlesource\\.com(/.*)?",
          "be on a host `NAME.googlesource.com`",
        ),
        matching("invalid-url", "lucicfg", "https://[^/]+/(?!a/$).+", "name a repository after the host"),
        onText("invalid-url", CV, "not end in `/`", (text) => !text.endsWith("/")),
        onText(
          "invalid-url",
          CV,
          "not have a path that starts with `a/a/` or `/`",
          (text) => !/^https:\/\/[^/]+\/(?:a\/a\/|(?:a\/)?\/)/.test(text),
        ),
      ),
      required: true,
      about: "The URL of a repository on `googlesource.com`.",
    },
    refs: { type: refPatterns, about: "Regular expressions for the refs. By default that is `refs/heads/main`." },
    refs_exclude: { type: refPatterns, about: "Regular expressions for refs that are left out." },
  },
  check: (call) => refuseRepeatedStrings(call, CV, "refs", "refs_exclude"),
  make(call) {
    const repo = call.get("repo");
    const [, ...parts] = (repo.type === "string" && GERRIT_URL.exec(repo.value)) || [];
    const [host = repo, project = repo] = parts.map((part) => standingFor(repo, part));
    return structOf("cq.refset", {
      __repo: repo,
      __refs: isSet(call.get("refs")) === false ? list([str(MAIN_BRANCH)]) : call.get("refs"),
      __refs_exclude: call.get("refs_exclude"),
      __kind: "gob",
      __repo_key: tuple([str("gob"), host, project]),
      __gob_host: host,
      __gob_proj: project,
    });
  },
});

function quota(about: string): Parameter {
  return { type: types.integer(between("lucicfg", 0)), default: int(0), about };
}

export const retryConfig = defineFunction({
  name: "cq.retry_config",
  about: "Says how often the CQ retries tryjobs that fail.",
  parameters: {
    single_quota: quota("The weight of failures that one tryjob may have."),
    global_quota: quota("The weight of failures that all tryjobs of a run may have."),
    failure_weight: quota("What an ordinary failure weighs."),
    transient_failure_weight: quota("What a failure of the infrastructure weighs."),
    timeout_weight: quota("What a timeout weighs."),
  },
  make: packed,
});

export const runMode = defineFunction({
  name: "cq.run_mode",
  about: "Defines a further kind of CQ run, and the votes that start it.",
  positional: 4,
  parameters: {
    name: {
      type: types.string(
        onText("invalid-name", "lucicfg", "differ from the standard modes", (text) => !STANDARD_MODES.includes(text)),
        matching("invalid-name", "lucicfg", "[a-zA-Z][a-zA-Z0-9_-]{0,39}", "match `[A-Z][A-Z_]{0,39}`"),
        MODE_NAME,
      ),
      required: true,
      about: "The name of the mode, for `mode_allowlist`.",
    },
    cq_label_value: {
      type: types.integer(between("lucicfg", 1, 2)),
      required: true,
      about: "The vote on `Commit-Queue` that it needs.",
    },
    triggering_label: {
      type: types.string(MODE_LABEL),
      required: true,
      about: "The other Gerrit label that it needs a vote on.",
    },
    triggering_value: { type: types.integer(between("lucicfg", 1)), required: true, about: "The vote on that label." },
  },
  make: packed,
});

function locationPattern(subject: string, ...limits: Limit[]): Parameter {
  const about = `A regular expression for the ${subject} of a change. By default any will do.`;
  return { type: types.anyString(...limits), default: str(""), about };
}

export const locationFilter = defineFunction({
  name: "cq.location_filter",
  about: "Chooses by host, project and path the changes for which a tryjob runs.",
  positional: 5,
  parameters: {
    gerrit_host_regexp: locationPattern("Gerrit host", regexpFor(CV), GERRIT_HOST_PATTERN),
    gerrit_project_regexp: locationPattern("Gerrit project", regexpFor(CV)),
    // Its validator passes over this one, but no run could use the filter.
    gerrit_ref_regexp: locationPattern("ref", { ...regexpFor(CV), verb: "could not use" }),
    path_regexp: locationPattern("path of a file", regexpFor(CV)),
    exclude: { type: types.flag, default: FALSE, about: "Whether files that match are left out, and not taken." },
  },
  check(call) {
    const exclude = call.passed("exclude");
    if (exclude?.type === "NoneType")
      call.object("exclude", exclude, "be `True` or `False`, or be left out", {
        category: "evaluation-error",
        by: "lucicfg",
      });
  },
  make: packed,
});

const ruleName = types.string(matching("invalid-name", "lucicfg", "[0-9A-Za-z][0-9A-Za-z.@_+-]{0,511}"));

export const userLimit = defineFunction({
  name: "cq.user_limit",
  about: "Applies limits on CQ runs to some users or groups.",
  positional: 4,
  parameters: {
    name: { type: ruleName, required: true, about: "A name that no other limit of the CQ group has." },
    users: { type: types.listOf(types.string()), about: "The email addresses of the users that it applies to." },
    groups: { type: types.listOf(types.string()), about: "The groups that it applies to." },
    run: { type: types.resultOf("cq.run_limits"), about: "The limits. By default there are none." },
  },
  make(call) {
    const prefixed = (prefix: string, name: "users" | "groups"): Value[] =>
      call.items(name).map((each) => (each.type === "string" ? standingFor(each, prefix + each.value) : each));
    const principals = [...prefixed("user:", "users"), ...prefixed("group:", "groups")];
    const unknown = principals.find(({ type }) => type === "unknown");
    return structOf("cq.user_limit", {
      name: call.get("name"),
      principals: unknown ?? principals,
      run: call.get("run"),
    });
  },
});

export const runLimits = defineFunction({
  name: "cq.run_limits",
  about: "Limits how many CQ runs a user can have at once.",
  positional: 2,
  parameters: {
    max_active: {
      type: types.integer(between("lucicfg", 1)),
      about: "How many runs may be active. By default there is no limit.",
    },
    reach_limit_msg: { type: types.string(), about: "What to tell a user who has reached the limit." },
  },
  make: packed,
});

export const postAction = defineFunction({
  name: "cq.post_action_gerrit_label_votes",
  about: "Votes on Gerrit labels when a CQ run has ended.",
  positional: 3,
  parameters: {
    name: { type: ruleName, required: true, about: "A name that no other action of the CQ group has." },
    labels: {
      type: types.limited(types.dictOf(types.string(), types.integer()), types.NOT_EMPTY),
      required: true,
      about: "The vote for each label.",
    },
    conditions: {
      type: types.limited(
        types.listOf(types.resultOf("cq.post_action_triggering_condition", CONDITION)),
        types.NOT_EMPTY,
      ),
      required: true,
      about: "After which runs it votes. One of them is enough.",
    },
  },
  make: (call) =>
    structOf("cq.post_action", {
      name: call.get("name"),
      conditions: call.get("conditions"),
      vote_gerrit_labels: call.get("labels"),
    }),
});

export const postActionCondition = defineFunction({
  name: "cq.post_action_triggering_condition",
  about: "Names the mode and the outcomes of a CQ run after which an action is taken.",
  positional: 2,
  parameters: {
    mode: { type: types.string(), required: true, about: "The mode of the run, such as `cq.MODE_DRY_RUN`." },
    statuses: {
      type: types.limited(
        types.listOf(types.number(amongNumbers("be one of `cq.STATUS_*`", 65, 66, 67))),
        types.NOT_EMPTY,
      ),
      required: true,
      about: "The outcomes, such as `cq.STATUS_SUCCEEDED`.",
    },
  },
  make: (call) => packed(call, CONDITION),
});

export const tryjobExperiment = defineFunction({
  name: "cq.tryjob_experiment",
  about: "Turns on an experiment in the tryjobs of changes by some owners.",
  parameters: {
    name: { type: types.string(experimentName("lucicfg")), required: true, about: "The name of the experiment." },
    owner_group_allowlist: {
      type: types.listOf(types.anything),
      about: "The groups whose changes get it. By default all do.",
    },
  },
  make: packed,
});
