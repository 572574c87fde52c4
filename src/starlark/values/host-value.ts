import type { Budget } from "../budget.js";
import type { MistakeDetails } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import type { Site } from "../trace.js";
import { type Trace } from "../trace.js";
import type { Collection } from "./collections.js";
import type { CallArguments, Effect, HashKey, Value } from "./value.js";

/**
 * A value of a type that the host defines. It can do what it has a method for. Any method may throw a `ProgramError`,
 * or a `Doubt` if its answer is unknown.
 */
export interface HostValue {
  readonly type: "host";
  /** What `type()` gives. */
  readonly typeName: string;
  /** How a message names it, such as `a key of the graph`. */
  readonly description: string;
  /** Where it was written, if it stands for a literal. */
  readonly origin?: Site | undefined;
  /** `acts` if a call of it, or of one of its members, can have effects. */
  readonly effect?: Effect;
  /** The collection that it wraps. It then has that one's truth, length, items and elements. */
  readonly collection?: Collection;

  /** What `repr()` gives. */
  repr?(inner: (value: Value) => string): string;
  /** Without this, it is true. */
  truth?(): boolean;
  /** Without this, it equals only itself. */
  equals?(other: HostValue, inner: (a: Value, b: Value) => boolean): boolean;
  /** Negative, zero or positive, or undefined if the two have no order. */
  compare?(other: HostValue): number | undefined;
  /** Without this, it cannot be the key of a dict. */
  hashKey?(): HashKey;

  /** Undefined if there is no such member. */
  member?(name: string, thread: Thread): Value | undefined;
  memberNames?(): readonly string[];
  /** What to say about a member that it does not have, in place of the usual words. */
  lacksMember?(name: string): { readonly message: string } & Pick<MistakeDetails, "category" | "mayBeNew">;
  setMember?(name: string, value: Value, thread: Thread, at: Trace): void;
  call?(args: CallArguments, thread: Thread): Value;

  /** Without a `collection`: what a loop over it gets. */
  elements?(budget: Budget): readonly Value[];
  /** Without a `collection`: its length, if its elements can be indexed. */
  readonly length?: number | undefined;
  /** The key and value to store for `self[key] = value`. Without this, an item cannot be assigned. */
  itemToStore?(key: Value, value: Value, thread: Thread): readonly [Value, Value];
  /** Wraps a slice of its collection. */
  sliced?(elements: Value[]): Value;

  /** Undefined if the operator does not apply. */
  binary?(operator: string, other: Value, isLeft: boolean, thread: Thread): Value | undefined;
  unary?(operator: string): Value | undefined;

  /** The values that it holds, besides its collection. They are frozen with it, and escape with it. */
  contents?(): readonly Value[];
  /** Tells it that unknown code may have got hold of it. */
  escape?(): void;
}
