// Reads messages from the text format and from JSON, and writes them as JSON. protobufjs does the parsing.
import type { Namespace, Type } from "protobufjs";
import { catching } from "../base/catching.js";
import { utf8Bytes } from "../base/order.js";
import { loadPackage } from "../base/packages.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { messageOf, shortened } from "../base/wording.js";
import { notModelled, ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { Dict } from "../starlark/values/collections.js";
import { compareValues } from "../starlark/values/compare.js";
import { putEntry } from "../starlark/values/hash.js";
import { bool, float, int, list, str, strOfText, textOf } from "../starlark/values/make.js";
import { freeze } from "../starlark/values/reach.js";
import type { Value } from "../starlark/values/value.js";
import { MapField, RepeatedField } from "./containers.js";
import { Message } from "./message.js";
import { scalarKindOf } from "./scalars.js";
import type { Field, MessageSchema } from "./schema.js";

export type Format = "text format" | "JSON";

const STEPS_PER_BYTE = 6;
const STEPS_PER_CALL = 1000;

const withJsonNames = new WeakMap<MessageSchema, Type>();
const withProtoNames = new WeakMap<MessageSchema, Type>();

/** The type as protobufjs has it, with all that it refers to. The numbers of its fields are made up. */
function typeFor(top: MessageSchema, usesProtoNames = false): Type {
  const types = usesProtoNames ? withProtoNames : withJsonNames;
  const known = types.get(top);
  if (known) return known;
  const { Root, Type, Enum } = loadPackage("protobufjs");
  const root = new Root();
  const schemas = new Map<string, MessageSchema>([[top.name, top]]);
  const enums = new Map<string, Readonly<Record<string, number>>>();
  for (const { fields, files } of schemas.values()) {
    for (const { type } of fields.values()) {
      const schema = files.message(type);
      const values = files.enum(type);
      if (schema) schemas.set(type, schema);
      if (values) enums.set(type, values);
    }
  }
  // In this order, a message is there before what is declared inside it.
  for (const name of [...schemas.keys(), ...enums.keys()].sort()) {
    const path = name.split(".");
    const own = path.pop() ?? name;
    const parent: Namespace = path.length > 0 ? root.define(path) : root;
    const schema = schemas.get(name);
    parent.add(
      schema
        ? Type.fromJSON(own, describe(schema, usesProtoNames))
        : Enum.fromJSON(own, { values: { ...enums.get(name) } }),
    );
  }
  const type = root.resolveAll().lookupType(`.${top.name}`);
  types.set(top, type);
  return type;
}

function describe(
  { name, fields, files }: MessageSchema,
  usesProtoNames: boolean,
): Parameters<typeof Type.fromJSON>[1] {
  const { oneofs, reserved, jsonNames } = files.data;
  const described = [...fields.values()].map(({ name: field, shape, type, keyType }, index) => {
    const isScalar = !files.message(type) && !files.enum(type);
    const jsonName = usesProtoNames ? field : jsonNames?.[name]?.[field] || undefined;
    const container = shape === "map" ? { keyType } : shape === "list" ? { rule: "repeated" } : {};
    return [field, { id: index + 1, type: isScalar ? type : `.${type}`, jsonName, ...container }] as const;
  });
  return {
    fields: Object.fromEntries(described),
    oneofs: Object.fromEntries(
      Object.entries(oneofs[name] ?? {}).map(([each, members]) => [each, { oneof: [...members] }]),
    ),
    reserved: [...(reserved[name] ?? [])],
  };
}

/** The message is frozen. @param culprit What to blame if the text is wrong. @throws ProgramError */
export function parseMessage(
  schema: MessageSchema,
  bytes: string,
  format: Format,
  { dropsUnknown, culprit }: { readonly dropsUnknown: boolean; readonly culprit: Value },
  thread: Thread,
): Message {
  thread.budget.spend(STEPS_PER_CALL + STEPS_PER_BYTE * bytes.length);
  const text = textOf(bytes);
  const type = typeFor(schema);
  let parsed: Record<string, unknown>;
  try {
    const message =
      format === "JSON"
        ? loadPackage("protobufjs/ext/protojson.js").fromJsonString(type, text, { ignoreUnknownFields: dropsUnknown })
        : loadPackage("protobufjs/ext/textformat.js").fromText(type, text);
    parsed = type.toObject(message, { longs: String, bytes: String });
  } catch (error) {
    const cause = messageOf(error);
    const [, owner = "", field] = /([\w.]+): unknown field '(.*)'/.exec(cause) ?? [];
    if (/"@type"|^\s*\[[\w./]+\]\s*[:{<]/m.test(text)) throw notModelled("extensions and `Any` in protobuf texts");
    if (field !== undefined && dropsUnknown) throw notModelled("`discard_unknown` for the text format");
    const fields = schema.files.message(owner.replace(/^\./, ""))?.fields.keys() ?? [];
    const help = field === undefined ? "" : didYouMean(nearest(field, fields));
    throw new ProgramError(
      `This is no \`${schema.name}\` in ${format}: ${shortened(cause.replace(/^\./, ""), 300)}.${help}`,
      { culprit },
    );
  }
  const message = fromPlain(schema, parsed, thread);
  freeze([message], thread.budget);
  return message;
}

function entriesIn(plain: unknown): [string, unknown][] {
  return typeof plain === "object" && plain !== null ? Object.entries(plain) : [];
}

function fromPlain(schema: MessageSchema, plain: unknown, thread: Thread): Message {
  const itemOf = (type: string, item: unknown): Value => {
    const inner = schema.files.message(type);
    if (inner) return fromPlain(inner, item, thread);
    const kind = scalarKindOf(type);
    if (type === "bytes") return str(Buffer.from(String(item), "base64").toString("latin1"));
    if (kind === "string") return strOfText(String(item));
    return kind === "bool"
      ? bool(String(item) === "true")
      : kind === "float"
        ? float(Number(item))
        : int(BigInt(String(item)));
  };
  const valueOf = ({ shape, type, keyType }: Field, written: unknown): Value => {
    if (shape === "single") return itemOf(type, written);
    const items = entriesIn(written).map(([key, item]) => ({ key, value: itemOf(type, item) }));
    if (shape === "list") return list(items.map(({ value }) => value));
    const entries = items.map(({ key, value }) => ({ key: itemOf(keyType, key), value }));
    const table = new Dict();
    for (const { key, value } of entries.sort((a, b) => compareValues(a.key, b.key, thread.budget)))
      putEntry(table, key, value, thread.budget);
    return table;
  };
  const entries = entriesIn(plain).flatMap(([name, written]) => {
    const field = schema.fields.get(name);
    return field ? [{ key: str(name), value: valueOf(field, written) }] : [];
  });
  return Message.from(schema, entries, thread);
}

function toPlain(value: Value, type: string, thread: Thread): unknown {
  thread.budget.spend(40);
  if (value instanceof RepeatedField) return value.collection.elements.map((each) => toPlain(each, type, thread));
  if (value instanceof MapField) {
    const entries = [...value.collection.entries.values()].sort((a, b) => compareValues(a.key, b.key, thread.budget));
    return Object.fromEntries(
      entries.map((entry) => [toPlain(entry.key, "", thread), toPlain(entry.value, type, thread)]),
    );
  }
  if (value instanceof Message) {
    const set = [...value.schema.fields.values()].flatMap((field) => {
      const stored = value.fields.find(field.name)?.value;
      return stored ? [[field.name, thread.nested(() => toPlain(stored, field.type, thread))] as const] : [];
    });
    return Object.fromEntries(set);
  }
  if (value.type === "unknown") throw value.doubt;
  if (value.type === "string") return type === "bytes" ? Buffer.from(value.value, "latin1") : textOf(value.value);
  if (value.type === "int") return type.includes("64") ? String(value.value) : Number(value.value);
  return "value" in value ? value.value : undefined;
}

/** As bytes, and indented with tabs. */
export function jsonOf(message: Message, usesProtoNames: boolean, thread: Thread): string {
  thread.budget.spend(STEPS_PER_CALL);
  const type = typeFor(message.schema, usesProtoNames);
  const plain = Object.fromEntries(entriesIn(toPlain(message, "", thread)));
  const json = catching(Error, (): unknown =>
    loadPackage("protobufjs/ext/protojson.js").toJson(type, type.fromObject(plain)),
  );
  if (json instanceof Error) throw notModelled(`this \`${message.schema.name}\` as JSON`);
  return utf8Bytes(JSON.stringify(json, undefined, "\t"));
}
