// Reads the `FileDescriptorSet` that `protoc` writes.
import { memoize } from "../base/memo.js";
import { loadPackage } from "../base/packages.js";
import { camelCase, type EnumData, type FieldData, type FileData, type MessageData } from "./descriptors.js";

/** The parts of `descriptor.proto` that matter, with LUCI's options as plain fields. */
const SCHEMA = `
  syntax = "proto2";
  message Set { repeated File file = 1; }
  message File {
    optional string name = 1; optional string package = 2; repeated string dependency = 3;
    repeated Message messages = 4; repeated Enum enums = 5; optional FileOptions options = 8; optional string syntax = 12;
  }
  message FileOptions { optional Metadata metadata = 73700; }
  message Metadata { optional string url = 1; }
  message Message {
    optional string name = 1; repeated Field fields = 2; repeated Message messages = 3; repeated Enum enums = 4;
    optional MessageOptions options = 7; repeated Named oneofs = 8; repeated string reserved = 10;
  }
  message MessageOptions { optional bool isMapEntry = 7; }
  message Field {
    optional string name = 1; optional int32 number = 3; optional int32 label = 4; optional int32 kind = 5;
    optional string typeName = 6; optional string fallback = 7; optional FieldOptions options = 8;
    optional int32 oneofIndex = 9; optional string jsonName = 10;
  }
  message FieldOptions { optional int32 format = 73701; optional bool isIgnored = 73702; }
  message Enum { optional string name = 1; repeated Named values = 2; }
  message Named { optional string name = 1; optional int32 number = 2; }
`;

/** By their numbers in a descriptor. */
const KINDS = `unknown double float int64 uint64 int32 fixed64 fixed32 bool string group message bytes uint32 enum
  sfixed32 sfixed64 sint32 sint64`.split(/\s+/);
const [REPEATED, JSON_FORMAT] = [3, 1];

interface Named {
  readonly name?: string;
  readonly number?: number;
}

interface FieldDescriptor extends Named {
  readonly label?: number;
  readonly kind?: number;
  readonly typeName?: string;
  readonly fallback?: string;
  readonly options?: { readonly format?: number; readonly isIgnored?: boolean };
  readonly oneofIndex?: number;
  readonly jsonName?: string;
}

interface Scope extends Named {
  readonly messages: readonly MessageDescriptor[];
  readonly enums: readonly (Named & { readonly values: readonly Named[] })[];
}

interface MessageDescriptor extends Scope {
  readonly fields: readonly FieldDescriptor[];
  readonly oneofs: readonly Named[];
  readonly reserved: readonly string[];
  readonly options?: { readonly isMapEntry?: boolean };
}

interface FileDescriptor extends Scope {
  readonly package?: string;
  readonly dependency: readonly string[];
  readonly syntax?: string;
  readonly options?: { readonly metadata?: { readonly url?: string } };
}

const setType = memoize(() => loadPackage("protobufjs").parse(SCHEMA).root.lookupType("Set"));

/** @throws Error if the bytes are no descriptor set. */
export function readDescriptorSet(bytes: Uint8Array): FileData[] {
  const type = setType(undefined);
  const { file = [] }: { file?: FileDescriptor[] } = type.toObject(type.decode(bytes), { arrays: true });
  return file.map(fileOf);
}

function fileOf(file: FileDescriptor): FileData {
  const messages = new Map<string, MessageDescriptor>();
  const enums = new Map<string, EnumData>();
  const collect = (prefix: string, scope: Scope): void => {
    for (const { name, values } of scope.enums)
      enums.set(
        prefix + name,
        values.map((each) => [each.name ?? "", each.number ?? 0]),
      );
    for (const message of scope.messages) {
      messages.set(prefix + message.name, message);
      collect(`${prefix}${message.name}.`, message);
    }
  };
  collect(file.package ? `${file.package}.` : "", file);
  const messageOf = ({ fields, oneofs, reserved }: MessageDescriptor): MessageData => ({
    fields: fields.map((field) => fieldOf(field, oneofs, messages)),
    reserved: reserved.length > 0 ? reserved : undefined,
  });
  const declared = [...messages].filter(([, { options }]) => !options?.isMapEntry);
  return {
    name: file.name ?? "",
    package: file.package ?? "",
    syntax: file.syntax || "proto2",
    imports: file.dependency,
    docUrl: file.options?.metadata?.url,
    messages: Object.fromEntries(declared.map(([name, message]) => [name, messageOf(message)])),
    enums: Object.fromEntries(enums),
  };
}

function typeOf({ kind = 0, typeName }: FieldDescriptor = {}): string {
  return typeName?.replace(/^\./, "") ?? KINDS[kind] ?? "unknown";
}

function fieldOf(
  field: FieldDescriptor,
  oneofs: readonly Named[],
  messages: ReadonlyMap<string, MessageDescriptor>,
): FieldData {
  const { name = "", number = 0, jsonName, options } = field;
  // A map is written as a repeated message with two fields.
  const entry = messages.get(typeOf(field));
  const [key, value] = entry?.options?.isMapEntry ? entry.fields : [];
  return {
    name,
    number,
    type: typeOf(value ?? field),
    repeated: (!key && field.label === REPEATED) || undefined,
    key: key && typeOf(key),
    oneof: oneofs[field.oneofIndex ?? -1]?.name,
    jsonName: jsonName === camelCase(name) ? undefined : jsonName,
    default: field.fallback,
    group: KINDS[field.kind ?? 0] === "group" || undefined,
    json: options?.format === JSON_FORMAT || undefined,
    ignored: options?.isIgnored || undefined,
  };
}
