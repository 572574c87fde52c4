// Reads the `FileDescriptorSet` that `protoc` writes.
import { loadPackage } from "../base/packages.js";
import type { ProtoData } from "./schema.js";

interface EnumDescriptor {
  readonly name: string;
  readonly value: readonly { readonly name: string; readonly number: number }[];
}

interface FieldDescriptor {
  readonly name: string;
  /** Such as `LABEL_REPEATED`. */
  readonly label?: string;
  /** Such as `TYPE_INT32`. */
  readonly type?: string;
  readonly typeName?: string;
  readonly jsonName?: string;
  readonly oneofIndex?: number;
  readonly defaultValue?: string;
}

interface MessageDescriptor {
  readonly name: string;
  readonly field: readonly FieldDescriptor[];
  readonly nestedType: readonly MessageDescriptor[];
  readonly enumType: readonly EnumDescriptor[];
  readonly oneofDecl: readonly { readonly name: string }[];
  readonly reservedName: readonly string[];
  readonly options?: { readonly mapEntry?: boolean };
}

interface DescriptorSet {
  readonly file?: readonly {
    readonly name: string;
    readonly package?: string;
    readonly messageType: readonly MessageDescriptor[];
    readonly enumType: readonly EnumDescriptor[];
  }[];
}

/** @throws Error if the bytes are no descriptor set. */
export function readDescriptorSet(bytes: Uint8Array): ProtoData {
  const { FileDescriptorSet } = loadPackage("protobufjs/ext/descriptor.js");
  const { file: files = [] }: DescriptorSet = FileDescriptorSet.toObject(FileDescriptorSet.decode(bytes), {
    enums: String,
    arrays: true,
  });
  const messages = new Map<string, MessageDescriptor>();
  const enums = new Map<string, EnumDescriptor>();
  const collect = (
    scope: string,
    types: readonly MessageDescriptor[],
    enumTypes: readonly EnumDescriptor[],
  ): string[] => {
    const fullName = ({ name }: { name: string }): string => (scope ? `${scope}.${name}` : name);
    for (const each of enumTypes) enums.set(fullName(each), each);
    for (const each of types) {
      messages.set(fullName(each), each);
      collect(fullName(each), each.nestedType, each.enumType);
    }
    return [...types, ...enumTypes].map(fullName);
  };
  const modules = byName(files, (file) => collect(file.package ?? "", file.messageType, file.enumType));
  const ofMessages = <Item>(read: (message: MessageDescriptor) => Item): Record<string, Item> =>
    Object.fromEntries([...messages].flatMap(([name, each]) => (each.options?.mapEntry ? [] : [[name, read(each)]])));
  return {
    modules,
    packages: byName(files, (file) => file.package ?? ""),
    enums: Object.fromEntries([...enums].map(([name, { value }]) => [name, byName(value, ({ number }) => number)])),
    messages: ofMessages(({ field }) => byName(field, (each) => typeOf(each, messages))),
    oneofs: ofMessages(({ field, oneofDecl }) =>
      byName(oneofDecl, (_, index) => field.filter(({ oneofIndex }) => oneofIndex === index).map(({ name }) => name)),
    ),
    reserved: ofMessages(({ reservedName }) => reservedName),
    defaults: ofMessages(({ field }) => byName(field, ({ defaultValue }) => defaultValue)),
    jsonNames: ofMessages(({ field }) => byName(field, ({ jsonName = "" }) => jsonName)),
  };
}

function byName<Item extends { readonly name: string }, Result>(
  items: readonly Item[],
  read: (item: Item, index: number) => Result,
): Record<string, Result> {
  return Object.fromEntries(items.map((item, index) => [item.name, read(item, index)]));
}

/** A map is written as a repeated message with two fields. */
function typeOf(field: FieldDescriptor, messages: ReadonlyMap<string, MessageDescriptor>): string {
  const plain = ({ type = "", typeName }: FieldDescriptor): string =>
    typeName?.replace(/^\./, "") ?? type.replace("TYPE_", "").toLowerCase();
  const entry = messages.get(plain(field));
  if (entry?.options?.mapEntry) return `map<${entry.field.map(plain).join(",")}>`;
  return field.label === "LABEL_REPEATED" ? `repeated ${plain(field)}` : plain(field);
}
