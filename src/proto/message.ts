// Protobuf messages as values of Starlark, as luci-go's `starlarkproto` has them.
import { memoizeWeakly } from "../base/memo.js";
import { Doubt, notModelled, ProgramError, suggesting } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { Dict, unwrapped } from "../starlark/values/collections.js";
import { asString, wrongType } from "../starlark/values/describe.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { isIterable } from "../starlark/values/iterate.js";
import { list, NONE, str, textOf } from "../starlark/values/make.js";
import { freeze } from "../starlark/values/reach.js";
import type { Entry, Value } from "../starlark/values/value.js";
import { type ItemType, MapField, RepeatedField } from "./containers.js";
import { asScalar, scalarKindOf, zeroOf } from "./scalars.js";
import type { Field, MessageSchema } from "./schema.js";

export class Message implements HostValue {
  readonly type = "host";
  /** The fields that are set, by name. As a dict, they are frozen and escape like any other. */
  readonly fields = new Dict();

  constructor(readonly schema: MessageSchema) {}

  /** @throws ProgramError */
  static from(schema: MessageSchema, entries: Iterable<Entry>, thread: Thread): Message {
    const message = new Message(schema);
    thread.budget.spend(12);
    for (const { key, value } of entries) {
      const field = message.fieldCalled(asString(key, `The name of a field of \`${schema.name}\``), key);
      message.put(field, convertField(field, value, thread));
    }
    return message;
  }

  get typeName(): string {
    return `proto.Message<${this.schema.name}>`;
  }

  get description(): string {
    return `a \`${this.schema.name}\``;
  }

  contents(): Value[] {
    return [this.fields];
  }

  memberNames(): string[] {
    return [...this.schema.fields.keys()];
  }

  lacksMember(name: string): { message: string } {
    return { message: `\`${this.schema.name}\` has no field \`${name}\`.` };
  }

  /** Reading a field that is not set sets it to its default, unless it is part of a oneof. */
  member(name: string, thread: Thread): Value | undefined {
    const field = this.findField(name);
    const stored = field && this.fields.find(name)?.value;
    if (!field || stored) return stored;
    if (field.oneof) return NONE;
    const isOptional = isSingleMessage(field);
    const value = (isOptional && thread.doubtOnRunning?.data) || defaultOf(field);
    if (this.fields.isFrozen) freeze([value], thread.budget);
    this.fields.known.set(name, { key: str(name), value });
    return value;
  }

  setMember(name: string, value: Value, thread: Thread): void {
    const field = this.fieldCalled(name);
    const converted = convertField(field, value, thread);
    if (this.fields.isFrozen && !this.fields.isLost)
      throw new ProgramError(`This \`${this.schema.name}\` is frozen. Change a copy, made with \`proto.clone\`.`);
    this.fields.requireMutable();
    if (!thread.doubtOnRunning) return this.put(field, converted);
    for (const each of field.oneof ?? [name]) {
      // `store` makes a key that is present unknown, and leaves the other keys alone.
      if (!this.fields.known.has(each)) this.fields.known.set(each, { key: str(each), value: NONE });
      thread.store(this.fields, each, { key: str(each), value: converted });
    }
  }

  /** What `proto.has` gives. */
  has(name: string): boolean {
    const field = this.findField(name);
    if (!field || (!field.oneof && !isSingleMessage(field))) return !!field;
    const stored = this.fields.find(name)?.value;
    if (stored?.type === "unknown") throw stored.doubt;
    return !!stored;
  }

  /** One field that differs decides, even if others are unknown. */
  equals(other: HostValue, same: (a: Value, b: Value) => boolean): boolean {
    if (!(other instanceof Message) || other.schema !== this.schema) return false;
    let doubt: Doubt | undefined;
    for (const field of other === this ? [] : this.schema.fields.values()) {
      try {
        if (!same(this.peek(field), other.peek(field))) return false;
      } catch (error) {
        if (!(error instanceof Doubt)) throw error;
        doubt = error;
      }
    }
    if (doubt) throw doubt;
    return true;
  }

  /** The value of a field, without setting it. */
  private peek(field: Field): Value {
    return this.fields.find(field.name)?.value ?? (field.oneof || isSingleMessage(field) ? NONE : defaultOf(field));
  }

  private put({ name, oneof = [] }: Field, value: Value): void {
    const { known } = this.fields;
    if (value.type === "NoneType") return void known.delete(name);
    for (const other of oneof) {
      // An unknown value may be `None`, which would leave the other one set.
      if (value.type === "unknown" && known.has(other)) known.set(other, { key: str(other), value });
      else known.delete(other);
    }
    known.set(name, { key: str(name), value });
  }

  private findField(name: string): Field | undefined {
    const { fields, files } = this.schema;
    if (!fields.has(name) && files.mayBeNewer(this.schema.name))
      throw notModelled(`all fields of \`${this.schema.name}\``);
    return fields.get(name);
  }

  private fieldCalled(name: string, culprit?: Value): Field {
    const field = this.findField(name);
    if (field) return field;
    const hint = suggesting(textOf(name), () => this.memberNames());
    throw new ProgramError(this.lacksMember(textOf(name)).message, { culprit, hint });
  }
}

function isSingleMessage({ shape, owner, type }: Field): boolean {
  return shape === "single" && !!owner.files.message(type);
}

function defaultOf(field: Field): Value {
  if (field.shape === "list") return new RepeatedField(itemTypeOf(field), list([]));
  if (field.shape === "map") return emptyMap(field);
  if (field.hasOwnDefault) return notModelled("the defaults of proto2 fields").data;
  const schema = field.owner.files.message(field.type);
  return schema ? new Message(schema) : zeroOf(scalarKindOf(field.type));
}

function emptyMap(field: Field): MapField {
  return new MapField(makeItemType(field, field.keyType), itemTypeOf(field), new Dict());
}

const itemTypeOf = memoizeWeakly((field: Field): ItemType => makeItemType(field, field.type));

function subjectOf({ name, owner }: Field): string {
  return `\`${name}\` of \`${owner.name}\``;
}

function makeItemType(field: Field, type: string): ItemType {
  const schema = field.owner.files.message(type);
  const kind = scalarKindOf(type);
  const subject = (): string => `${field.shape === "single" ? "The field" : "Each item in"} ${subjectOf(field)}`;
  return {
    name: schema ? `proto.Message<${type}>` : kind,
    convert(value, thread) {
      thread.budget.spend(3);
      if (value.type === "unknown") return value;
      return schema ? asMessage(schema, value, subject, thread) : asScalar(kind, value, subject);
    },
  };
}

/** A message is shared, and a dict becomes a new one. */
function asMessage(schema: MessageSchema, value: Value, subject: () => string, thread: Thread): Message {
  if (value instanceof Message && value.schema === schema) return value;
  if (value.type === "NoneType") return new Message(schema);
  const table = unwrapped(value);
  if (table.type !== "dict") throw wrongType(value, subject(), `a \`${schema.name}\` or a dict`);
  return thread.nested(() => Message.from(schema, table.entries.values(), thread));
}

/** The value to store in a field. Typed containers are shared, and plain ones are copied. @throws ProgramError */
function convertField(field: Field, value: Value, thread: Thread): Value {
  if (value.type === "NoneType" || value.type === "unknown") return value;
  try {
    if (field.shape === "single") return itemTypeOf(field).convert(value, thread);
    const empty = defaultOf(field);
    if (value.type === "host" && empty.type === "host" && value.typeName === empty.typeName) return value;
    const table = unwrapped(value);
    if (empty instanceof MapField && !(value instanceof MapField) && table.type === "dict")
      return empty.addAll([...table.entries.values()], thread);
    if (empty instanceof RepeatedField && !(value instanceof RepeatedField) && isIterable(value))
      return RepeatedField.from(empty.item, value, thread);
    const wanted = field.shape === "map" ? "a dict" : "a list";
    const isTyped = value instanceof RepeatedField || value instanceof MapField;
    throw wrongType(value, `The field ${subjectOf(field)}`, isTyped ? `${wanted} of its own type` : wanted);
  } catch (error) {
    if (error instanceof Doubt) return thread.escape([value], error);
    throw error;
  }
}

/** A deep copy, which is not frozen. */
export function cloneOf(message: Message, thread: Thread): Message {
  const copy = (value: Value): Value => {
    if (value instanceof Message) return cloneOf(value, thread);
    if (value instanceof RepeatedField) return list(value.collection.elements.map(copy));
    if (!(value instanceof MapField)) return value;
    return new Dict(
      new Map([...value.collection.entries].map(([hash, entry]) => [hash, { ...entry, value: copy(entry.value) }])),
    );
  };
  return thread.nested(() => {
    const entries = Array.from(message.fields.entries.values(), ({ key, value }) => ({ key, value: copy(value) }));
    return Message.from(message.schema, entries, thread);
  });
}
