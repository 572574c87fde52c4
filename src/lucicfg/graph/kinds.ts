/** The kinds of node that luci's rules add to the graph. Programs see this as `kinds`. */
export const KINDS = {
  LUCI_NS: "@luci.ns",
  PROJECT: "luci.project",
  REALM: "luci.realm",
  CUSTOM_ROLE: "luci.custom_role",
  BINDING: "luci.binding",
  LOGDOG: "luci.logdog",
  BUCKET: "luci.bucket",
  EXECUTABLE: "luci.executable",
  TASK_BACKEND: "luci.task_backend",
  BUILDER: "luci.builder",
  GITILES_POLLER: "luci.gitiles_poller",
  MILO: "luci.milo",
  LIST_VIEW: "luci.list_view",
  LIST_VIEW_ENTRY: "luci.list_view_entry",
  CONSOLE_VIEW: "luci.console_view",
  CONSOLE_VIEW_ENTRY: "luci.console_view_entry",
  EXTERNAL_CONSOLE_VIEW: "luci.external_console_view",
  CQ: "luci.cq",
  CQ_GROUP: "luci.cq_group",
  CQ_TRYJOB_VERIFIER: "luci.cq_tryjob_verifier",
  NOTIFY: "luci.notify",
  NOTIFIABLE: "luci.notifiable",
  BUILDER_HEALTH_NOTIFIER: "luci.builder_health_notifier",
  NOTIFIER_TEMPLATE: "luci.notifier_template",
  SHADOWED_BUCKET: "luci.shadowed_bucket",
  SHADOW_OF: "luci.shadow_of",
  BUCKET_CONSTRAINTS: "luci.bucket_constraints",
  BUILDBUCKET_NOTIFICATION_TOPIC: "luci.buildbucket_notification_topic",
  DYNAMIC_BUILDER_TEMPLATE: "luci.dynamic_builder_template",
  BUILDER_REF: "luci.builder_ref",
  TRIGGERER: "luci.triggerer",
  BINDINGS_ROOT: "luci.bindings_root",
  MILO_ENTRIES_ROOT: "luci.milo_entries_root",
  MILO_VIEW: "luci.milo_view",
  CQ_VERIFIERS_ROOT: "luci.cq_verifiers_root",
  CQ_EQUIVALENT_BUILDER: "luci.cq_equivalent_builder",
  BUCKET_CONSTRAINTS_ROOT: "luci.bucket_constraints_root",
} as const;

/** The id of a node of which there is only one. */
export const ONLY = "...";

/** The kind of a key of which nothing is known. */
export const ANY_KIND = "";

const NOUNS: ReadonlyMap<string, string> = new Map([
  [KINDS.BUILDER_REF, "builder"],
  [KINDS.TRIGGERER, "builder or poller"],
  [KINDS.EXECUTABLE, "recipe or executable"],
  [KINDS.NOTIFIABLE, "notifier or tree closer"],
  [KINDS.SHADOWED_BUCKET, "bucket"],
  [KINDS.MILO_VIEW, "view"],
]);

/** What a message calls a kind or a rule, such as `CQ group`. A project's own kinds keep their names. */
export function nounOf(kind: string): string {
  if (!kind.startsWith("luci.")) return kind;
  return NOUNS.get(kind) ?? kind.slice("luci.".length).replaceAll("_", " ").replace(/^cq /, "CQ ");
}
