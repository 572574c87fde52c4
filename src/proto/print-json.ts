// Messages as JSON, as Go's `protojson` writes them.
import { utf8Bytes } from "../base/order.js";
import type { Budget } from "../starlark/budget.js";
import { indentJson } from "../starlark/builtins/json-decode.js";
import { notModelled, ProgramError } from "../starlark/errors.js";
import { str } from "../starlark/values/make.js";
import { sizeOf } from "../starlark/values/size.js";
import type { Str, Value } from "../starlark/values/value.js";
import { requireText, setFieldsOf, type SetField } from "./contents.js";
import { Message, scalarDefaultOf } from "./message.js";
import { scalarText } from "./print-text.js";
import { isScalarType, shortestFor } from "./scalars.js";
import { keyFieldOf, type Field } from "./schema.js";
import { ANY, NULL_VALUE, onlyFieldOf, SPELLINGS, VALUE } from "./well-known.js";

/** As bytes, and indented with tabs. @throws ProgramError, Doubt */
export function jsonOf(message: Message, usesProtoNames: boolean, budget: Budget): string {
  const ofField = ({ field, values, keys }: SetField): string => {
    const items = values.map((value) =>
      value instanceof Message ? ofMessage(value) : scalarJson(field, value, budget),
    );
    if (field.shape === "single") return items.join();
    return keys
      ? `{${keys.map((key, index) => `${keyJson(field, key)}:${items[index]}`).join()}}`
      : `[${items.join()}]`;
  };
  const ofMessage = (inner: Message): string => {
    const { schema } = inner;
    const set = setFieldsOf(inner, budget);
    const [first] = set;
    const refuse = (problem: string): never => {
      throw new ProgramError(`JSON cannot hold this \`${schema.name}\`: ${problem}.`);
    };
    const spelling = SPELLINGS.get(schema.name);
    if (spelling)
      return JSON.stringify(
        spelling.print(Object.fromEntries(set.map(({ field, values }) => [field.name, values]))) ??
          refuse("it is out of range"),
      );
    const only = onlyFieldOf(schema);
    if (only) return ofField(first ?? emptyOf(only));
    if (schema.name === ANY && first) throw notModelled("`Any` in JSON");
    if (schema.name === VALUE) {
      if (first?.values.some((each) => each.type === "float" && !Number.isFinite(each.value)))
        refuse("its number is not finite");
      return first ? ofField(first) : refuse("none of its fields is set");
    }
    if (usesProtoNames && set.some(({ field }) => field.group)) throw notModelled("groups in JSON");
    const members = set.map(
      (each) => `${utf8Bytes(JSON.stringify(usesProtoNames ? each.field.name : each.field.jsonName))}:${ofField(each)}`,
    );
    return `{${members.join()}}`;
  };
  return indentJson(str(ofMessage(message)), "", "\t", budget);
}

function emptyOf(field: Field): SetField {
  if (field.shape === "single") return { field, values: [scalarDefaultOf(field)] };
  return { field, values: [], ...(field.shape === "map" && { keys: [] }) };
}

function keyJson(field: Field, key: Value): string {
  return key.type === "string" ? stringJson(field, key) : `"${scalarText(keyFieldOf(field), key)}"`;
}

/** JavaScript escapes just what Go does, and leaves the bytes above ASCII alone. */
function stringJson(field: Field, text: Str): string {
  requireText(field, text);
  return JSON.stringify(text.value);
}

function scalarJson(field: Field, value: Value, budget: Budget): string {
  budget.spend(sizeOf(value));
  if (value.type === "string")
    return field.type === "bytes"
      ? `"${Buffer.from(value.value, "latin1").toString("base64")}"`
      : stringJson(field, value);
  if (value.type === "float") {
    const number = shortestFor(field.type, value.value);
    if (Object.is(number, -0)) return "-0";
    return Number.isFinite(number) ? String(number) : `"${number}"`;
  }
  if (field.type === NULL_VALUE) return "null";
  const text = scalarText(field, value);
  const isName = value.type === "int" && /^[A-Za-z_]/.test(text);
  return isName || (isScalarType(field.type) && field.type.endsWith("64")) ? `"${text}"` : text;
}
