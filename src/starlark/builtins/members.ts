// Looks up fields and methods.
import { compareStrings } from "../../base/order.js";
import { nearest } from "../../base/suggest.js";
import { quoted } from "../../base/wording.js";
import { type Hint, ifKnown, ProgramError, suggesting } from "../errors.js";
import type { Thread } from "../interpreter/thread.js";
import { describeType } from "../values/describe.js";
import { allFieldsOf, textOf } from "../values/make.js";
import type { Value } from "../values/value.js";
import type { Definition } from "./define.js";
import { BYTES_METHODS } from "./letter-methods.js";
import { LIST_METHODS } from "./list-methods.js";
import { STRING_METHODS } from "./string-methods.js";
import { DICT_METHODS, SET_METHODS } from "./table-methods.js";

/** The methods of each type that has any. */
export const METHODS_BY_TYPE: ReadonlyMap<
  string,
  Readonly<Record<string, Omit<Definition, "run" | "mayRun">>>
> = new Map(
  Object.entries({
    string: STRING_METHODS.definitions,
    bytes: BYTES_METHODS.definitions,
    list: LIST_METHODS.definitions,
    dict: DICT_METHODS.definitions,
    set: SET_METHODS.definitions,
  }),
);

/** Undefined if there is certainly no such member. */
export function findMember(object: Value, name: string, thread: Thread): Value | undefined {
  switch (object.type) {
    case "struct":
      return object.fields.get(name);
    case "string":
      return STRING_METHODS.of(object, name);
    case "list":
      return LIST_METHODS.of(object, name);
    case "dict":
      return DICT_METHODS.of(object, name);
    case "set":
      return SET_METHODS.of(object, name);
    case "bytes":
      return BYTES_METHODS.of(object, name);
    case "host":
      return object.member?.(name, thread);
    case "unknown":
      throw object.doubt;
    default:
      return undefined;
  }
}

/** Sorted. */
export function memberNames(object: Value): string[] {
  if (object.type === "unknown") throw object.doubt;
  if (object.type === "host") return (object.memberNames?.() ?? []).toSorted(compareStrings);
  const names =
    object.type === "struct" ? [...allFieldsOf(object).keys()] : Object.keys(METHODS_BY_TYPE.get(object.type) ?? {});
  return names.sort(compareStrings);
}

/** @param culprit The value to blame, if it is not the expression itself. */
export function missingMember(object: Value, bytes: string, culprit?: Value): ProgramError {
  const name = textOf(bytes);
  const hint: Hint =
    object.type === "dict" && object.known.has(bytes)
      ? () => ` Write \`[${quoted(name)}]\` for the key.`
      : suggesting(name, () => ifKnown(() => memberNames(object))?.map(textOf) ?? []);
  const { message, ...details } = (object.type === "host" && object.lacksMember?.(name)) || {
    message: `There is no ${object.type === "struct" ? "field" : "field or method"} \`${name}\` in ${describeType(object)}.`,
  };
  // If a plain value has no member anything like the name, the value is more likely wrong than the name.
  const isSuspect = object.type !== "struct" && object.type !== "host" && !nearest(name, memberNames(object));
  return new ProgramError(message, { ...details, culprit, misused: isSuspect ? object : undefined, hint });
}
