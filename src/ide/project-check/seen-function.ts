// What an editor is told of a function that evaluation has seen.
import type { Captured, SeenFunction } from "../../analysis/seen-function.js";
import { OwnRule } from "../../lucicfg/lib/own-rule.js";
import { spanAt } from "../../lucicfg/places.js";
import { ApiFunction } from "../../lucicfg/schema/api.js";
import { MessageType } from "../../proto/modules.js";
import type { Field } from "../../proto/schema.js";
import { originOf, textIn } from "../../starlark/values/make.js";
import type { Closure, Value } from "../../starlark/values/value.js";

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
  const typeOf = ({ shape, type, key }: Field): string =>
    ({ single: type, list: `list of ${type}`, map: `dict of ${key} to ${type}` })[shape];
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
