// What `.proto` files offer to a program: the types of messages, and the values of enums.
import { ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { int } from "../starlark/values/make.js";
import { Namespace } from "../starlark/values/namespace.js";
import type { CallArguments, HashKey, Value } from "../starlark/values/value.js";
import { shortName, type EnumData, type FileData } from "./descriptors.js";
import { Message } from "./message.js";
import type { MessageSchema, ProtoTypes } from "./schema.js";

/** The members that a package's file, or a message, has from the messages and enums that are declared in it. */
class Scope extends Namespace {
  constructor(
    typeName: string,
    description: string,
    readonly types: ProtoTypes,
    file: FileData,
    name: string,
  ) {
    const prefix = name && `${name}.`;
    const isOwn = (each: string): boolean => each === prefix + shortName(each);
    const values = (): EnumData => Object.entries(file.enums).flatMap(([each, all]) => (isOwn(each) ? all : []));
    const names = (): string[] => [
      ...Object.keys(file.messages).filter(isOwn).map(shortName),
      ...values().map(([each]) => each),
    ];
    super(typeName, description, names, (member) => {
      const schema =
        isOwn(prefix + member) && Object.hasOwn(file.messages, prefix + member) && types.message(prefix + member);
      return schema
        ? new MessageType(schema)
        : values()
            .filter(([each]) => each === member)
            .map(([, number]) => int(number))[0];
    });
  }

  lacksMember(name: string): { message: string; mayBeNew: boolean } {
    return { message: `There is no field or method \`${name}\` in ${this.description}.`, mayBeNew: this.types.mayGrow };
  }
}

export class MessageType extends Scope {
  readonly effect = "shares";

  constructor(readonly schema: MessageSchema) {
    const { name, types, file } = schema;
    super("proto.MessageType", `the message type \`${name}\``, types, file, name);
  }

  repr(): string {
    return this.schema.name;
  }

  equals(other: object): boolean {
    return other instanceof MessageType && other.schema === this.schema;
  }

  hashKey(): HashKey {
    return this.schema;
  }

  call({ positional, keywords, unknownPositional, unknownKeywords }: CallArguments, thread: Thread): Value {
    if (positional.length > 0)
      throw new ProgramError(`\`${this.schema.name}\` takes no positional arguments. Name each field.`);
    const message = Message.from(this.schema, keywords, thread);
    message.fields.unseen = unknownKeywords ?? unknownPositional;
    return message;
  }
}

export interface ProtoModule {
  /** The name of its package, under which it is loaded. */
  readonly name: string;
  readonly value: Namespace;
}

/** Undefined if no such file is registered. */
export function moduleOf(loader: ProtoTypes, path: string): ProtoModule | undefined {
  const types = loader.ownerOf(path);
  const file = types?.file(path);
  return (
    types &&
    file && { name: file.package, value: new Scope("module", `the module \`${path}\``, types, file, file.package) }
  );
}
