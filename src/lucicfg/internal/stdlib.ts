// The files under `@stdlib//`, and what each exports.

import type { EvaluatedCheck } from "../../findings/categories.js";
import type { Methods } from "../../starlark/builtins/define.js";
import { notModelled, ProgramError } from "../../starlark/errors.js";
import type { Trace } from "../../starlark/trace.js";
import type { Value } from "../../starlark/values/value.js";
import { MODULE_API, RULES } from "../api.js";
import { DescriptorSet } from "../lib/proto-loaders.js";
import type { Exports } from "../modules.js";
import { builtInSet, stdlibProto, type SetName } from "../protos.js";
import { apiValue } from "../schema/api.js";
import type { Script } from "../script.js";
import { asOfVersion } from "../version.js";
import { COMMON_EXPORTS } from "./common.js";
import { graphModule } from "./graph.js";
import { digestModule, errorFunction, EXPERIMENTS, RE, SEQUENCE } from "./helpers.js";
import { InternalModule } from "./module.js";
import { STRUTIL } from "./strutil.js";
import { VALIDATE } from "./validate.js";

/** Makes the value of an export, or gives undefined if it is not modelled. */
type Export = (script: Script, name: string) => Value | undefined;
type StdlibFile = Readonly<Record<string, Export>>;

function each(names: string, make: Export): StdlibFile {
  return Object.fromEntries(names.split(/\s+/).map((name) => [name, make]));
}

const predeclared: Export = (script, name) => script.predeclaredValue(name);
const notFollowed: Export = () => undefined;
const descriptors =
  (name: SetName): Export =>
  ({ protos }) =>
    new DescriptorSet(builtInSet(name), protos);
const protoModule: Export = (_, name) => stdlibProto(name);

function functions(name: string, methods: Methods<InternalModule>): StdlibFile {
  return { [name]: (script) => new InternalModule(name, script, methods) };
}

const rule: Export = (script, name) => apiValue(MODULE_API, `luci.${name}`, script);

/** Each of luci's rules has a file of its name, but for `recipe`. */
const RULE_FILES = RULES.map(({ name }) => name.replace("luci.", ""))
  .filter((name) => name !== "recipe")
  .map((name) => [`internal/luci/rules/${name}.star`, each(name, rule)] as const);

export const STDLIB: ReadonlyMap<string, StdlibFile> = new Map([
  ...RULE_FILES,
  ...Object.entries<StdlibFile>({
    "builtins.star": each("acl buildbucket cq io luci lucicfg resultdb scheduler swarming time", predeclared),
    "internal/descpb.star": {
      annotations_descpb: descriptors("annotations"),
      googtypes_descpb: descriptors("googtypes"),
      validation_descpb: descriptors("validation"),
      wellknown_descpb: descriptors("wellknown"),
    },
    "internal/digest.star": { digest: digestModule },
    "internal/error.star": { error: errorFunction },
    "internal/experiments.star": functions("experiments", EXPERIMENTS),
    "internal/graph.star": { graph: graphModule },
    "internal/io.star": { io: predeclared },
    "internal/lucicfg.star": { lucicfg: predeclared },
    "internal/re.star": functions("re", RE),
    "internal/sequence.star": functions("sequence", SEQUENCE),
    "internal/strutil.star": functions("strutil", STRUTIL),
    "internal/time.star": { time: predeclared },
    "internal/validate.star": functions("validate", VALIDATE),
    "internal/luci/common.star": { ...COMMON_EXPORTS, ...each("bhn notifiable view", notFollowed) },
    "internal/luci/descpb.star": { lucitypes_descpb: descriptors("lucitypes") },
    "internal/luci/generators.star": each(
      `filter_acls gen_buildbucket_cfg gen_cq_cfg gen_logdog_cfg gen_milo_cfg gen_notify_cfg gen_project_cfg gen_realms_cfg
      gen_scheduler_cfg get_bb_notification_topics get_bucket_acls get_buckets get_buckets_of get_project get_project_acls
      get_service legacy_bucket_name optional_UInt32Value optional_duration_pb optional_sec output_path realms_cfg register
      set_config`,
      notFollowed,
    ),
    "internal/luci/lib/acl.star": { acl: predeclared, aclimpl: notFollowed },
    "internal/luci/lib/buildbucket.star": { buildbucket: predeclared },
    "internal/luci/lib/cq.star": { cq: predeclared, cqimpl: notFollowed },
    "internal/luci/lib/realms.star": { realms: notFollowed },
    "internal/luci/lib/resultdb.star": { resultdb: predeclared, resultdbimpl: notFollowed },
    "internal/luci/lib/scheduler.star": { scheduler: predeclared, schedulerimpl: notFollowed },
    "internal/luci/lib/service.star": { service: notFollowed },
    "internal/luci/lib/swarming.star": { swarming: predeclared },
    "internal/luci/proto.star": each(
      `buildbucket_pb common_pb config_pb cq_pb cv_v1pb logdog_cloud_logging_pb logdog_pb milo_pb notify_pb predicate_pb
      realms_pb resultdb_pb scheduler_pb`,
      protoModule,
    ),
    "internal/luci/rules/builder.star": { builder: rule, builderimpl: notFollowed },
    "internal/luci/rules/executable.star": each("executable recipe", rule),
    "json_doc.star": { json: notFollowed },
    "native_doc.star": each("exec fail load__ stacktrace struct to_json", notFollowed),
    "proto_doc.star": { proto: notFollowed },
  }),
]);

/** The names that a file exports, or undefined if there is no such file. */
export function stdlibExports(file: string): string[] | undefined {
  const exports = STDLIB.get(file);
  return exports && Object.keys(exports);
}

export function loadStdlib(file: string, script: Script): Exports {
  const { thread } = script;
  const exports = STDLIB.get(file);
  const path = `\`@stdlib//${file}\``;
  const refuse = (message: string, category: EvaluatedCheck, trace: Trace): Value =>
    thread.recover(new ProgramError(asOfVersion(message), { category, mayBeNew: true }), trace, []);
  if (!exports) {
    const unknown = refuse(`There is no file ${path}.`, "missing-module", thread.here);
    return () => unknown;
  }
  return (symbol, site) => {
    const trace = { site, caller: thread.trace?.caller };
    if (!Object.hasOwn(exports, symbol))
      return refuse(`${path} does not define \`${symbol}\`.`, "missing-export", trace);
    return exports[symbol]?.(script, symbol) ?? notModelled(`\`${symbol}\` of ${path}`, trace).code;
  };
}
