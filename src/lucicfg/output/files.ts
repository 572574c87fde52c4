// The files that luci's own generators put into `ctx.output`.

import { AFTER_MISTAKE, type Doubt } from "../../starlark/errors.js";
import { isTrue } from "../../starlark/values/compare.js";
import type { Value } from "../../starlark/values/value.js";
import type { Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import { fieldOf } from "../parts.js";
import { buildbucketConfig } from "./buildbucket.js";
import { bytesOf, type OutputBuilder } from "./builder.js";
import { commitQueueConfig } from "./commit-queue.js";
import { miloConfig } from "./milo.js";
import { schedulerConfig } from "./scheduler.js";

export interface OutputFile {
  /** Gives the path below `config_dir`. @throws Doubt */
  readonly name: () => string;
  /** Whether there is such a file, or why that is unknown. */
  readonly exists: boolean | Doubt;
  readonly content: () => Value;
}

export function luciFiles(output: OutputBuilder, jobs: Jobs): OutputFile[] {
  const { graph, project } = output;
  const service = (name: string, field = "app_id"): string => {
    const host = fieldOf(project.prop(name), field);
    if (host.type === "NoneType") throw AFTER_MISTAKE;
    return bytesOf(host);
  };
  const config = (name: string) => (): string => service(name, "cfg_file");
  const isDev = (): boolean => isTrue(project.prop("dev"));
  const has = (...kinds: string[]): boolean | Doubt =>
    graph.ofKind(...kinds).length > 0 || (graph.unknownCode ?? false);
  return [
    {
      name: () => "project.cfg",
      exists: true,
      content: () => output.message("config.ProjectCfg", { name: project.prop("name") }, "access lucicfg"),
    },
    {
      name: () => (isDev() ? "realms-dev.cfg" : "realms.cfg"),
      exists: true,
      content: () => output.opaque("auth_service.RealmsCfg"),
    },
    { name: config("logdog"), exists: has(KINDS.LOGDOG), content: () => output.opaque("svcconfig.ProjectConfig") },
    { name: config("buildbucket"), exists: has(KINDS.BUCKET), content: () => buildbucketConfig(output) },
    {
      name: config("scheduler"),
      exists: jobs.all.length > 0 || (jobs.doubt ?? false),
      content: () => schedulerConfig(output, jobs),
    },
    { name: config("milo"), exists: has(KINDS.MILO, KINDS.MILO_VIEW), content: () => miloConfig(output) },
    {
      name: () => (isDev() ? service("change_verifier", "cfg_file") : "commit-queue.cfg"),
      exists: has(KINDS.CQ_GROUP),
      content: () => commitQueueConfig(output),
    },
    ...graph.ofKind(KINDS.NOTIFIER_TEMPLATE).map((template) => ({
      name: () => `${service("notify")}/email-templates/${bytesOf(template.prop("name"))}.template`,
      exists: true,
      content: () => template.prop("body"),
    })),
    {
      name: config("notify"),
      exists: has(KINDS.NOTIFIABLE, KINDS.NOTIFIER_TEMPLATE, KINDS.BUILDER_HEALTH_NOTIFIER),
      content: () => output.opaque("notify.ProjectConfig"),
    },
  ];
}
