// What `.proto` files offer to a program: the types of messages, and the values of enums.
import { notModelled, ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { int } from "../starlark/values/make.js";
import { Namespace } from "../starlark/values/namespace.js";
import type { CallArguments, HashKey, Value } from "../starlark/values/value.js";
import { Message } from "./message.js";
import type { MessageSchema, ProtoFiles } from "./schema.js";

/** The members that some messages and enums give to the module or message that declares them. */
class Scope extends Namespace {
  constructor(typeName: string, description: string, files: ProtoFiles, name: string, declared: readonly string[]) {
    const names = (): string[] =>
      declared.flatMap((each) =>
        Object.keys(files.enum(each) ?? {}).concat(files.message(each) ? shortName(each) : []),
      );
    super(typeName, description, names, (member) => {
      for (const each of declared) {
        const schema = shortName(each) === member ? files.message(each) : undefined;
        const values = files.enum(each) ?? {};
        const number = Object.hasOwn(values, member) ? values[member] : undefined;
        if (schema) return new MessageType(schema);
        if (number !== undefined) return int(number);
      }
      if (files.mayBeNewer(name)) throw notModelled(`all of \`${name}\``);
      return undefined;
    });
  }
}

function shortName(name: string): string {
  return name.slice(name.lastIndexOf(".") + 1);
}

export class MessageType extends Scope {
  readonly effect = "shares";

  constructor(readonly schema: MessageSchema) {
    const { name, files } = schema;
    super("proto.MessageType", `the message type \`${name}\``, files, name, files.declaredIn(name));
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

/** Undefined if neither these files nor their imports have it. */
export function moduleOf(imported: ProtoFiles, path: string): ProtoModule | undefined {
  const files = imported.withModule(path);
  if (!files) return undefined;
  const { modules, packages } = files.data;
  const name = packages[path] ?? "";
  return { name, value: new Scope("module", `the module \`${path}\``, files, name, modules[path] ?? []) };
}
