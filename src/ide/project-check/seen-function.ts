// What an editor is told of a function that evaluation has seen.
import type { Captured, SeenFunction } from "../../analysis/seen-function.js";
import { memoize } from "../../base/memo.js";
import { OwnRule } from "../../lucicfg/lib/own-rule.js";
import { spanAt } from "../../lucicfg/places.js";
import { ApiFunction } from "../../lucicfg/schema/api.js";
import { MessageType } from "../../proto/modules.js";
import type { Field } from "../../proto/schema.js";
import type { Site } from "../../starlark/trace.js";
import { originOf, textIn } from "../../starlark/values/make.js";
import { isScalar } from "../../starlark/values/reach.js";
import type { Closure, Entry, Value } from "../../starlark/values/value.js";

/** Closures can capture each other in a circle. */
const MAX_WRAPPERS = 4;

export class SeenFunctions {
  /** For each value in a dict that a closure has captured, where its key is written. */
  private readonly keyPlaces = new Map<Value, Site>();

  /** @param values Among them are the closures from which others may have copied a dict, and so lost its literals. */
  constructor(values: readonly Value[]) {
    for (const { key, value } of values.flatMap((each) => (each.type === "function" ? capturedEntries(each) : []))) {
      const origin = originOf(key);
      if (origin && !isScalar(value)) this.keyPlaces.set(value, origin);
    }
  }

  /** Undefined if the value is no function. */
  readonly of = memoize((value: Value) => this.at(value, 0));

  /** @param depth How many closures are wrapped around it. */
  private at(value: Value, depth: number): SeenFunction | undefined {
    const closure = value instanceof OwnRule ? value.implementation : value;
    if (closure.type === "function") {
      const at = spanAt(closure.site, closure.site);
      return { kind: "function", at, isRule: closure !== value, captured: this.capturedBy(closure, depth) };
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

  private capturedBy(closure: Closure, depth: number): Captured {
    const values = closure.signature.kwargs && depth < MAX_WRAPPERS ? closure.contents("without globals") : [];
    const functions = values.flatMap((each) => this.at(each, depth + 1) ?? []);
    return {
      wrapped: functions.length === 1 ? functions[0] : undefined,
      keys: capturedEntries(closure).flatMap(({ key, value }) => {
        const name = textIn(key) ?? "";
        const origin = originOf(key) ?? this.keyPlaces.get(value);
        return /^[a-z_]\w*$/i.test(name) ? [{ name, at: origin && spanAt(origin, origin) }] : [];
      }),
    };
  }
}

/** The entries of the dicts that a closure has captured, if it takes nothing but `**kwargs`. */
function capturedEntries(closure: Closure): Entry[] {
  const { params = [], kwonly = [], kwargs } = closure.signature;
  const values = kwargs && params.length + kwonly.length === 0 ? closure.contents("without globals") : [];
  return values.flatMap((each) => (each.type === "dict" ? [...each.known.values()] : []));
}
