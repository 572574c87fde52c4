// What a message holds once it is written out. Starlark sees more: zeros that were assigned, and unsorted maps.
import type { Budget } from "../starlark/budget.js";
import { ProgramError } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { areEqual, isTrue } from "../starlark/values/compare.js";
import { itemAt } from "../starlark/values/indexing.js";
import { float, str } from "../starlark/values/make.js";
import { isScalar } from "../starlark/values/reach.js";
import type { Str, Value } from "../starlark/values/value.js";
import { MapField, RepeatedField } from "./containers.js";
import { byKey, mapField, Message, repeatedField } from "./message.js";
import { isValidUtf8, roundedFor } from "./scalars.js";
import { hasPresence, type Field, type MessageSchema } from "./schema.js";

export interface SetField {
  readonly field: Field;
  /** The one value, the items of a list, or the values of a map. */
  readonly values: readonly Value[];
  /** For a map, its keys, in order. */
  readonly keys?: readonly Value[];
}

/** In the order of their declaration. @throws Doubt if any of it is unknown. */
export function setFieldsOf({ schema, fields }: Message, budget: Budget): SetField[] {
  const stored = fields.entries;
  const set: SetField[] = [];
  budget.spend(4 + schema.fields.size / 4);
  for (const field of stored.size > 0 ? schema.fields.values() : []) {
    const value = stored.get(field.name)?.value;
    const contents = value && contentsIn(field, value);
    if (!contents?.values.length) continue;
    budget.spend(3 * contents.values.length);
    for (const each of contents.values) if (each.type === "unknown") throw each.doubt;
    set.push(contents);
  }
  return set;
}

function contentsIn(field: Field, value: Value): SetField {
  if (value instanceof RepeatedField) return { field, values: value.collection.elements };
  if (value instanceof MapField) {
    const entries = [...value.collection.entries.values()].sort(byKey);
    return { field, values: entries.map((each) => each.value), keys: entries.map(({ key }) => key) };
  }
  return { field, values: isZero(field, value) && !hasPresence(field) ? [] : [value] };
}

function isZero({ type }: Field, value: Value): boolean {
  if (value.type === "float") return Object.is(roundedFor(type, value.value), 0);
  return isScalar(value) && !isTrue(value);
}

/** A message with some fields, whose values have the right types already. */
export function messageWith(schema: MessageSchema, fields: Iterable<SetField>): Message {
  const message = new Message(schema);
  for (const { field, values, keys = [] } of fields) {
    let value = values.at(-1);
    if (field.shape === "list") value = repeatedField(field, [...values]);
    if (field.shape === "map")
      value = mapField(
        field,
        keys.map((key, index) => ({ key, value: itemAt(values, index) })),
      );
    if (value) message.fields.known.set(field.name, { key: str(field.name), value });
  }
  return message;
}

/** A deep copy, which is not frozen. It is as if it had been written out and read again. @throws Doubt */
export function cloneOf(message: Message, thread: Thread): Message {
  const copy = (field: Field, value: Value): Value => {
    if (value instanceof Message) return thread.nested(() => cloneOf(value, thread));
    return value.type === "float" ? float(roundedFor(field.type, value.value)) : value;
  };
  const fields = setFieldsOf(message, thread.budget).map((each) => ({
    ...each,
    values: each.values.map((value) => copy(each.field, value)),
  }));
  const clone = messageWith(message.schema, fields);
  clone.trace = thread.trace;
  return clone;
}

/** Whether two messages of one type mean the same, less the fields that are marked to be ignored. @throws Doubt */
export function meanTheSame(a: Message, b: Message, budget: Budget): boolean {
  const [first = [], second = []] = [a, b].map((each) =>
    setFieldsOf(each, budget).filter(({ field }) => !field.ignored),
  );
  const pairwise = <Item>(
    some: readonly Item[],
    others: readonly Item[],
    same: (x: Item, y: Item) => boolean,
  ): boolean => some.length === others.length && some.every((each, index) => same(each, itemAt(others, index)));
  return pairwise(first, second, (x, y) => {
    const same = (u: Value, v: Value): boolean => areSameValue(x.field, u, v, budget);
    return x.field === y.field && pairwise(x.keys ?? [], y.keys ?? [], same) && pairwise(x.values, y.values, same);
  });
}

export function areSameValue({ type }: Field, a: Value, b: Value, budget: Budget): boolean {
  if (a instanceof Message && b instanceof Message) return meanTheSame(a, b, budget);
  if (a.type !== "float" || b.type !== "float") return areEqual(a, b, budget);
  return areEqual(float(roundedFor(type, a.value)), float(roundedFor(type, b.value)), budget);
}

/** @throws ProgramError if a string field does not hold UTF-8. */
export function requireText({ name, owner }: Field, value: Str): void {
  if (!isValidUtf8(value.value))
    throw new ProgramError(`The field \`${name}\` of \`${owner.name}\` must hold UTF-8 text.`, { culprit: value });
}
