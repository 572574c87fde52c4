import { catching } from "../../base/catching.js";
import { ExpectedError } from "../../base/expected-error.js";
import { Message } from "../../proto/message.js";
import { readTextFormat } from "../../proto/read-text.js";
import { Budget } from "../../starlark/budget.js";
import { Doubt, notModelled, ProgramError } from "../../starlark/errors.js";
import { str, textIn, textOf } from "../../starlark/values/make.js";
import { type JudgedRun } from "../advice.js";
import { projectIn } from "../checks/report.js";
import { isTracked, type OutputFile } from "../output/outputs.js";
import { fieldOf } from "../parts.js";
import { luciSchema } from "../protos.js";
import { type Refuser } from "../schema/limits.js";
import { PROJECT_FILE } from "../stamps.js";
import { reviewBuildbucket } from "./buildbucket.js";
import { reviewChangeVerifier } from "./change-verifier.js";
import { isMailAddress, jsonIn, PRINCIPAL } from "./formats.js";
import { PROJECT_NAME } from "./limits.js";
import { reviewMilo } from "./milo.js";
import { reviewNotify } from "./notify.js";
import { Part } from "./part.js";
import { reviewRealms } from "./realms.js";
import { reviewScheduler } from "./scheduler.js";

// Gives each generated file to the service that reads it.

interface Service {
  readonly name: Refuser;
  /** The message that its file holds. */
  readonly type: string;
  /** The parameter of `luci.project` with its host, if the file is called after that. */
  readonly host?: string;
  /** The usual names of its file. */
  readonly files: readonly string[];
  readonly review: (config: Part) => void;
}

const SERVICES: readonly Service[] = [
  { name: "LUCI Config", type: "config.ProjectCfg", files: [PROJECT_FILE], review: reviewProject },
  {
    name: "Buildbucket",
    type: "buildbucket.BuildbucketCfg",
    host: "buildbucket",
    files: ["cr-buildbucket.cfg"],
    review: reviewBuildbucket,
  },
  {
    name: "Auth Service",
    type: "auth_service.RealmsCfg",
    files: ["realms.cfg", "realms-dev.cfg"],
    review: reviewRealms,
  },
  {
    name: "Change Verifier",
    type: "cv.config.Config",
    host: "change_verifier",
    files: ["commit-queue.cfg"],
    review: reviewChangeVerifier,
  },
  {
    name: "Scheduler",
    type: "scheduler.config.ProjectConfig",
    host: "scheduler",
    files: ["luci-scheduler.cfg"],
    review: reviewScheduler,
  },
  { name: "Milo", type: "luci.milo.projectconfig.Project", host: "milo", files: ["luci-milo.cfg"], review: reviewMilo },
  {
    name: "LUCI Notify",
    type: "notify.ProjectConfig",
    host: "notify",
    files: ["luci-notify.cfg"],
    review: reviewNotify,
  },
];

/** Reports what `lucicfg validate` would hear from the services, as far as that needs none of their settings. */
export function reviewOutputs({ outputs, graph, script, budget, report }: JudgedRun): void {
  const project = projectIn(graph);
  const root = project && textIn(project.prop("config_dir"));
  if (!outputs || outputs instanceof Doubt || !project || root === undefined) return;
  const prefix = root === "." ? "" : `${root}/`;
  for (const [path, output] of outputs.files) {
    if (output instanceof Doubt || !path.startsWith(prefix) || !isTracked(outputs.tracked, path)) continue;
    const file = path.slice(prefix.length);
    const trace = output.writer ?? project.declaration.trace;
    if (/.\.json$/.test(file) && jsonIn(textOf(output.bytes)) === undefined)
      report({
        trace,
        message: `LUCI Config would reject ${file}, and with it the project's whole configuration: a file that ends in \`.json\` must be JSON.`,
      });
    const isOwn = ({ host, files }: Service): boolean =>
      files.includes(file) || (!!host && textIn(fieldOf(project.prop(host), "cfg_file")) === file);
    const service = SERVICES.find(isOwn);
    if (!service) continue;
    const config = configIn(output, service, !!script.newer, budget);
    const review = { service: service.name, file, project: textIn(project.prop("name")) ?? "", budget, report };
    if (config instanceof Message) service.review(new Part(config, review, trace));
    else if (config instanceof ProgramError)
      report({ trace, message: `${service.name} would reject ${file}, which it cannot read. ${config.message}` });
  }
}

function configIn(
  { message, bytes }: OutputFile,
  { type }: Service,
  isNewer: boolean,
  budget: Budget,
): Message | Error {
  const schema = luciSchema(type);
  if (message?.schema === schema) return message;
  // Milo reads such texts between `<<END` and `END`.
  if (/<<\s*[A-Z]+\s*$/m.test(bytes)) return notModelled("texts of several lines");
  return catching(ExpectedError, () =>
    readTextFormat(schema, str(bytes), { dropsUnknown: isNewer || message?.schema.name === type }, budget),
  );
}

function reviewProject(config: Part): void {
  config.require("name");
  config.demand("name", "have only `a-z`, `0-9`, `_` and `-`, with a letter first", PROJECT_NAME);
  config.demand(
    "access",
    "be an email address, or start with `group:`",
    (text) => text.includes(":") || isMailAddress(text),
  );
  for (const value of config.values("access"))
    if (textIn(value)?.includes(":")) config.applyTo("access", value, [PRINCIPAL]);
}
