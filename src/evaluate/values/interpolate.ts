// Filling a string, with `%` and with `.format`.
import { utf8Bytes } from "../../base/order.js";
import { count, quoted, shortened } from "../../base/wording.js";
import { spendOnText } from "../budget.js";
import { asInt, ProgramError, undecidable, wrongType } from "../errors.js";
import { truncate } from "./arithmetic.js";
import { missingKey } from "./indexing.js";
import { int, str, textOf } from "./make.js";
import { formatFloat, reprOf, runesOf, strOf } from "./print.js";
import type { CallArguments, StrValue, Value } from "./value.js";

function mismatch(template: StrValue, message: string): ProgramError {
  return new ProgramError(message, template, "format-mismatch");
}

interface Template {
  /** Each `%` form, with the plain text before it. */
  readonly forms: readonly {
    before: string;
    form: string;
    key: string | undefined;
    conversion: string;
    isValid: boolean;
  }[];
  readonly tail: string;
}

const templates = new WeakMap<StrValue, Template>();

/** A literal is one value however often it is run, so it is taken apart once. */
function partsOf(template: StrValue): Template {
  const known = templates.get(template);
  if (known) return known;
  let end = 0;
  const forms = Array.from(
    template.value.matchAll(/%(?:\(([^)]*)\))?([^]?)/g),
    ({ 0: form, 1: key, 2: conversion = "", index }) => {
      const before = template.value.slice(end, index);
      end = index + form.length;
      return { before, form, key, conversion, isValid: /^[srdioxXefgEFGc%]$/.test(conversion) };
    },
  );
  const parts = { forms, tail: template.value.slice(end) };
  if (template.origin) templates.set(template, parts);
  return parts;
}

export function interpolate(template: StrValue, operand: Value): StrValue {
  if (operand.type === "unknown") return undecidable();
  const values = operand.type === "tuple" ? operand.elements : [operand];
  let used = 0;
  const next = (key: string | undefined): Value => {
    used++;
    if (key === undefined) return values[used - 1] ?? tooFew();
    if (operand.type !== "dict") throw mismatch(template, `\`%(${textOf(key)})\` needs a dict on the right of \`%\`.`);
    return operand.entries.get(key)?.value ?? missingKey(operand, { ...template, value: key });
  };
  const tooFew = (): never => {
    throw mismatch(
      template,
      `The string ${quoted(textOf(template.value))} takes more values than the ${values.length} that it gets.`,
    );
  };
  const { forms, tail } = partsOf(template);
  let text = "";
  for (const { before, form, key, conversion, isValid } of forms) {
    if (!isValid)
      throw mismatch(
        template,
        `\`${textOf(form)}\` is no conversion; Starlark has no flags, widths or precisions. Use \`%s\`, \`%d\` or \`%%\`.`,
      );
    const piece = form === "%%" ? "%" : convert(conversion, next(key));
    spendOnText(before.length + piece.length);
    text += before + piece;
  }
  if (used < values.length && operand.type !== "dict")
    throw mismatch(
      template,
      `The string ${quoted(textOf(template.value))} takes ${count(used, "value")} but gets ${values.length}.`,
    );
  return str(text + tail);
}

function convert(conversion: string, value: Value): string {
  if (conversion === "s") return strOf(value);
  if (conversion === "r" || conversion === "%") return conversion === "r" ? reprOf(value) : "%";
  if (conversion === "c") {
    if (value.type === "int") return characterOf(value);
    if (value.type === "string" && runesOf(value.value).length === 1) return value.value;
    throw wrongType(value, "The value for `%c`", "one character or its number");
  }
  if (value.type !== "int" && value.type !== "float")
    throw wrongType(value, `The value for \`%${conversion}\``, "a number");
  const form = conversion.toLowerCase();
  const isFloat = form === "e" || form === "f" || form === "g";
  if (conversion === "F") return undecidable();
  const whole = (): bigint => (value.type === "int" ? value.value : truncate(value.value));
  const text = isFloat
    ? formatFloat(Number(value.value), form)
    : form === "d" || form === "i"
      ? reprOf(int(whole()))
      : whole().toString(form === "o" ? 8 : 16);
  return form === conversion || /inf|nan/.test(text) ? text : text.toUpperCase();
}

/** The UTF-8 of a code point. Half of a surrogate pair becomes U+FFFD, as in Go. */
export function characterOf(value: Value): string {
  const code = asInt(value, "A code point");
  if (code < 0n || code > 0x10ffffn)
    throw new ProgramError(`${shortened(String(code), 40)} is no code point of Unicode.`, value);
  return utf8Bytes(String.fromCodePoint(Number(code)));
}

export function formatFields(template: StrValue, { positional, keywords }: CallArguments): StrValue {
  const styles = new Set<boolean>();
  let next = 0;
  const text = template.value.replace(/\{\{|\}\}|\{([^}]*)\}|[{}]/g, (form, field: string | undefined) => {
    if (form.length === 1)
      throw mismatch(template, `A \`${form}\` has no partner. Write \`${form}${form}\` for the brace itself.`);
    if (field === undefined) return form.charAt(0);
    const [, name = "", conversion = "s", specification] =
      /^([^!]*)!([^:]*)(?::([^]*))?$/.exec(field) ?? /^([^:]*)(){0}(?::([^]*))?$/.exec(field) ?? [];
    if (specification || (conversion !== "s" && conversion !== "r"))
      throw mismatch(
        template,
        `\`${textOf(form)}\` is not supported: a field can only have \`!s\` or \`!r\` after its name.`,
      );
    const index = name === "" ? next++ : /^\d+$/.test(name) ? Number(name) : undefined;
    if (index !== undefined && styles.add(name === "").size > 1)
      throw mismatch(template, "The string mixes `{}` with numbered fields. Use one kind.");
    const value = index === undefined ? keywords.find(({ key }) => key.value === name)?.value : positional[index];
    if (!value)
      throw mismatch(template, `There is no argument for \`${textOf(form)}\` in ${quoted(textOf(template.value))}.`);
    const piece = conversion === "s" ? strOf(value) : reprOf(value);
    spendOnText(piece.length);
    return piece;
  });
  return str(text);
}
