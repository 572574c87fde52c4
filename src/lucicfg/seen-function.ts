// What an editor is told of a function that evaluation has seen.
import { MessageType } from "../proto/modules.js";
import type { Field } from "../proto/schema.js";
import { originOf, textIn } from "../starlark/values/make.js";
import type { Closure, Value } from "../starlark/values/value.js";
import { OwnRule } from "./lib/own-rule.js";
import { type FileSpan, spanAt } from "./places.js";
import { ApiFunction } from "./schema/api.js";

/** A function, as plain data. */
export type SeenFunction =
  | { readonly kind: "function"; readonly at: FileSpan; readonly isRule: boolean; readonly captured: Captured }
  | { readonly kind: "predeclared"; readonly name: string }
  | {
      readonly kind: "message";
      readonly name: string;
      readonly fields: readonly (readonly [name: string, type: string])[];
    };

/** What the variables that a closure has captured suggest about its `**kwargs`. */
export interface Captured {
  /** The one function among them, to which it most likely passes its keywords. */
  readonly wrapped: SeenFunction | undefined;
  /**
   * If it takes nothing but `**kwargs`: the keys of the dicts among them, in which it most likely looks its keywords up,
   * as in `def set(**kwargs): for k, v in kwargs.items(): variables[k].set(v)`.
   */
  readonly keys: readonly { readonly name: string; readonly at: FileSpan | undefined }[];
}

/** Closures can capture each other in a circle. */
const MAX_WRAPPERS = 4;

/** Undefined if the value is no function. @param depth How many closures are wrapped around it. */
export function seenFunction(value: Value, depth = 0): SeenFunction | undefined {
  const closure = value instanceof OwnRule ? value.implementation : value;
  if (closure.type === "function") {
    const at = spanAt(closure.site, closure.site);
    return { kind: "function", at, isRule: closure !== value, captured: capturedBy(closure, depth) };
  }
  if (value instanceof ApiFunction) return { kind: "predeclared", name: value.name };
  if (!(value instanceof MessageType)) return undefined;
  const typeOf = ({ shape, type, keyType }: Field): string =>
    shape === "list" ? `list of ${type}` : shape === "map" ? `dict of ${keyType} to ${type}` : type;
  return {
    kind: "message",
    name: value.schema.name,
    fields: Array.from(value.schema.fields, ([name, field]) => [name, typeOf(field)]),
  };
}

function capturedBy(closure: Closure, depth: number): Captured {
  const { params = [], kwonly = [], kwargs } = closure.signature;
  const values = kwargs && depth < MAX_WRAPPERS ? closure.contents("without globals") : [];
  const functions = values.flatMap((each) => seenFunction(each, depth + 1) ?? []);
  const dicts = params.length + kwonly.length === 0 ? values.filter((each) => each.type === "dict") : [];
  const keys = dicts.flatMap(({ known }) => Array.from(known.values(), ({ key }) => key));
  return {
    wrapped: functions.length === 1 ? functions[0] : undefined,
    keys: keys.flatMap((key) => {
      const name = textIn(key) ?? "";
      const origin = originOf(key);
      return /^[a-z_]\w*$/i.test(name) ? [{ name, at: origin && spanAt(origin, origin) }] : [];
    }),
  };
}
