// Protobuf messages as values of Starlark, as luci-go's `starlarkproto` has them.
import { memoizeWeakly } from "../base/memo.js";
import { UNCOUNTED } from "../starlark/budget.js";
import { Doubt, notModelled, ProgramError, suggesting } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import type { Trace } from "../starlark/trace.js";
import { Dict, unwrapped } from "../starlark/values/collections.js";
import { compareValues } from "../starlark/values/compare.js";
import { asString, wrongType } from "../starlark/values/describe.js";
import { putEntry } from "../starlark/values/hash.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { isIterable } from "../starlark/values/iterate.js";
import { bool, float, int, list, NONE, str, strOfText, textOf } from "../starlark/values/make.js";
import { freeze } from "../starlark/values/reach.js";
import type { Entry, Value } from "../starlark/values/value.js";
import { MapField, RepeatedField, type ItemType } from "./containers.js";
import { asScalar, roundedFor, scalarKindOf, zeroOf } from "./scalars.js";
import { enumOf, hasPresence, keyFieldOf, messageTypeOf, type Field, type MessageSchema } from "./schema.js";

export class Message implements HostValue {
  readonly type = "host";
  /** The fields that are set, by name. As a dict, they are frozen and escape like any other. */
  readonly fields = new Dict();
  /** The call that has made it, if that is known. */
  trace: Trace | undefined = undefined;

  /** Where each field has last been assigned, after the message was made. */
  assignments: Map<string, Trace> | undefined = undefined;

  constructor(readonly schema: MessageSchema) {}

  /** @throws ProgramError */
  static from(schema: MessageSchema, entries: Iterable<Entry>, thread: Thread): Message {
    const message = new Message(schema);
    message.trace = thread.trace;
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

  lacksMember(name: string): { message: string; mayBeNew: boolean } {
    return { message: `\`${this.schema.name}\` has no field \`${name}\`.`, mayBeNew: this.schema.types.mayGrow };
  }

  /** Reading a field that is not set sets it to its default, unless it is part of a oneof. */
  member(name: string, thread: Thread): Value | undefined {
    const field = this.schema.fields.get(name);
    const stored = field && this.fields.find(name)?.value;
    if (!field || stored) return stored;
    if (field.oneof) return NONE;
    const isOptional = hasPresence(field);
    const value = (isOptional && thread.doubtOnRunning?.data) || defaultOf(field);
    if (this.fields.isFrozen) freeze([value], thread.budget);
    this.fields.known.set(name, { key: str(name), value });
    return value;
  }

  setMember(name: string, value: Value, thread: Thread, at: Trace): void {
    const field = this.fieldCalled(name);
    const converted = convertField(field, value, thread);
    if (this.fields.isFrozen && !this.fields.isLost)
      throw new ProgramError(`This \`${this.schema.name}\` is frozen. Change a copy, made with \`proto.clone\`.`);
    this.fields.requireMutable();
    (this.assignments ??= new Map()).set(name, at);
    if (!thread.doubtOnRunning) return this.put(field, converted);
    for (const each of field.oneof ?? [name]) {
      // `store` makes a key that is present unknown, and leaves the other keys alone.
      if (!this.fields.known.has(each)) this.fields.known.set(each, { key: str(each), value: NONE });
      thread.store(this.fields, each, { key: str(each), value: converted });
    }
  }

  /** The one value of a field, or all the items of a list, as far as they are known. This sets nothing. */
  values(name: string): readonly Value[] {
    const value = this.fields.known.get(name)?.value;
    if (value instanceof RepeatedField) return value.collection.known;
    return value ? [value] : [];
  }

  /** What `proto.has` gives. */
  has(name: string): boolean {
    const field = this.schema.fields.get(name);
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

  private fieldCalled(name: string, culprit?: Value): Field {
    const field = this.schema.fields.get(name);
    if (field) return field;
    const hint = suggesting(textOf(name), () => this.memberNames());
    const { message, mayBeNew } = this.lacksMember(textOf(name));
    throw new ProgramError(message, { culprit, hint, mayBeNew });
  }
}

function isSingleMessage(field: Field): boolean {
  return field.shape === "single" && !!messageTypeOf(field);
}

function defaultOf(field: Field): Value {
  if (field.shape === "list") return repeatedField(field, []);
  if (field.shape === "map") return mapField(field, []);
  const schema = messageTypeOf(field);
  return schema ? new Message(schema) : scalarDefaultOf(field);
}

/** In proto2 a field may name its default, and an enum need not start with zero. */
export function scalarDefaultOf(field: Field): Value {
  const kind = scalarKindOf(field.type);
  const written = field.default;
  const values = enumOf(field);
  if (values) return int((values.find(([name]) => name === written) ?? values[0])?.[1] ?? 0);
  if (written === undefined) return zeroOf(kind);
  if (kind === "bool") return bool(written === "true");
  if (kind === "float") return float(roundedFor(field.type, Number(written.replace("inf", "Infinity"))));
  if (kind !== "string") return int(BigInt(written));
  return field.type === "bytes" && written.includes("\\")
    ? notModelled("escapes in the default of a field").data
    : strOfText(written);
}

/** @param items They have the field's type already. */
export function repeatedField(field: Field, items: Value[]): RepeatedField {
  return new RepeatedField(itemTypeOf(field), list(items));
}

/** @param entries They have the field's types already. Of those with one key, the last wins. */
export function mapField(field: Field, entries: readonly Entry[]): MapField {
  const table = new Dict();
  for (const { key, value } of entries.toSorted(byKey)) putEntry(table, key, value, UNCOUNTED);
  return new MapField(itemTypeOf(keyFieldOf(field)), itemTypeOf(field), table);
}

export function byKey(a: Entry, b: Entry): number {
  return compareValues(a.key, b.key, UNCOUNTED);
}

const itemTypeOf = memoizeWeakly(makeItemType);

function subjectOf({ name, owner }: Field): string {
  return `\`${name}\` of \`${owner.name}\``;
}

function makeItemType(field: Field): ItemType {
  const { type } = field;
  const schema = field.owner.types.message(type);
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
