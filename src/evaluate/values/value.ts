import type { Source } from "../../syntax/text/source.js";
import type { Call, Span } from "../../syntax/tree.js";
import type { Frame } from "../interpreter/frame.js";
import type { FunctionCode } from "../interpreter/functions.js";
import type { Thread } from "../interpreter/thread.js";

/** A file that is being run. */
export interface ModuleText {
  readonly file: string;
  readonly source: Source;
}

/** A place in a program. */
export interface Site extends Span {
  readonly module: ModuleText;
  /** Whether it lies outside all functions. */
  readonly isTopLevel: boolean;
  /** For a call, whose span is that of its callee. */
  readonly call?: Call;
}

interface Scalar<Type extends string, Content> {
  readonly type: Type;
  readonly value: Content;
  /** Where it was written, if it is a literal. A finding about the value goes there, however far it has travelled. */
  readonly origin: Site | undefined;
}

export type NoneValue = Scalar<"NoneType", null>;
export type BoolValue = Scalar<"bool", boolean>;
export type IntValue = Scalar<"int", bigint>;
export type FloatValue = Scalar<"float", number>;
/** Starlark's strings are bytes, usually UTF-8. Each character of `value` holds one. */
export type StrValue = Scalar<"string", string>;
export type BytesValue = Scalar<"bytes", string>;
/** In milliseconds. */
export type DurationValue = Scalar<"duration", bigint>;

interface Mutable {
  isFrozen: boolean;
  /** How many loops are going over it. */
  loops: number;
  /** Tells which of two values was made first. */
  readonly serial: number;
  readonly origin: Site | undefined;
}

export interface ListValue extends Mutable {
  readonly type: "list";
  elements: Value[];
}

export interface TupleValue {
  readonly type: "tuple";
  readonly elements: readonly Value[];
  readonly origin: Site | undefined;
}

export interface Entry<Key extends Value = Value> {
  readonly key: Key;
  readonly value: Value;
}

/** The same for equal values. A `Map` keeps its keys apart from its properties, so no key is special. */
export type HashKey = string | bigint | number | boolean | null | object;

export interface DictValue extends Mutable {
  readonly type: "dict";
  readonly entries: Map<HashKey, Entry>;
}

/** A set is a dict whose values mean nothing. */
export interface SetValue extends Mutable {
  readonly type: "set";
  readonly entries: Map<HashKey, Entry>;
}

export interface RangeValue {
  readonly type: "range";
  readonly start: bigint;
  readonly stop: bigint;
  readonly step: bigint;
}

/** What `"ab".elems()` and its like give. */
export interface ViewValue {
  readonly type: "view";
  readonly name: string;
  readonly of: StrValue | BytesValue;
  readonly method: string;
  readonly elements: readonly Value[];
  readonly isIndexable: boolean;
}

export interface StructValue {
  readonly type: "struct";
  readonly fields: ReadonlyMap<string, Value>;
  /** The dotted name, if it is a namespace of lucicfg. */
  readonly apiName?: string;
}

export interface Closure {
  readonly type: "function";
  readonly code: FunctionCode;
  /** By parameter. */
  readonly defaults: readonly (Value | undefined)[];
  readonly outer: Frame;
}

export interface CallArguments {
  readonly positional: readonly Value[];
  readonly keywords: readonly Entry<StrValue>[];
  /** Which of `*` and `**` unpacked an unknown value, so that there may be more arguments. */
  readonly unknownRest?: "*" | "**" | undefined;
}

export interface BuiltinValue {
  readonly type: "builtin";
  readonly name: string;
  readonly call: (args: CallArguments, thread: Thread) => Value;
  /**
   * What can happen to its arguments when one is unknown. `reads`: nothing. `shares`: the result may hold them.
   * `mutates`: it changes its receiver. `acts`: anything, such as a declaration.
   */
  readonly effect: "reads" | "shares" | "mutates" | "acts";
  readonly receiver?: Value;
  readonly members?: StructValue | undefined;
}

/** A result of lucicfg's API, of which only a part is modelled. It is true, and is not `None`. */
export interface OpaqueValue {
  readonly type: "opaque";
  /** Its type in the words of luci-types.json. */
  readonly word: string;
  /** What `type()` gives, if that is known. */
  readonly typeName: string | undefined;
  /** The arguments that it was made from. */
  readonly args: ReadonlyMap<string, Value>;
  /** Undefined if there is certainly no such member. */
  readonly member: (name: string) => Value | undefined;
  /** Whether unknown code may have got hold of it. */
  hasEscaped: boolean;
}

export interface UnknownValue {
  readonly type: "unknown";
  /** Whether calling it, or something reached through it, could declare anything. */
  readonly mayAct: boolean;
}

export type Value =
  | NoneValue
  | BoolValue
  | IntValue
  | FloatValue
  | StrValue
  | BytesValue
  | DurationValue
  | ListValue
  | TupleValue
  | DictValue
  | SetValue
  | RangeValue
  | ViewValue
  | StructValue
  | Closure
  | BuiltinValue
  | OpaqueValue
  | UnknownValue;
