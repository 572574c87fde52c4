// Values as plain data, for people, plugins and JSON.

import { Message } from "../proto/message.js";
import { isCollection, settled, unwrapped } from "../starlark/values/collections.js";
import type { HostValue } from "../starlark/values/host-value.js";
import { textIn, textOf } from "../starlark/values/make.js";
import type { Struct, Value } from "../starlark/values/value.js";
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

export const UNKNOWN_DATA: PlainData = { $unknown: true };

/** Values can hold themselves, and share parts so that they are far larger written out. */
const MAX_DEPTH = 30;
const MAX_PARTS = 200_000;

export function plainDataOf(top: Value): PlainData {
  let parts = 0;
  const convert = (wrapper: Value, depth: number): PlainData => {
    const value = settled(unwrapped(wrapper));
    const inner = (each: Value): PlainData => convert(each, depth + 1);
    if (depth > MAX_DEPTH || ++parts > MAX_PARTS || (isCollection(value) && value.unseen)) return UNKNOWN_DATA;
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
        return value.elements.map(inner);
      case "set":
        return Array.from(value.known.values(), ({ key }) => inner(key));
      case "dict":
        return Object.fromEntries(
          Array.from(value.known.values(), ({ key, value: item }) => [
            textIn(key) ?? JSON.stringify(inner(key)),
            inner(item),
          ]),
        );
      case "struct":
        return ofStruct(value, inner);
      case "host":
        return value instanceof Message ? inner(value.fields) : nameOfHostValue(value);
      case "function":
      case "builtin":
        return `<function ${value.name}>`;
      default:
        return UNKNOWN_DATA;
    }
  };
  return convert(top, 0);
}

function ofStruct(value: Struct, inner: (value: Value) => PlainData): PlainData {
  if (value.maker === "acl.role") return `acl.${nameOfRole(value)}`;
  if (value.maker === "swarming.dimension" && fieldOf(value, "expiration").type === "NoneType")
    return inner(fieldOf(value, "value"));
  if (value.fields.has("cfg_file")) return inner(fieldOf(value, "host"));
  const fields = [...value.fields].filter(([, field]) => field.type !== "NoneType");
  return Object.fromEntries(fields.map(([name, field]) => [textOf(name).replace(/^__/, ""), inner(field)]));
}

function nameOfHostValue(value: HostValue): PlainData {
  if (value instanceof Duration) return { $seconds: Number(value.milliseconds) / 1000 };
  const key = value instanceof Keyset ? value.keys[0] : value instanceof GraphNode ? value.key : value;
  if (!(key instanceof Key)) return `<${value.typeName}>`;
  return key.doubt ? UNKNOWN_DATA : textOf(key.name);
}

function isList(data: PlainData): data is readonly PlainData[] {
  return Array.isArray(data);
}

export function isUnknownData(data: PlainData): boolean {
  return typeof data === "object" && data !== null && "$unknown" in data;
}

/** Whether it stands for a dict, a struct or a message. */
export function isPlainDict(data: PlainData): data is { readonly [key: string]: PlainData } {
  return typeof data === "object" && data !== null && !isList(data) && !isUnknownData(data) && !("$seconds" in data);
}

/** Whether two values certainly differ. An unknown value never does. */
export function differs(a: PlainData, b: PlainData): boolean {
  if (isUnknownData(a) || isUnknownData(b)) return false;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return a !== b;
  const others = new Map(Object.entries(b));
  if (isList(a) !== isList(b) || Object.keys(a).length !== others.size) return true;
  return Object.entries(a).some(([key, item]) => !others.has(key) || differs(item, others.get(key) ?? null));
}

const UNITS = { week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

function durationText(seconds: number): string {
  const [unit = "millisecond", size = 0.001] = Object.entries(UNITS).find(([, each]) => seconds % each === 0) ?? [];
  return seconds === 0 ? "time.zero" : `${Math.round(seconds / size)} * time.${unit}`;
}

/** As Starlark has it. A list or dict that is longer than `width` gets a line for each item. */
export function starlarkText(data: PlainData, width = Infinity): string {
  if (data === null) return "None";
  if (typeof data !== "object") return data === true ? "True" : data === false ? "False" : JSON.stringify(data);
  if (isUnknownData(data)) return "(unknown)";
  if (!isList(data) && typeof data.$seconds === "number") return durationText(data.$seconds);
  const items = Object.entries(data).map(
    ([key, item]) => (isList(data) ? "" : `${JSON.stringify(key)}: `) + starlarkText(item, width - 4),
  );
  const [open, close] = isList(data) ? "[]" : "{}";
  const line = `${open}${items.join(", ")}${close}`;
  if (items.length === 0 || (line.length <= width && !line.includes("\n"))) return line;
  return `${open}\n${items.map((item) => `${item.replace(/^/gm, "    ")},\n`).join("")}${close}`;
}
