// What stands behind a dot.
import { asOfVersion } from "../../analysis/luci/api.js";
import { compareStrings } from "../../base/order.js";
import { didYouMean, nearest } from "../../base/suggest.js";
import { quoted } from "../../base/wording.js";
import { ifDecidable, ProgramError, undecidable } from "../errors.js";
import { textOf } from "../values/make.js";
import { describeValue } from "../values/print.js";
import type { Value } from "../values/value.js";
import { DICT_METHODS, LIST_METHODS, SET_METHODS } from "./container-methods.js";
import { bind, type BuiltinDefinition, type Definitions } from "./define.js";
import { BYTES_METHODS, STRING_METHODS } from "./string-methods.js";

function tableOf<Receiver>(methods: Definitions<Receiver>): ReadonlyMap<string, BuiltinDefinition<Receiver>> {
  return new Map(Object.entries(methods));
}

const [OF_STRING, OF_BYTES, OF_LIST, OF_DICT, OF_SET] = [
  tableOf(STRING_METHODS),
  tableOf(BYTES_METHODS),
  tableOf(LIST_METHODS),
  tableOf(DICT_METHODS),
  tableOf(SET_METHODS),
] as const;

function methodOf<Receiver extends Value>(
  table: ReadonlyMap<string, BuiltinDefinition<Receiver>>,
  receiver: Receiver,
  name: string,
): Value | undefined {
  const definition = table.get(name);
  return definition && bind(name, definition, receiver);
}

/** Undefined if there is certainly no such member. */
export function findMember(object: Value, name: string): Value | undefined {
  switch (object.type) {
    case "struct":
      return object.fields.get(name);
    case "string":
      return methodOf(OF_STRING, object, name);
    case "list":
      return methodOf(OF_LIST, object, name);
    case "dict":
      return methodOf(OF_DICT, object, name);
    case "set":
      return methodOf(OF_SET, object, name);
    case "bytes":
      return methodOf(OF_BYTES, object, name);
    case "builtin":
      return object.members?.fields.get(name);
    case "opaque":
      return object.member(name);
    case "unknown":
      return undecidable();
    default:
      return undefined;
  }
}

export function memberNames(object: Value): string[] {
  if (object.type === "opaque" || object.type === "unknown") return undecidable();
  const tables = { string: OF_STRING, bytes: OF_BYTES, list: OF_LIST, dict: OF_DICT, set: OF_SET };
  const methods = Object.entries(tables).find(([type]) => type === object.type)?.[1];
  const fields =
    object.type === "struct" ? object.fields : object.type === "builtin" ? object.members?.fields : undefined;
  return [...(methods ?? fields ?? new Map<string, never>()).keys()].sort(compareStrings);
}

/** @param culprit The name, if it was given as a value. */
export function missingMember(object: Value, name: string, culprit?: Value): never {
  const names = (ifDecidable(() => memberNames(object)) ?? []).slice(0, 2000).map(textOf);
  const help = didYouMean(nearest(textOf(name), names));
  const apiName =
    object.type === "struct" ? object.apiName : object.type === "builtin" ? object.members?.apiName : undefined;
  if (apiName !== undefined)
    throw new ProgramError(
      asOfVersion(`\`${apiName}\` has no member \`${textOf(name)}\`.${help}`),
      culprit,
      "api-unknown-member",
    );
  const hint =
    object.type === "dict" && object.entries.has(name) ? ` Write \`[${quoted(textOf(name))}]\` for the key.` : help;
  throw new ProgramError(
    `There is no ${object.type === "struct" ? "field" : "field or method"} \`${textOf(name)}\` in ${describeValue(object)}.${hint}`,
    culprit,
  );
}
