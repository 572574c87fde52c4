import type { Doubt } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import type { Signature } from "../signature.js";
import type { Site } from "../trace.js";
import type { Dict, List, SetValue } from "./collections.js";
import type { HostValue } from "./host-value.js";

interface Scalar<Type extends string, Content> {
  readonly type: Type;
  readonly value: Content;
  /** Where it was written, if it is a literal. A finding about the value goes there, however far it has travelled. */
  readonly origin: Site | undefined;
}

export type NoneValue = Scalar<"NoneType", null>;
export type Bool = Scalar<"bool", boolean>;
export type Int = Scalar<"int", bigint>;
export type Float = Scalar<"float", number>;
export type Bytes = Scalar<"bytes", string>;

/** Starlark's strings are bytes, usually UTF-8. Each character of `value` holds one. */
export interface Str extends Scalar<"string", string> {
  /** For a string that was cut from a literal or put together from one, that literal. */
  readonly source: Site | undefined;
  /** The values that went into it, if it was put together with `+`, `%`, `format` or `join`. */
  readonly parts: readonly Value[] | undefined;
}

export interface Tuple {
  readonly type: "tuple";
  readonly elements: readonly Value[];
  readonly origin: Site | undefined;
}

export interface Range {
  readonly type: "range";
  readonly start: bigint;
  readonly stop: bigint;
  readonly step: bigint;
}

export interface Struct {
  readonly type: "struct";
  readonly fields: ReadonlyMap<string, Value>;
  /** `struct`, or the name of the host's function that made it. Structs from different makers are never equal. */
  readonly maker: string;
  /** Whether its fields have been read in some other way than `value.name`. */
  isUsedAsData?: boolean;
}

export interface Entry<Key extends Value = Value> {
  readonly key: Key;
  readonly value: Value;
}

export interface CallArguments {
  readonly positional: readonly Value[];
  readonly keywords: readonly Entry<Str>[];
  /** What `*` has unpacked, if that is unknown. */
  readonly unknownPositional?: Unknown | undefined;
  /** What `**` has unpacked besides `keywords`, if that is unknown. */
  readonly unknownKeywords?: Unknown | undefined;
  /** A keyword that `**` gives a second time. */
  readonly repeated?: Str | undefined;
}

/** A `def` or `lambda`, with the variables around it. */
export interface Closure {
  readonly type: "function";
  readonly name: string;
  readonly site: Site;
  readonly signature: Signature;
  /** Whether the variables around it can still be assigned. */
  readonly hasLiveScope: boolean;
  /** Its defaults, and the variables around it that it uses. */
  contents(which: "all" | "without globals"): Value[];
  /** @param isOnStack False keeps this call from counting as recursion for later ones. */
  call(args: CallArguments, thread: Thread, isOnStack?: boolean): Value;
}

/**
 * What a built-in function can do with its arguments, which matters when it cannot be run. `reads`: nothing. `shares`:
 * its result may hold them. `mutates`: it changes its receiver. `acts`: anything.
 */
export type Effect = "reads" | "shares" | "mutates" | "acts";

export interface Builtin {
  readonly type: "builtin";
  readonly name: string;
  readonly effect: Effect;
  readonly receiver: Value | undefined;
  readonly allowsRepeatedKeywords: boolean;
  call(args: CallArguments, thread: Thread): Value;
}

export interface Unknown {
  readonly type: "unknown";
  readonly doubt: Doubt;
  /** Whether calling it, or something reached through it, could have effects. */
  readonly mayAct: boolean;
}

export type Value =
  | NoneValue
  | Bool
  | Int
  | Float
  | Str
  | Bytes
  | List
  | Tuple
  | Dict
  | SetValue
  | Range
  | Struct
  | Closure
  | Builtin
  | HostValue
  | Unknown;

/** The same for equal values. A `Map` keeps its keys apart from its properties, so no key is special. */
export type HashKey = string | bigint | number | boolean | null | object;
