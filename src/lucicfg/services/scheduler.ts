import { listed, quoted } from "../../base/wording.js";
import { between } from "../schema/limits.js";
import { anchoredPatternLimits, SCHEDULE } from "../schema/shared-types.js";
import { checkRefs, cutAtColon, isAbsoluteUrl, urlIn } from "./formats.js";
import { Part, requireUnique } from "./part.js";
import { isRealmName } from "./realms.js";

const LOGARITHMIC = 2;
const NEWEST_FIRST = 3;
const OWN_TAGS = ["scheduler_invocation_id", "scheduler_job_id", "user_agent"];

export function reviewScheduler(config: Part): void {
  const jobs = config.parts("job");
  const triggers = config.parts("trigger");
  const ids = new Set(jobs.map((job) => job.text("id")));
  requireUnique([...jobs, ...triggers], "id", "jobs or pollers");
  for (const job of jobs) {
    checkJob(job, ["buildbucket", "url_fetch", "noop"]);
    for (const task of job.parts("buildbucket")) checkBuildTask(task, job.text("realm"));
    job.parts("url_fetch").forEach(checkFetchTask);
  }
  for (const trigger of triggers) {
    checkJob(trigger, ["gitiles", "noop"]);
    trigger.parts("gitiles").forEach(checkPoller);
    for (const id of trigger.texts("triggers"))
      if (!ids.has(id)) trigger.refuse(`a poller triggers ${quoted(id)}, and there is no such job.`, ["triggers"]);
  }
  // The cause is the project's, and not that of any one job.
  const legacy = jobs
    .flatMap((job) => job.parts("buildbucket"))
    .find((task) => /^luci\.[^:]*$/.test(task.text("bucket")));
  legacy?.refuse(
    `a job names its bucket in the old way, as ${quoted(legacy.text("bucket"))}. lucicfg does that unless the project asks for version 1.32.0 or later, in \`pkg.declare\` or \`lucicfg.check_version\`.`,
    ["bucket"],
  );
}

function checkJob(job: Part, tasks: readonly string[]): void {
  job.require("id");
  job.demand(
    "id",
    "have 1 to 100 letters, digits, spaces and `_.()-`. A name that two jobs share gets its bucket in front",
    /^[\w. ()-]{1,100}$/,
  );
  job.demand("realm", "be the name of a realm", isRealmName);
  job.apply("schedule", SCHEDULE);
  if (tasks.filter((task) => job.has(task)).length !== 1)
    job.refuse(`a job needs just one of ${listed(tasks)}.`, tasks);
  for (const policy of job.parts("triggering_policy")) {
    const kind = policy.number("kind");
    policy.apply("kind", between("Scheduler", 0, 3));
    for (const field of ["max_concurrent_invocations", "max_batch_size"]) policy.apply(field, between("Scheduler", 0));
    const timeout = policy.seconds("pending_timeout");
    if (timeout < 0 || (timeout > 0 && kind !== NEWEST_FIRST))
      policy.refuse("`pending_timeout` is only for `scheduler.newest_first`, and must not be negative.", [
        "pending_timeout",
        "kind",
      ]);
    // The field has 32 bits, and so has the number that it is compared with.
    if (kind === LOGARITHMIC && Math.fround(policy.number("log_base")) < Math.fround(1.0001))
      policy.refuse("`log_base` must be 1.0001 or more.", ["log_base", "kind"]);
  }
}

function checkBuildTask(task: Part, realm: string): void {
  task.require("server", "builder");
  task.demand("server", "be a host name", (server) => urlIn(`https://${server}`)?.path === "");
  if (["", "@legacy", "@root"].includes(realm)) task.require("bucket");
  for (const field of ["properties", "tags"]) task.demand(field, "have the form `key:value`", /:/);
  task.demand("tags", "be no tag that Scheduler sets itself", (tag) => !OWN_TAGS.includes(cutAtColon(tag)[0]));
}

function checkFetchTask(task: Part): void {
  task.require("url");
  task.demand("url", "be an absolute URL", isAbsoluteUrl);
  task.demand("method", "be `GET`", /^GET$/);
  task.apply("timeout_sec", between("Scheduler", 1, 480));
}

function checkPoller(task: Part): void {
  task.require("repo");
  task.demand("repo", "be a well-formed URL", isAbsoluteUrl);
  checkRefs(task);
  if (!task.has("path_regexps")) task.forbid("without `path_regexps`", "path_regexps_exclude");
  for (const field of ["path_regexps", "path_regexps_exclude"]) {
    task.demand(field, "not be empty", /./s);
    task.apply(field, ...anchoredPatternLimits("Scheduler"));
  }
}
