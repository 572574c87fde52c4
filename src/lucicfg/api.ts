import * as acl from "./lib/acl.js";
import * as buildbucket from "./lib/buildbucket.js";
import { exec, fail, interpreterContext, stacktrace, structFunction } from "./lib/builtins.js";
import * as cqHelpers from "./lib/cq.js";
import { IO_FUNCTIONS } from "./lib/io.js";
import { JSON_FUNCTIONS } from "./lib/json.js";
import { LUCICFG_FUNCTIONS } from "./lib/lucicfg.js";
import { PROTO_FUNCTIONS } from "./lib/proto.js";
import * as resultdb from "./lib/resultdb.js";
import * as scheduler from "./lib/scheduler.js";
import * as swarming from "./lib/swarming.js";
import { TIME_CONSTANTS, TIME_FUNCTIONS } from "./lib/time.js";
import { PACKAGE_API } from "./package/api.js";
import { isPackageFile } from "./package/manifest.js";
import { binding, restrictAttribute } from "./rules/binding.js";
import { bucketConstraints } from "./rules/bucket-constraints.js";
import { bucket } from "./rules/bucket.js";
import { buildbucketNotificationTopic } from "./rules/buildbucket-notification-topic.js";
import { builderHealthNotifier } from "./rules/builder-health-notifier.js";
import { builder } from "./rules/builder.js";
import { consoleViewEntry } from "./rules/console-view-entry.js";
import { consoleView } from "./rules/console-view.js";
import { cqGroup } from "./rules/cq-group.js";
import { cqTryjobVerifier } from "./rules/cq-tryjob-verifier.js";
import { cq } from "./rules/cq.js";
import { customRole } from "./rules/custom-role.js";
import { defaultsOf, type Rule } from "./rules/define-rule.js";
import { dynamicBuilderTemplate } from "./rules/dynamic-builder-template.js";
import { executable, recipe } from "./rules/executable.js";
import { externalConsoleView } from "./rules/external-console-view.js";
import { gitilesPoller } from "./rules/gitiles-poller.js";
import { listViewEntry } from "./rules/list-view-entry.js";
import { listView } from "./rules/list-view.js";
import { logdog } from "./rules/logdog.js";
import { milo } from "./rules/milo.js";
import { notifierTemplate } from "./rules/notifier-template.js";
import { notifier } from "./rules/notifier.js";
import { notify } from "./rules/notify.js";
import { project } from "./rules/project.js";
import { realm } from "./rules/realm.js";
import { taskBackend } from "./rules/task-backend.js";
import { treeCloser } from "./rules/tree-closer.js";
import { Api } from "./schema/api.js";
import type { Script } from "./script.js";

export const RULES: readonly Rule[] = [
  binding,
  bucket,
  bucketConstraints,
  buildbucketNotificationTopic,
  builder,
  builderHealthNotifier,
  consoleView,
  consoleViewEntry,
  cq,
  cqGroup,
  cqTryjobVerifier,
  customRole,
  dynamicBuilderTemplate,
  executable,
  externalConsoleView,
  gitilesPoller,
  listView,
  listViewEntry,
  logdog,
  milo,
  notifier,
  notifierTemplate,
  notify,
  project,
  realm,
  recipe,
  taskBackend,
  treeCloser,
];

/** What lucicfg predeclares in a module. */
export const MODULE_API: Api<Script> = new Api<Script>(() => [
  ...RULES.flatMap((rule) => [rule, `${rule.name}.defaults`, ...defaultsOf(rule)]),
  restrictAttribute,
  ...acl.ACL_CONSTANTS,
  acl.aclEntry,
  buildbucket.customMetric,
  buildbucket.validateCustomMetrics,
  ...cqHelpers.CQ_CONSTANTS,
  cqHelpers.locationFilter,
  cqHelpers.postAction,
  cqHelpers.postActionCondition,
  cqHelpers.refset,
  cqHelpers.retryConfig,
  cqHelpers.runLimits,
  cqHelpers.runMode,
  cqHelpers.tryjobExperiment,
  cqHelpers.userLimit,
  resultdb.artifactPredicate,
  resultdb.exportTestResults,
  resultdb.exportTextArtifacts,
  resultdb.historyOptions,
  resultdb.presentation,
  resultdb.settings,
  resultdb.testResultPredicate,
  resultdb.validateSettings,
  resultdb.validateTestPresentation,
  ...scheduler.SCHEDULER_CONSTANTS,
  scheduler.greedyBatching,
  scheduler.logarithmicBatching,
  scheduler.newestFirst,
  scheduler.policy,
  swarming.cache,
  swarming.dimension,
  swarming.validateCaches,
  swarming.validateDimensions,
  swarming.validateTags,
  ...IO_FUNCTIONS,
  ...JSON_FUNCTIONS,
  ...LUCICFG_FUNCTIONS,
  ...PROTO_FUNCTIONS,
  ...TIME_CONSTANTS,
  ...TIME_FUNCTIONS,
  exec,
  fail,
  interpreterContext,
  stacktrace,
  structFunction,
]);

export function apiOf(file: string): Api {
  return isPackageFile(file) ? PACKAGE_API : MODULE_API;
}
