// The `.proto` files that are built into lucicfg.
import { memoize } from "../base/memo.js";
import { loadData } from "../base/packages.js";
import { FileSet, type FileData } from "../proto/descriptors.js";
import { Message } from "../proto/message.js";
import { moduleOf } from "../proto/modules.js";
import { ProtoTypes, type MessageSchema } from "../proto/schema.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { bool, int, list, NONE, str } from "../starlark/values/make.js";
import type { Namespace } from "../starlark/values/namespace.js";
import type { Value } from "../starlark/values/value.js";

/** The descriptor sets that lucicfg registers, each with those that it needs. `scripts/luci-protos.ts` has their files. */
const DEPENDENCIES = {
  wellknown: [],
  googtypes: ["wellknown"],
  annotations: ["wellknown"],
  validation: ["wellknown"],
  lucitypes: ["wellknown", "googtypes", "annotations", "validation"],
  /** A program cannot load this one. */
  lockfile: ["lucitypes"],
} as const;

export type SetName = keyof typeof DEPENDENCIES;

export const builtInSet: (name: SetName) => FileSet = memoize((name: SetName) => {
  const files = loadData<Record<SetName, FileData[]>>("./data/luci-protos.json")[name];
  return new FileSet(files, DEPENDENCIES[name].map(builtInSet));
});

const typesOf = memoize((name: SetName): ProtoTypes => {
  const types = new ProtoTypes(undefined, true);
  types.add(builtInSet(name));
  return types;
});

export function luciProtos(): ProtoTypes {
  return typesOf("lucitypes");
}

/** The file behind each export of `@stdlib//internal/luci/proto.star`, below `go.chromium.org/luci`. */
const STDLIB_MODULES: Readonly<Record<string, string>> = {
  common_pb: "buildbucket/proto/common.proto",
  buildbucket_pb: "buildbucket/proto/project_config.proto",
  config_pb: "common/proto/config/project_config.proto",
  realms_pb: "common/proto/realms/realms_config.proto",
  cq_pb: "cv/api/config/v2/config.proto",
  cv_v1pb: "cv/api/v1/run.proto",
  logdog_pb: "logdog/api/config/svcconfig/project.proto",
  logdog_cloud_logging_pb: "logdog/api/config/svcconfig/cloud_logging.proto",
  notify_pb: "luci_notify/api/config/notify.proto",
  milo_pb: "milo/proto/projectconfig/project.proto",
  resultdb_pb: "resultdb/proto/v1/invocation.proto",
  predicate_pb: "resultdb/proto/v1/predicate.proto",
  scheduler_pb: "scheduler/appengine/messages/config.proto",
};

export function stdlibProto(name: string): Namespace | undefined {
  return moduleOf(luciProtos(), `go.chromium.org/luci/${STDLIB_MODULES[name]}`)?.value;
}

export function luciSchema(name: string): MessageSchema {
  const schema = luciProtos().message(name) ?? typesOf("lockfile").message(name);
  if (!schema) throw new Error(`there is no message ${name}`);
  return schema;
}

/** A value, or something that plainly stands for one. A string holds bytes, and undefined stands for `None`. */
export type Plain = Value | string | number | bigint | boolean | undefined | readonly Plain[];

function isList(plain: Plain): plain is readonly Plain[] {
  return Array.isArray(plain);
}

export function valueOf(plain: Plain): Value {
  if (typeof plain === "string") return str(plain);
  if (typeof plain === "boolean") return bool(plain);
  if (typeof plain === "number" || typeof plain === "bigint") return int(plain);
  return isList(plain) ? list(plain.map(valueOf)) : (plain ?? NONE);
}

/** @throws ProgramError */
export function luciMessage(name: string, fields: Readonly<Record<string, Plain>>, thread: Thread): Message {
  const entries = Object.keys(fields).map((key) => ({ key: str(key), value: valueOf(fields[key]) }));
  return Message.from(luciSchema(name), entries, thread);
}
