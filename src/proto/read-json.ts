// Reads messages from JSON, as Go's `protojson` does. The tree of jsonc-parser keeps repeated keys and long numbers.
import type { Node, ParseError } from "jsonc-parser";
import { loadPackage } from "../base/packages.js";
import { repeats } from "../base/repeats.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { quoted } from "../base/wording.js";
import type { Budget } from "../starlark/budget.js";
import { notModelled, ProgramError } from "../starlark/errors.js";
import { requireUtf8 } from "../starlark/values/describe.js";
import { bool, float, int, str, strOfText, textOf } from "../starlark/values/make.js";
import type { Bool, Int, Str, Value } from "../starlark/values/value.js";
import { messageWith, type SetField } from "./contents.js";
import type { Message } from "./message.js";
import type { ReadOptions } from "./read-text.js";
import { fits, isValidUtf8, roundedFor, scalarKindOf } from "./scalars.js";
import { enumOf, messageTypeOf, type Field, type MessageSchema } from "./schema.js";
import { ANY, NULL_VALUE, onlyFieldOf, SPELLINGS, VALUE } from "./well-known.js";

/** @throws ProgramError, Doubt */
export function readJsonFormat(schema: MessageSchema, bytes: Str, options: ReadOptions, budget: Budget): Message {
  budget.spend(100 + 2 * bytes.value.length);
  requireUtf8(bytes, "JSON");
  return new JsonMessageReader(schema, textOf(bytes.value), options).read(isValidUtf8(bytes.value));
}

const NUMBER = /^(-?)(0|[1-9]\d*)(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;
/** The field of a `google.protobuf.Value` for each kind of node. */
const VALUE_FIELDS: Readonly<Record<Node["type"], string>> = {
  null: "null_value",
  boolean: "bool_value",
  number: "number_value",
  string: "string_value",
  object: "struct_value",
  array: "list_value",
  property: "",
};

class JsonMessageReader {
  constructor(
    private readonly top: MessageSchema,
    private readonly text: string,
    private readonly options: ReadOptions,
  ) {}

  read(isText: boolean): Message {
    if (!isText) this.refuse({ offset: this.text.indexOf("\ufffd") }, "the text is not UTF-8");
    if (this.text.startsWith("\ufeff")) this.refuse({ offset: 0 }, "there is a byte order mark");
    const errors: ParseError[] = [];
    const tree = loadPackage("jsonc-parser").parseTree(this.text, errors, { disallowComments: true });
    return !tree || errors[0]
      ? this.refuse(errors[0] ?? { offset: 0 }, "the text stops being JSON")
      : this.message(this.top, tree);
  }

  private message(schema: MessageSchema, node: Node): Message {
    const spelling = SPELLINGS.get(schema.name);
    if (spelling) {
      const parts =
        (node.type === "string" && spelling.read(String(node.value))) ||
        this.refuse(node, `this is no \`${schema.name}\``);
      return messageWith(
        schema,
        [...schema.fields.values()].map((field) => ({ field, values: parts[field.name] ?? [] })),
      );
    }
    const only = schema.name === VALUE ? schema.fields.get(VALUE_FIELDS[node.type]) : onlyFieldOf(schema);
    if (only) return messageWith(schema, [this.field(only, node)]);
    const members = this.members(node, `a \`${schema.name}\``);
    if (schema.name === ANY && members.length > 0) throw notModelled("`Any` in JSON");
    const seen = new Set<Field>();
    const set: SetField[] = [];
    for (const [name, value] of members) {
      const field = [...schema.fields.values()].find(({ jsonName }) => jsonName === name) ?? schema.fields.get(name);
      if (!field) {
        this.skipUnknown(schema, name, value);
        continue;
      }
      if (seen.has(field)) this.refuse(value, `\`${name}\` is set twice`);
      seen.add(field);
      const takesNull = field.shape === "single" && (field.type === VALUE || field.type === NULL_VALUE);
      if (value.type === "null" && !takesNull) continue;
      const rival = set.find((other) => field.oneof?.includes(other.field.name));
      if (rival) this.refuse(value, `\`${name}\` and \`${rival.field.name}\` cannot both be set`);
      set.push(this.field(field, value));
    }
    return messageWith(schema, set);
  }

  private skipUnknown({ name: type, fields, types }: MessageSchema, name: string, node: Node): void {
    if (name.startsWith("[")) throw notModelled("extensions in JSON");
    if (!this.options.dropsUnknown)
      this.refuse(
        node,
        `\`${type}\` has no field \`${name}\``,
        didYouMean(nearest(name, fields.keys())),
        types.mayGrow,
      );
  }

  private members(node: Node, wanted: string): [string, Node][] {
    if (node.type !== "object") this.refuse(node, `${wanted} must be an object`);
    return (node.children ?? []).flatMap(({ children: [key, value] = [] }) =>
      key && value ? [[this.stringIn(key), value]] : [],
    );
  }

  private field(field: Field, node: Node): SetField {
    if (field.shape === "single") return { field, values: this.item(field, node) };
    if (field.shape === "list") {
      if (node.type !== "array") this.refuse(node, `\`${field.name}\` must be a list`);
      return { field, values: (node.children ?? []).flatMap((each) => this.item(field, each)) };
    }
    const entries = this.members(node, `\`${field.name}\``).flatMap(([name, each]) => {
      const key = keyOf(field, name) ?? this.refuse(each, `${quoted(name)} cannot be a key of \`${field.name}\``);
      return this.item(field, each).map((value) => ({ key, value, at: each }));
    });
    const [twice] = repeats(entries, ({ key }) => String(key.value));
    if (twice) this.refuse(twice.item.at, `\`${field.name}\` has a key twice`);
    return { field, keys: entries.map(({ key }) => key), values: entries.map(({ value }) => value) };
  }

  /** None, if it is an unknown name of an enum and those are dropped. */
  private item(field: Field, node: Node): Value[] {
    const schema = messageTypeOf(field);
    if (schema) return [this.message(schema, node)];
    const written =
      node.type === "string" ? this.stringIn(node) : this.text.slice(node.offset, node.offset + node.length);
    const value = scalarOf(field, node.type, written);
    if (!value && enumOf(field) && node.type === "string" && this.options.dropsUnknown) return [];
    return [value ?? this.refuse(node, `\`${field.name}\` cannot be ${quoted(written)}`)];
  }

  private stringIn(node: Node): string {
    const text = String(node.value);
    return text.isWellFormed() ? text : this.refuse(node, "a string has half of a surrogate pair");
  }

  private refuse({ offset }: Pick<Node, "offset">, cause: string, help = "", mayBeNew = false): never {
    const line = this.text.slice(0, offset).split("\n").length;
    const message = `This is no \`${this.top.name}\` in JSON: at line ${line}, ${cause}.${help}`;
    throw new ProgramError(message, { culprit: this.options.culprit, mayBeNew });
  }
}

function keyOf({ key = "" }: Field, name: string): Str | Bool | Int | undefined {
  const kind = scalarKindOf(key);
  if (kind === "string") return strOfText(name);
  if (kind === "bool") return name === "true" || name === "false" ? bool(name === "true") : undefined;
  const isNumber = (kind.startsWith("u") ? /^\d+$/ : /^[+-]?\d+$/).test(name);
  return isNumber && fits(kind, BigInt(name)) ? int(BigInt(name)) : undefined;
}

/** Undefined if the field cannot have that value. A number may be written as a string. */
function scalarOf(field: Field, type: Node["type"], written: string): Value | undefined {
  const kind = scalarKindOf(field.type);
  const names = enumOf(field);
  if (type === "null") return field.type === NULL_VALUE ? int(0) : undefined;
  if (kind === "bool") return type === "boolean" ? bool(written === "true") : undefined;
  if (field.type === "bytes") return type === "string" ? bytesIn(written) : undefined;
  if (kind === "string") return type === "string" ? strOfText(written) : undefined;
  if (names && type === "string") return names.filter(([name]) => name === written).map(([, number]) => int(number))[0];
  if (kind === "float") {
    const number = roundedFor(field.type, Number(written));
    return (NUMBER.test(written) && Number.isFinite(number)) || /^(?:NaN|-?Infinity)$/.test(written)
      ? float(number)
      : undefined;
  }
  const number = wholeNumberIn(written);
  return number !== undefined && fits(kind, number) ? int(number) : undefined;
}

/** `1.5e1` is a whole number too. */
function wholeNumberIn(written: string): bigint | undefined {
  const [, sign, whole, fraction = "", exponent = "0"] = NUMBER.exec(written) ?? [];
  const shift = Number(exponent) - fraction.length;
  if (whole === undefined || Math.abs(shift) > 1000) return undefined;
  const [digits, scale] = [BigInt(sign + whole + fraction), 10n ** BigInt(Math.abs(shift))];
  if (shift >= 0) return digits * scale;
  return digits % scale === 0n ? digits / scale : undefined;
}

/** Either alphabet of base64, with all of its padding or none. */
function bytesIn(written: string): Value | undefined {
  const digits = written.length % 4 === 0 ? written.replace(/==?$/, "") : written;
  const isValid = /^(?:[A-Za-z\d+/]*|[\w-]*)$/.test(digits) && digits.length % 4 !== 1;
  return isValid ? str(Buffer.from(digits, "base64").toString("latin1")) : undefined;
}
