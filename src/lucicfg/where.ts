import { matchesWildcards } from "../base/wildcards.js";
import { Message } from "../proto/message.js";
import { type Site } from "../starlark/trace.js";
import { unwrapped } from "../starlark/values/collections.js";
import { textIn, textOf } from "../starlark/values/make.js";
import { type Value } from "../starlark/values/value.js";
import { argumentsOf } from "./declarations.js";
import { type DeclaredNode } from "./graph/node.js";
import { fieldOf, itemsOf } from "./parts.js";
import { ownLiteralOf } from "./places.js";
import { cutTo, isUnknownData, PlainDataMaker, SHOWN_PARTS, starlarkText, type PlainData } from "./plain-data.js";

// Finds declarations by a value that they have.

/** `--where PATH=PATTERN` */
export interface Condition {
  /** An argument, and then keys or fields inside it, joined by dots. */
  readonly path: string;
  readonly pattern: string;
}

export interface Match {
  readonly path: string;
  readonly value: PlainData;
  /** Undefined for a default of lucicfg's own. */
  readonly place: Site | undefined;
}

/** The values of a declaration that meet a condition. A list meets it if one of its elements does. */
export function matchesIn(node: DeclaredNode, { path, pattern }: Condition, maker: PlainDataMaker): Match[] {
  return argumentsOf(node, () => null).flatMap(({ name, written, place }) => {
    const values =
      path === name || path.startsWith(`${name}.`) ? valuesAt(written, path.slice(name.length), new Set()) : [];
    return values.flatMap((value) => {
      const data = cutTo(maker.of(value), SHOWN_PARTS).data;
      const isMatch =
        !isUnknownData(data) && matchesWildcards(pattern, typeof data === "string" ? data : starlarkText(data));
      return isMatch ? [{ path, value: data, place: ownLiteralOf(value) ?? place }] : [];
    });
  });
}

function isDimension(value: Value): boolean {
  return value.type === "struct" && value.maker === "swarming.dimension";
}

/** @param rest Empty, or a dot and a path. A key may have dots of its own. @param open The lists that are being gone through. */
function valuesAt(wrapper: Value, rest: string, open: Set<Value>): Value[] {
  const value = unwrapped(wrapper instanceof Message ? wrapper.fields : wrapper);
  if (value.type === "list" || value.type === "tuple") {
    if (open.has(value)) return [];
    open.add(value);
    return itemsOf(value).flatMap((each) => valuesAt(each, rest, open));
  }
  if (rest === "") return [isDimension(value) ? fieldOf(value, "value") : wrapper];
  const fields =
    value.type === "struct"
      ? [...value.fields].map(([name, each]) => [textOf(name).replace(/^__/, ""), each] as const)
      : [];
  const entries =
    value.type === "dict"
      ? Array.from(value.known.values(), (each) => [textIn(each.key), each.value] as const)
      : fields;
  return entries.flatMap(([key, each]) =>
    `${rest}.`.startsWith(`.${key}.`) ? valuesAt(each, rest.slice(`.${key}`.length), new Set()) : [],
  );
}
