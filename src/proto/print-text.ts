// The text format, laid out as lucicfg does. All texts here hold one byte in each character.
import { catching } from "../base/catching.js";
import { Budget } from "../starlark/budget.js";
import { indentJson } from "../starlark/builtins/json-decode.js";
import { Doubt, notModelled, ProgramError } from "../starlark/errors.js";
import { isPrintable } from "../starlark/values/characters.js";
import { isTrue } from "../starlark/values/compare.js";
import { wrongType } from "../starlark/values/describe.js";
import { sortedFields } from "../starlark/values/hash.js";
import { textOf } from "../starlark/values/make.js";
import { runesOf } from "../starlark/values/runes.js";
import { sizeOf } from "../starlark/values/size.js";
import type { Str, Struct, Value } from "../starlark/values/value.js";
import { requireText, setFieldsOf } from "./contents.js";
import { Message } from "./message.js";
import { isValidUtf8, shortestFor } from "./scalars.js";
import { enumOf, keyFieldOf, type Field } from "./schema.js";

/** @throws ProgramError, Doubt */
export function textFormatOf(message: Message, budget: Budget): string {
  return fieldsText(message, "", budget);
}

function fieldsText(message: Message, indent: string, budget: Budget): string {
  const texts: string[] = [];
  for (const { field, values, keys } of setFieldsOf(message, budget)) {
    if (field.group) throw notModelled("groups in the text format");
    values.forEach((value, index) => {
      const key = keys?.[index];
      texts.push(
        key ? entryText(field, key, value, indent, budget) : fieldText(field.name, field, value, indent, budget),
      );
    });
  }
  const text = texts.join("");
  budget.spend(text.length / 64);
  return text;
}

function entryText(field: Field, key: Value, value: Value, indent: string, budget: Budget): string {
  if (field.json) throw notModelled("a map that is marked as JSON");
  const inner = `${indent}  `;
  const pair =
    fieldText("key", keyFieldOf(field), key, inner, budget) + fieldText("value", field, value, inner, budget);
  return `${indent}${field.name} {\n${pair}${indent}}\n`;
}

function fieldText(name: string, field: Field, value: Value, indent: string, budget: Budget): string {
  budget.spendOnText(indent.length + (value.type === "string" ? value.value.length : 0));
  if (value instanceof Message) {
    if (field.json) throw notModelled("a message that is marked as JSON");
    const inner = fieldsText(value, `${indent}  `, budget);
    return inner === "" ? `${indent}${name} {}\n` : `${indent}${name} {\n${inner}${indent}}\n`;
  }
  if (value.type === "string" && field.type === "string" && field.owner.file.syntax === "proto3")
    requireText(field, value);
  const lines = field.json && value.type === "string" ? jsonLinesOf(field, value, budget) : [scalarText(field, value)];
  if (lines.length === 1) return `${indent}${name}: ${lines[0]}\n`;
  return `${indent}${name}:\n${indent}  ${lines.join(`\n${indent}  `)}\n`;
}

export function scalarText(field: Field, value: Value): string {
  if (value.type === "string") return quotedText(value.value);
  if (value.type === "float") return floatText(shortestFor(field.type, value.value));
  if (value.type === "int")
    return enumOf(field)?.find(([, number]) => number === Number(value.value))?.[0] ?? String(value.value);
  return String(isTrue(value));
}

/** As Go's `%g` gives it, apart from the spelling of what is not finite. */
export function floatText(number: number): string {
  if (Number.isNaN(number)) return "nan";
  if (!Number.isFinite(number)) return number > 0 ? "inf" : "-inf";
  if (Object.is(number, -0)) return "-0";
  const size = Math.abs(number);
  return size === 0 || (size >= 1e-4 && size < 1e6)
    ? String(number)
    : number.toExponential().replace(/(?<=e[+-])(?=\d$)/, "0");
}

const ESCAPES: ReadonlyMap<string, string> = new Map(
  [..."\x07\b\f\n\r\t\v"].map((each, index) => [each, `\\${"abfnrtv"[index]}`]),
);

function hex(code: number, prefix: string, digits: number): string {
  return prefix + code.toString(16).padStart(digits, "0");
}

/** Goes through the characters of a text, and through those of its bytes that are no UTF-8. */
function escaped(bytes: string, mayNeedIt: RegExp, escape: (character: string) => string | undefined): string {
  if (bytes.search(mayNeedIt) < 0) return bytes;
  return bytes.replace(mayNeedIt, (part) => {
    const runes = part < "\x80" ? [part] : runesOf(part, new Budget(0));
    const spell = (rune: string): string =>
      rune.length === 1 && rune >= "\x80" ? hex(rune.charCodeAt(0), "\\x", 2) : (escape(textOf(rune)) ?? rune);
    return runes.map(spell).join("");
  });
}

function quotedText(bytes: string): string {
  const inner = escaped(bytes, /["\\\0-\x1f\x7f]|[\x80-\xff]+/g, (character) => {
    const code = character.codePointAt(0) ?? 0;
    if (character === '"' || character === "\\") return `\\${character}`;
    if ("\n\r\t".includes(character)) return ESCAPES.get(character);
    if (code < 0x80) return hex(code, "\\x", 2);
    return code < 0xa0 ? hex(code, "\\u", 4) : undefined;
  });
  return `"${inner}"`;
}

/** As Go's `strconv.Quote` gives it, but with either kind of quote. */
export function goQuoted(bytes: string, quote: "'" | '"'): string {
  const inner = escaped(
    bytes,
    quote === "'" ? /['\\\0-\x1f\x7f]|[\x80-\xff]+/g : /["\\\0-\x1f\x7f]|[\x80-\xff]+/g,
    (character) => {
      const code = character.codePointAt(0) ?? 0;
      if (character === quote || character === "\\") return `\\${character}`;
      if (code < 0x80) return ESCAPES.get(character) ?? hex(code, "\\x", 2);
      if (isPrintable(character)) return undefined;
      return code > 0xffff ? hex(code, "\\U", 8) : hex(code, "\\u", 4);
    },
  );
  return quote + inner + quote;
}

/** The JSON is indented anew, and never encoded anew. */
function jsonLinesOf({ name, owner }: Field, text: Str, budget: Budget): string[] {
  const subject = `The field \`${name}\` of \`${owner.name}\``;
  if (!isValidUtf8(text.value)) throw notModelled("JSON in a field that is not UTF-8");
  if (/\xc2[\x80-\x9f]/.test(text.value))
    throw new Doubt(
      `${subject} holds a control character from U+0080 to U+009F, which lucicfg turns into digits.`,
      "Remove it.",
    );
  const indented = catching(ProgramError, () => indentJson(text, "", "  ", budget));
  if (indented instanceof ProgramError)
    throw new ProgramError(`${subject} must hold JSON. ${indented.message}`, { culprit: text });
  return indented.split("\n").map((line) => goQuoted(line, "'"));
}

/** What `proto.struct_to_textpb` gives. @throws ProgramError, Doubt */
export function structText(struct: Struct, budget: Budget, depth = 0): string {
  const indent = "  ".repeat(depth);
  const lineOf = (name: string, value: Value): string => {
    budget.spend(10 + sizeOf(value));
    if (depth > 16) throw new ProgramError("This struct is nested too deeply for the text format.");
    if (value.type === "struct") return `${indent}${name}: <\n${structText(value, budget, depth + 1)}${indent}>\n`;
    if (value.type === "list" || value.type === "tuple")
      return value.elements.map((each) => lineOf(name, each)).join("");
    if (value.type === "bool" || value.type === "int") return `${indent}${name}: ${value.value}\n`;
    if (value.type === "string") return `${indent}${name}: ${goQuoted(value.value, '"')}\n`;
    if (value.type !== "float")
      throw wrongType(value, `The field \`${textOf(name)}\``, "a struct, list, string, number or bool");
    if (!Number.isFinite(value.value)) throw notModelled("a float that is not finite in `proto.struct_to_textpb`");
    return `${indent}${name}: ${floatText(value.value)}\n`;
  };
  return sortedFields(struct)
    .map(([name, value]) => lineOf(name, value))
    .join("");
}
