// The rules of `luci`, as data: what each declares, whether it may be repeated, and what it refers to.
import { asString, ifDecidable } from "../errors.js";
import { setOperation } from "../values/arithmetic.js";
import { truthOf } from "../values/compare.js";
import { bool, list, set, str, TRUE, UNKNOWN } from "../values/make.js";
import type { Value } from "../values/value.js";
import { type Invocation, itemsOf } from "./invocation.js";

/** A set of names. `job` is that of builders and pollers, whose names are `BUCKET/NAME`. */
export type Namespace =
  | "bucket"
  | "realm"
  | "role"
  | "executable"
  | "backend"
  | "topic"
  | "job"
  | "view"
  | "group"
  | "notifiable"
  | "template"
  | "health"
  | "singleton";

export interface Target {
  /** How a message names it. */
  readonly noun: string;
  readonly namespace: Namespace;
  /** The rules that will do, if not all of the namespace. */
  readonly rules?: readonly string[];
  /** Whether `project:bucket/name` is allowed too. */
  readonly mayBeExternal?: boolean;
}

export interface Rule {
  /** Absent if it declares no name. */
  readonly namespace?: Namespace;
  /** The parameter with its name, if that is not `name`. */
  readonly namedBy?: string;
  /** What a repeat must agree on. Without this, there can be no repeat. */
  readonly agreesOn?: (call: Invocation) => readonly (readonly [string, Value])[];
  readonly references?: Readonly<Record<string, Target>>;
  /** For each parameter that lists results, the rule that makes one from a builder or a dict, if any. */
  readonly members?: Readonly<Record<string, string | undefined>>;
  /** The parameter of `luci.project` that has to name a host. */
  readonly host?: string;
  /** What `get` and `has` call it, if that is not the rule's own name. */
  readonly kind?: string;
}

const BUCKET: Target = { noun: "bucket", namespace: "bucket" };
const REALM: Target = { noun: "realm", namespace: "realm" };
const ROLE: Target = { noun: "custom role", namespace: "role" };
const EXECUTABLE: Target = { noun: "recipe or executable", namespace: "executable" };
const BACKEND: Target = { noun: "task backend", namespace: "backend" };
const BUILDER: Target = { noun: "builder", namespace: "job", rules: ["builder"] };
const ANY_BUILDER: Target = { ...BUILDER, mayBeExternal: true };
const TEMPLATE: Target = { noun: "notifier template", namespace: "template" };
const RUNS = { bucket: BUCKET, executable: EXECUTABLE, backend: BACKEND, backend_alt: BACKEND };

type Convert = (value: Value, call: Invocation) => Value;
const same: Convert = (value) => value;
const asList: Convert = (value) => (value.type === "NoneType" ? list([]) : value);
const asFlag: Convert = (value) =>
  value.type === "NoneType" || value.type === "unknown" ? value : bool(!!truthOf(value));
const withDefault =
  (fallback: Convert): Convert =>
  (value, call) =>
    truthOf(value) === false ? fallback(value, call) : value;

const asSet: Convert = (value) => {
  const names = itemsOf(value).map((each) => (each.type === "opaque" ? (each.args.get("name") ?? UNKNOWN) : each));
  return ifDecidable(() => setOperation("|", set(), names)) ?? UNKNOWN;
};

const asRegexp: Convert = (value) =>
  ifDecidable(() =>
    str(
      itemsOf(value)
        .map((each) => asString(each, ""))
        .join("|"),
    ),
  ) ?? UNKNOWN;

/** Takes lists of parameters by the way in which they are compared. */
function agreeing(...groups: readonly (readonly [Convert, string])[]): NonNullable<Rule["agreesOn"]> {
  const parameters = groups.flatMap(([convert, names]) => names.split(" ").map((name) => ({ name, convert })));
  return (call) => parameters.map(({ name, convert }) => [name, convert(call.get(name), call)]);
}

const CIPD = [
  [same, "cipd_package"],
  [withDefault(() => str("refs/heads/main")), "cipd_version"],
  [asList, "wrapper"],
] as const;
const STEPS = [asRegexp, "failed_step_regexp failed_step_regexp_exclude"] as const;
const NOTIFIABLE = {
  namespace: "notifiable",
  kind: "notifiable",
  host: "notify",
  references: { template: TEMPLATE, notified_by: BUILDER },
} as const;
const impliedByPython3: Convert = (value, call) => {
  const usesPython3 = truthOf(call.get("use_python3"));
  return usesPython3 === false ? asFlag(value, call) : usesPython3 ? TRUE : UNKNOWN;
};

export const LUCI_RULES: Readonly<Record<string, Rule>> = {
  project: { namespace: "singleton", members: { bindings: undefined } },
  logdog: { namespace: "singleton", host: "logdog" },
  milo: { namespace: "singleton", host: "milo" },
  notify: { namespace: "singleton" },
  cq: { namespace: "singleton" },
  bucket: {
    namespace: "bucket",
    host: "buildbucket",
    references: { extends: REALM, shadows: BUCKET },
    members: { bindings: undefined, constraints: undefined },
  },
  realm: {
    namespace: "realm",
    agreesOn: agreeing([asSet, "enforce_in"]),
    references: { extends: REALM },
    members: { bindings: undefined },
  },
  custom_role: { namespace: "role", agreesOn: agreeing([asSet, "extends permissions"]), references: { extends: ROLE } },
  binding: { references: { realm: REALM, roles: ROLE } },
  executable: { namespace: "executable", agreesOn: agreeing(...CIPD, [asList, "cmd"]) },
  recipe: {
    namespace: "executable",
    kind: "executable",
    agreesOn: agreeing(
      ...CIPD,
      [withDefault((_, call) => call.get("name")), "recipe"],
      [asFlag, "use_python3"],
      [impliedByPython3, "use_bbagent"],
    ),
  },
  task_backend: { namespace: "backend" },
  buildbucket_notification_topic: { namespace: "topic" },
  builder: {
    namespace: "job",
    references: {
      ...RUNS,
      triggers: BUILDER,
      triggered_by: { noun: "builder or poller", namespace: "job" },
      notifies: { noun: "notifier or tree closer", namespace: "notifiable" },
    },
  },
  gitiles_poller: {
    namespace: "job",
    host: "scheduler",
    agreesOn: agreeing(
      [same, "repo schedule"],
      [withDefault(() => list([str("refs/heads/main")])), "refs"],
      [asList, "path_regexps path_regexps_exclude"],
    ),
    references: { bucket: BUCKET, triggers: BUILDER },
  },
  bucket_constraints: { references: { bucket: BUCKET } },
  dynamic_builder_template: { references: RUNS },
  list_view: { namespace: "view", host: "milo", members: { entries: "list_view_entry" } },
  console_view: { namespace: "view", host: "milo", members: { entries: "console_view_entry" } },
  external_console_view: { namespace: "view", host: "milo" },
  list_view_entry: {
    references: { builder: ANY_BUILDER, list_view: { noun: "list view", namespace: "view", rules: ["list_view"] } },
  },
  console_view_entry: {
    references: {
      builder: ANY_BUILDER,
      console_view: { noun: "console view", namespace: "view", rules: ["console_view"] },
    },
  },
  cq_group: { namespace: "group", members: { verifiers: "cq_tryjob_verifier" } },
  cq_tryjob_verifier: {
    references: {
      builder: ANY_BUILDER,
      equivalent_builder: ANY_BUILDER,
      cq_group: { noun: "CQ group", namespace: "group" },
    },
  },
  notifier: {
    ...NOTIFIABLE,
    agreesOn: agreeing(
      STEPS,
      [asList, "on_occurrence on_new_status notify_emails notify_rotation_urls blamelist_repos_whitelist"],
      [asFlag, "on_failure on_new_failure on_status_change on_success notify_blamelist"],
    ),
  },
  tree_closer: { ...NOTIFIABLE, agreesOn: agreeing(STEPS, [same, "tree_name tree_status_host"]) },
  notifier_template: { namespace: "template", host: "notify", agreesOn: agreeing([same, "body"]) },
  builder_health_notifier: {
    namespace: "health",
    namedBy: "owner_email",
    host: "notify",
    agreesOn: agreeing(
      [asList, "ignore_buckets additional_emails"],
      [asFlag, "disable notify_all_healthy gardened_builders_only"],
    ),
  },
};

/** A name in the namespace `job` is `BUCKET/NAME`. */
export function withoutBucket(name: string): string {
  return name.slice(name.indexOf("/") + 1);
}
