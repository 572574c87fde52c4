// The `.proto` files that are built into lucicfg.
import { loadData } from "../base/packages.js";
import { Message } from "../proto/message.js";
import { type MessageSchema, type ProtoData, ProtoFiles } from "../proto/schema.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { bool, int, list, NONE, str } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";

interface LuciProtoData extends ProtoData {
  /** The file behind each export of `@stdlib//internal/luci/proto.star`. */
  readonly stdlib: Readonly<Record<string, string>>;
}

let builtIn: ProtoFiles | undefined;

export function luciProtoData(): LuciProtoData {
  return loadData<LuciProtoData>("./data/luci-protos.json");
}

export function luciProtos(): ProtoFiles {
  // These two packages come from Go's libraries, whose version is not fixed by that of lucicfg.
  return (builtIn ??= new ProtoFiles(luciProtoData(), [], (name) => /^google\.(?:api|type)\b/.test(name)));
}

export function luciSchema(name: string): MessageSchema {
  const schema = luciProtos().message(name);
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
