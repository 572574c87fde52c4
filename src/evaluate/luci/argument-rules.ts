// What one call refuses beyond types, and beyond the checks on values. All of it is an `evaluation-error`.
import path from "node:path";
import { memoize } from "../../base/memo.js";
import { truthOf } from "../values/compare.js";
import { entriesOf, isContainer, lengthOf } from "../values/containers.js";
import { NONE_VALUE, textOf } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { Value } from "../values/value.js";
import { type Invocation, itemsOf } from "./invocation.js";

interface ArgumentRule {
  /** The functions. Without this, every function that has one of the parameters. */
  readonly of?: string;
  readonly parameters: string;
  /** Whether the items of a list or the values of a dict are judged, in place of the argument as a whole. */
  readonly each?: boolean;
  /** How the value must be, as it goes on after "It must", or undefined if it is fine. */
  readonly judge: (value: Value, call: Invocation) => string | undefined;
}

function onText(must: string, accepts: (text: string) => boolean): ArgumentRule["judge"] {
  return (value) => (value.type === "string" && !accepts(textOf(value.value)) ? must : undefined);
}

function onNumber(must: string, ...allowed: number[]): ArgumentRule["judge"] {
  return (value) =>
    (value.type === "int" || value.type === "float") && !allowed.includes(Number(value.value)) ? must : undefined;
}

const notEmpty = onText("not be empty", (text) => text !== "");
const hasItems: ArgumentRule["judge"] = (value) =>
  isContainer(value) && lengthOf(value) === 0 ? "not be empty" : undefined;
const STATUSES =
  /^(?:STATUS_UNSPECIFIED|SCHEDULED|STARTED|ENDED_MASK|SUCCESS|FAILURE|INFRA_FAILURE|CANCELED|UNSET|YES|NO|ZLIB|ZSTD|[A-Z][A-Za-z]*[a-z][A-Z][A-Za-z]*|Status|Trinary|Compression|Executable|Log)$/;
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@(?:[a-z\d](?:[a-z\d-]*[a-z\d])?\.)+[a-z\d](?:[a-z\d-]*[a-z\d])?$/i;

export function leavesDirectory(relative: string): boolean {
  return /^(?:\/|\.\.(?:\/|$))/.test(path.posix.normalize(relative));
}

const RULES: readonly ArgumentRule[] = [
  {
    parameters: `name bucket executable description_html service_account swarming_host schedule shadow_service_account shadow_pool title
      exclude_ref short_name category cipd_package cipd_version value body owner_email gs_bucket cloud_logging_project bug_url_template
      tree_status_name tree_name tree_status_host mode target attribute triggering_label reach_limit_msg equivalent_builder_whitelist
      backend backend_alt template builder realm shadows test_id_regexp content_type_regexp artifact_id_regexp`,
    judge: notEmpty,
  },
  { of: "swarming.cache", parameters: "path", judge: notEmpty },
  {
    parameters: `groups users projects path_regexps path_regexps_exclude owner_whitelist mode_allowlist notify_emails notify_rotation_urls
      additional_emails triggers triggered_by notifies notified_by entries verifiers dimensions shadow_dimensions`,
    each: true,
    judge: notEmpty,
  },
  { of: "luci.gitiles_poller luci.console_view", parameters: "refs", each: true, judge: notEmpty },
  { parameters: "roles watch statuses labels predicates", judge: hasItems },
  { of: "cq.post_action_gerrit_label_votes", parameters: "conditions", judge: hasItems },
  {
    parameters:
      "execution_timeout expiration_timeout heartbeat_timeout grace_period pending_timeout submit_burst_delay combine_cls_stabilization_delay",
    judge: (value) =>
      value.type === "duration" && (value.value < 0n || value.value % 1000n !== 0n)
        ? "be whole seconds, and not negative"
        : undefined,
  },
  {
    parameters: "properties shadow_properties dimensions shadow_dimensions experiments labels variant extra_fields",
    judge: (value) => (value.type === "dict" && value.entries.has("") ? "have no empty key" : undefined),
  },
  { parameters: "contact_team_email", judge: onText("be an email address", (text) => EMAIL.test(text)) },
  {
    parameters: "on_occurrence on_new_status",
    each: true,
    judge: onText("be a status of a build, such as `FAILURE`, `INFRA_FAILURE` or `SUCCESS`", (text) =>
      STATUSES.test(text),
    ),
  },
  {
    parameters: "blamelist_repos_whitelist",
    each: true,
    judge: onText(
      "start with `https://`, and not end in `.git`",
      (text) => /https:\/\/./.test(text) && !text.endsWith(".git"),
    ),
  },
  { parameters: "statuses", each: true, judge: onNumber("be one of `cq.STATUS_*`", 65, 66, 67) },
  { parameters: "gerrit_listener_type", judge: onNumber("be one of `cq.GERRIT_LISTENER_TYPE_*`", 0, 1, 2) },
  { parameters: "column_keys", each: true, judge: onText("start with `v.`", (text) => text.startsWith("v.")) },
  {
    parameters: "grouping_keys",
    each: true,
    judge: onText("be `status` or `name`, or start with `v.`", (text) => /^(?:status$|name$|v\.)/.test(text)),
  },
  {
    parameters: "target",
    judge: onText(
      "have the form `swarming://HOST`, without `http` or `rpc`",
      (text) => text.split("://").length === 2 && !/http|rpc/.test(text),
    ),
  },
  {
    parameters: "bq_table",
    judge: (value) => (value.type === "tuple" && value.elements.length !== 3 ? "have three parts" : undefined),
  },
  {
    of: "luci.project lucicfg.emit",
    parameters: "config_dir dest",
    judge: onText("stay inside the output directory", (text) => !leavesDirectory(text)),
  },
  {
    of: "luci.builder",
    parameters: "allowed_property_overrides",
    each: true,
    judge: (value, call) =>
      value.type === "string" &&
      value.value.includes("*") &&
      (value.value !== "*" || call.items("allowed_property_overrides").length > 1)
        ? "have no `*`, unless that is the whole list"
        : undefined,
  },
  {
    of: "luci.realm",
    parameters: "extends",
    judge: (value, call) => (call.text("name") === "@root" && truthOf(value) ? "be left out for `@root`" : undefined),
  },
  {
    of: "scheduler.policy",
    parameters: "pending_timeout",
    judge: (value, call) =>
      truthOf(value) && onNumber("other", 3)(call.get("kind"), call)
        ? "be left out unless the kind is `NEWEST_FIRST_KIND`"
        : undefined,
  },
  {
    parameters: "user_limits",
    each: true,
    judge: (value) => (hasPrincipals(value) === false ? "name users or groups" : undefined),
  },
  {
    parameters: "user_limit_default",
    judge: (value) => (hasPrincipals(value) ? "name no users or groups" : undefined),
  },
  {
    parameters: "shadow_pool",
    judge: (value, call) =>
      value.type === "string" && shadowPoolsOf(call).some((pool) => pool !== undefined && pool !== value.value)
        ? "be the same as the `pool` of `shadow_dimensions`"
        : undefined,
  },
];

function hasPrincipals(limit: Value): boolean | undefined {
  const truths = ["users", "groups"].map((name) =>
    limit.type === "opaque" ? truthOf(limit.args.get(name) ?? NONE_VALUE) : undefined,
  );
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}

/** The values of the dimension `pool` in `shadow_dimensions`, with undefined for one that is unknown. */
export function shadowPoolsOf(call: Invocation): (string | undefined)[] {
  const dimensions = call.get("shadow_dimensions");
  const pools = dimensions.type === "dict" ? itemsOf(dimensions.entries.get("pool")?.value ?? NONE_VALUE) : [];
  return pools
    .map((each) => (each.type === "opaque" ? each.args.get("value") : each))
    .map((each) => (each?.type === "string" ? each.value : undefined));
}

const rulesFor = memoize((name: string) =>
  memoize((parameter: string) =>
    RULES.filter(
      ({ of, parameters }) => parameters.split(/\s+/).includes(parameter) && (of?.split(" ").includes(name) ?? true),
    ),
  ),
);

export function applyArgumentRules(call: Invocation): void {
  const { name, parameter: credited } = call.credit;
  const rulesOf = rulesFor(name);
  call.args.forEach((value, own) => {
    const parameter = credited ?? own;
    for (const { each, judge } of rulesOf(parameter)) {
      for (const part of each ? partsIn(value) : [value]) {
        const must = judge(part, call);
        if (must)
          call.refuse(
            own,
            `lucicfg refuses ${describeValue(part)} ${part === value ? "as" : "in"} \`${parameter}\` of \`${name}\`. It must ${must}.`,
            part,
          );
      }
    }
  });
}

function partsIn(value: Value): readonly Value[] {
  if (value.type === "dict") return entriesOf(value).flatMap((entry) => partsIn(entry.value));
  return value.type === "list" ? value.elements : [value];
}
