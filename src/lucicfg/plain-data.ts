// Values as plain data, for people, plugins and JSON.

import { memoizeWeakly } from "../base/memo.js";
import { Message } from "../proto/message.js";
import { isCollection, settled, unwrapped } from "../starlark/values/collections.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { textIn, textOf } from "../starlark/values/make.js";
import { isScalar } from "../starlark/values/reach.js";
import type { Entry, Struct, Value } from "../starlark/values/value.js";
import { Duration } from "./duration.js";
import { Keyset } from "./graph/keyset.js";
import { GraphNode, Key } from "./graph/node.js";
import { nameOfRole } from "./lib/acl.js";
import { fieldOf } from "./parts.js";

/**
 * A value as JSON can hold it. A duration is `{"$seconds": 60}`, a value that lucifmt does not know is
 * `{"$unknown": true}`, and the result of a rule is its name.
 */
export type PlainData = null | boolean | number | string | readonly PlainData[] | { readonly [key: string]: PlainData };

/** These markers are told from a user's dict with the same keys by their identity. */
const UNKNOWN_DATA: PlainData = Object.freeze({ $unknown: true });
const CUT_DATA: PlainData = Object.freeze({ $unknown: true, $cut: true });
const durations = new WeakSet<object>();

/** What `luci.project` makes of the host name of a service. */
export const SERVICE = "luci.service";

const MAX_DEPTH = 60;

/**
 * Makes plain data of the values of a run that has ended. What the values share, the results share, so the work is no
 * more than it was to make them. Written out they can be far larger, so pass a result through `cutTo` first.
 */
export class PlainDataMaker {
  private readonly made = new Map<Value, PlainData>();
  private depth = 0;

  readonly of = (wrapper: Value): PlainData => {
    const value = settled(unwrapped(wrapper));
    if (isScalar(value)) return this.convert(value);
    const known = this.made.get(value);
    if (known !== undefined) return known;
    if (this.depth >= MAX_DEPTH) return CUT_DATA;
    // A value that holds itself finds this in its own place.
    this.made.set(value, CUT_DATA);
    this.depth++;
    const data = this.convert(value);
    this.depth--;
    this.made.set(value, data);
    return data;
  };

  private convert(value: Value): PlainData {
    if (isCollection(value) && value.unseen) return UNKNOWN_DATA;
    switch (value.type) {
      case "NoneType":
      case "bool":
        return value.value;
      case "int":
      case "float":
        return Number.isSafeInteger(Math.trunc(Number(value.value))) ? Number(value.value) : String(value.value);
      case "string":
      case "bytes":
        return textOf(value.value);
      case "list":
      case "tuple":
        return value.elements.map(this.of);
      case "set":
        return Array.from(value.known.values(), ({ key }) => this.of(key));
      case "dict":
        return Object.fromEntries(Array.from(value.known.values(), (each) => [this.keyOf(each), this.of(each.value)]));
      case "struct":
        return ofStruct(value, this.of);
      case "host":
        return value instanceof Message ? this.of(value.fields) : nameOfHostValue(value);
      case "function":
      case "builtin":
        return `<function ${value.name}>`;
      default:
        return UNKNOWN_DATA;
    }
  }

  private keyOf({ key }: Entry): string {
    return textIn(key) ?? JSON.stringify(cutTo(this.of(key), 100).data);
  }
}

/** Enough for any value that a person reads. */
export const SHOWN_PARTS = 5000;

/** One value, cut to a size that can be shown. */
export function plainDataOf(value: Value): PlainData {
  return cutTo(new PlainDataMaker().of(value), SHOWN_PARTS).data;
}

/** A copy with at most so many parts, and how many it has. 50 characters of a string count as one. */
export function cutTo(whole: PlainData, most: number): { data: PlainData; parts: number } {
  let parts = 0;
  const copy = (data: PlainData): PlainData => {
    parts += typeof data === "string" ? 1 + data.length / 50 : 1;
    if (parts > most) return CUT_DATA;
    if (!isList(data) && !isPlainDict(data)) return data;
    const entries: [string, PlainData][] = [];
    for (const key of keysOf(data)) {
      if (parts > most) break;
      entries.push([key, copy(itemIn(data, key))]);
    }
    return isList(data) ? entries.map(([, item]) => item) : Object.fromEntries(entries);
  };
  return { data: copy(whole), parts: Math.min(parts, most) };
}

type PlainDict = { readonly [key: string]: PlainData };

/** Many declarations can share one large value, of which only the start is shown. */
const keysOf = memoizeWeakly((data: PlainDict | readonly PlainData[]) => Object.keys(data));

function itemIn(data: PlainDict | readonly PlainData[], key: string): PlainData {
  return (isList(data) ? data[Number(key)] : data[key]) ?? null;
}

function ofStruct(value: Struct, inner: (value: Value) => PlainData): PlainData {
  if (value.maker === "acl.role") return `acl.${nameOfRole(value)}`;
  if (value.maker === "swarming.dimension" && fieldOf(value, "expiration").type === "NoneType")
    return inner(fieldOf(value, "value"));
  if (value.maker === SERVICE) return inner(fieldOf(value, "host"));
  const nameOf = (name: string): string => textOf(value.maker === "struct" ? name : name.replace(/^__/, ""));
  const fields = [...value.fields].filter(([, field]) => field.type !== "NoneType");
  return Object.fromEntries(fields.map(([name, field]) => [nameOf(name), inner(field)]));
}

function nameOfHostValue(value: HostValue): PlainData {
  if (value instanceof Duration) {
    const data = { $seconds: Number(value.milliseconds) / 1000 };
    durations.add(data);
    return data;
  }
  let key: HostValue | undefined = value;
  if (value instanceof Keyset) key = value.keys[0];
  if (value instanceof GraphNode) key = value.key;
  if (!(key instanceof Key)) return `<${value.typeName}>`;
  return key.doubt ? UNKNOWN_DATA : textOf(key.name);
}

export function isList(data: PlainData): data is readonly PlainData[] {
  return Array.isArray(data);
}

export function isUnknownData(data: PlainData): boolean {
  return data === UNKNOWN_DATA || data === CUT_DATA;
}

/** Whether it stands for a dict, a struct or a message. */
export function isPlainDict(data: PlainData): data is PlainDict {
  return typeof data === "object" && data !== null && !isList(data) && !isUnknownData(data) && !durations.has(data);
}

/** Whether two values certainly differ. An unknown value never does. */
export function differs(a: PlainData, b: PlainData): boolean {
  if (isUnknownData(a) || isUnknownData(b)) return false;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a !== b;
  const known = comparisons(a);
  const result =
    known.get(b) ??
    (isList(a) !== isList(b) ||
      keysOf(a).length !== keysOf(b).length ||
      keysOf(a).some((key) => !Object.hasOwn(b, key) || differs(itemIn(a, key), itemIn(b, key))));
  known.set(b, result);
  return result;
}

/** Shared parts are compared once. */
const comparisons = memoizeWeakly<object, WeakMap<object, boolean>>(() => new WeakMap());

const UNITS = { week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

function durationText(seconds: number): string {
  const [unit = "millisecond", size = 0.001] = Object.entries(UNITS).find(([, each]) => seconds % each === 0) ?? [];
  return seconds === 0 ? "time.zero" : `${Math.round(seconds / size)} * time.${unit}`;
}

/** As Starlark has it. A list or dict that is longer than `width` gets a line for each item. */
export function starlarkText(data: PlainData, width = Infinity): string {
  if (data === null) return "None";
  if (typeof data === "boolean") return data ? "True" : "False";
  if (typeof data !== "object") return JSON.stringify(data);
  if (isUnknownData(data)) return data === CUT_DATA ? "..." : "(unknown)";
  if (durations.has(data)) return durationText(Number(itemIn(data, "$seconds")));
  const items = Object.entries(data).map(
    ([key, item]) => (isList(data) ? "" : `${JSON.stringify(key)}: `) + starlarkText(item, width - 4),
  );
  const [open, close] = isList(data) ? "[]" : "{}";
  const line = `${open}${items.join(", ")}${close}`;
  if (items.length === 0 || (line.length <= width && !line.includes("\n"))) return line;
  return `${open}\n${items.map((item) => `${item.replace(/^/gm, "    ")},\n`).join("")}${close}`;
}
