// The repeated and map fields of messages: lists and dicts that take only one type.
import { given, Methods } from "../starlark/builtins/define.js";
import { LIST_METHODS } from "../starlark/builtins/list-methods.js";
import { DICT_METHODS, pairsIn, updateDict } from "../starlark/builtins/table-methods.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import type { Dict, List } from "../starlark/values/collections.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { elementsOf } from "../starlark/values/iterate.js";
import { list, NONE } from "../starlark/values/make.js";
import { binaryOperation } from "../starlark/values/operators.js";
import type { Value } from "../starlark/values/value.js";

/** The type of the items of a container. */
export interface ItemType {
  /** The same for the same type. */
  readonly name: string;
  /** The value to store. @throws ProgramError */
  convert(value: Value, thread: Thread): Value;
}

/** Calls a method of the list or dict that is wrapped. */
function delegate(method: Value | undefined, thread: Thread, ...positional: Value[]): Value {
  return method?.type === "builtin" ? method.call({ positional, keywords: [] }, thread) : NONE;
}

export class RepeatedField implements HostValue {
  readonly type = "host";
  readonly description = "a repeated field";

  constructor(
    readonly item: ItemType,
    readonly collection: List,
  ) {}

  static from(item: ItemType, items: Value, thread: Thread): RepeatedField {
    const elements = elementsOf(items, thread.budget);
    thread.budget.spend(8 + 2 * elements.length);
    return new RepeatedField(item, list(elements.map((each) => item.convert(each, thread))));
  }

  get typeName(): string {
    return `list<${this.item.name}>`;
  }

  repr(inner: (value: Value) => string): string {
    return `${this.typeName}(${inner(this.collection)})`;
  }

  equals(other: HostValue, same: (a: Value, b: Value) => boolean): boolean {
    return (
      other instanceof RepeatedField && other.typeName === this.typeName && same(this.collection, other.collection)
    );
  }

  member(name: string): Value | undefined {
    return ADDING_TO_LIST.of(this, name) ?? LIST_METHODS.of(this.collection, name);
  }

  memberNames(): string[] {
    return LIST_METHODS.names;
  }

  itemToStore(index: Value, value: Value, thread: Thread): [Value, Value] {
    return [index, this.item.convert(value, thread)];
  }

  sliced(elements: Value[]): Value {
    return new RepeatedField(this.item, list(elements));
  }

  binary(operator: string, other: Value, isLeft: boolean, thread: Thread): Value | undefined {
    const isAlike = other.type === "list" || (other instanceof RepeatedField && other.typeName === this.typeName);
    if (operator === "*" && other.type === "int")
      return RepeatedField.from(this.item, binaryOperation("*", this.collection, other, thread), thread);
    if (operator !== "+" || !isAlike) return undefined;
    const own = this.collection.elements;
    const others = RepeatedField.from(this.item, other, thread).collection.elements;
    thread.budget.spend(own.length);
    return this.sliced(isLeft ? own.concat(others) : others.concat(own));
  }
}

const ADDING_TO_LIST = new Methods<RepeatedField>({
  append: {
    takes: "item",
    about: "Adds an item at the end.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, thread }, item) =>
      delegate(LIST_METHODS.of(self.collection, "append"), thread, self.item.convert(item, thread)),
  },
  extend: {
    takes: "iterable",
    about: "Adds several items at the end.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, thread }, items) =>
      delegate(LIST_METHODS.of(self.collection, "extend"), thread, RepeatedField.from(self.item, items, thread)),
  },
  insert: {
    takes: "index, item",
    about: "Puts an item before the one at an index.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, thread }, index, item) =>
      delegate(LIST_METHODS.of(self.collection, "insert"), thread, index, self.item.convert(item, thread)),
  },
});

export class MapField implements HostValue {
  readonly type = "host";
  readonly description = "a map field";

  constructor(
    readonly key: ItemType,
    readonly item: ItemType,
    readonly collection: Dict,
  ) {}

  get typeName(): string {
    return `dict<${this.key.name},${this.item.name}>`;
  }

  repr(inner: (value: Value) => string): string {
    return `${this.typeName}(${inner(this.collection)})`;
  }

  equals(other: HostValue, same: (a: Value, b: Value) => boolean): boolean {
    return other instanceof MapField && other.typeName === this.typeName && same(this.collection, other.collection);
  }

  member(name: string): Value | undefined {
    return ADDING_TO_MAP.of(this, name) ?? DICT_METHODS.of(this.collection, name);
  }

  memberNames(): string[] {
    return DICT_METHODS.names;
  }

  itemToStore(key: Value, value: Value, thread: Thread): [Value, Value] {
    return [this.key.convert(key, thread), this.item.convert(value, thread)];
  }

  /** Adds the entries of a dict, or of a list of pairs. */
  addAll(entries: readonly { key: Value; value: Value }[], thread: Thread): this {
    const converted = entries.map(({ key, value }) => ({
      key: this.key.convert(key, thread),
      value: this.item.convert(value, thread),
    }));
    updateDict(this.collection, undefined, converted, thread.budget);
    return this;
  }
}

const ADDING_TO_MAP = new Methods<MapField>({
  setdefault: {
    takes: "key, default?",
    about: "Gives the value for a key. If it is absent, it is first added with the default.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, thread }, key, fallback) =>
      delegate(
        DICT_METHODS.of(self.collection, "setdefault"),
        thread,
        ...self.itemToStore(key, given(fallback) ?? NONE, thread),
      ),
  },
  update: {
    takes: "pairs?, **kwargs",
    about: "Adds or replaces entries, from a dict or pairs, and from keywords.",
    effect: "mutates",
    isQuick: true,
    run: ({ self, keywords, thread }, source) =>
      void self.addAll([...(given(source) ? pairsIn(source, thread.budget) : []), ...keywords], thread),
  },
});
