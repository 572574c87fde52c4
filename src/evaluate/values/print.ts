import { isUtf8 } from "node:buffer";
import { utf8Bytes } from "../../base/order.js";
import { quoted, shortened } from "../../base/wording.js";
import { spend, spendOnText } from "../budget.js";
import { undecidable } from "../errors.js";
import { wordsIn } from "./arithmetic.js";
import { sortedFields } from "./compare.js";
import { elementsOf } from "./containers.js";
import { textOf } from "./make.js";
import type { Value } from "./value.js";

/** Deeper than this, printing would need more stack than there may be. */
export const MAX_PRINT_DEPTH = 200;

export function typeNameOf(value: Value): string {
  if (value.type === "builtin") return value.effect === "acts" ? undecidable() : "builtin_function_or_method";
  if (value.type === "opaque") return value.typeName ?? undecidable();
  if (value.type === "struct" && value.apiName === "json") return "module";
  if (value.type === "struct" && value.apiName === "proto") return undecidable();
  return value.type === "view" ? value.name : value.type === "unknown" ? undecidable() : value.type;
}

/** A value as a message names it, such as `the string "ci"` or `a list`. */
export function describeValue(value: Value): string {
  switch (value.type) {
    case "NoneType":
    case "bool":
      return `\`${reprOf(value)}\``;
    case "string":
      return `the string ${quoted(textOf(value.value.slice(0, 400)))}`;
    case "int":
    case "float":
    case "duration":
      return `the ${value.type} ${shortened(reprOf(value), 40)}`;
    case "builtin":
      return `the function \`${value.name}\``;
    case "opaque":
      return value.word === "acl.role" ? "a role" : `the result of \`${value.word.replace("keyset:", "luci.")}\``;
    default:
      return value.type === "bytes" ? "bytes" : `a ${value.type === "view" ? value.name : value.type}`;
  }
}

/** What `str` gives, as bytes. */
export function strOf(value: Value): string {
  return value.type === "string" ? value.value : reprOf(value);
}

/** What `repr` gives, as bytes. */
export function reprOf(value: Value, around: readonly Value[] = []): string {
  if (around.length > MAX_PRINT_DEPTH) return undecidable();
  const text = spell(value, around);
  spendOnText(text.length);
  return text;
}

function spell(value: Value, around: readonly Value[]): string {
  const inner = (each: Value): string => reprOf(each, [...around, value]);
  switch (value.type) {
    case "NoneType":
      return "None";
    case "bool":
      return value.value ? "True" : "False";
    case "int":
      spend(wordsIn(value.value) ** 2 / 8);
      return String(value.value);
    case "float":
      return formatFloat(value.value, "g");
    case "string":
      return quote(value.value);
    case "bytes":
      return `b${quote(value.value)}`;
    case "duration":
      return formatDuration(value.value);
    case "list":
      return around.includes(value) ? "[...]" : `[${value.elements.map(inner).join(", ")}]`;
    case "tuple":
      return `(${value.elements.map(inner).join(", ")}${value.elements.length === 1 ? "," : ""})`;
    case "dict":
      if (around.includes(value)) return "{...}";
      return `{${Array.from(value.entries.values(), (entry) => `${inner(entry.key)}: ${inner(entry.value)}`).join(", ")}}`;
    case "set":
      return `set([${elementsOf(value).map(inner).join(", ")}])`;
    case "range": {
      const { start, stop, step } = value;
      return `range(${step !== 1n ? `${start}, ${stop}, ${step}` : start !== 0n ? `${start}, ${stop}` : stop})`;
    }
    case "struct":
      if (value.apiName !== undefined) return undecidable();
      return `struct(${sortedFields(value)
        .map(([name, field]) => `${name} = ${inner(field)}`)
        .join(", ")})`;
    case "view":
      return `${inner(value.of)}.${value.method}()`;
    case "function":
      return `<function ${utf8Bytes(value.code.name)}>`;
    case "builtin":
      if (value.effect === "acts") return undecidable();
      return value.receiver
        ? `<built-in method ${value.name} of ${typeNameOf(value.receiver)} value>`
        : `<built-in function ${value.name}>`;
    default:
      return undecidable();
  }
}

/** One character of UTF-8, or else one byte. */
export const RUNE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

/** The characters of a string. A byte that is part of none stands alone. */
export function runesOf(value: string): string[] {
  spend(value.length);
  return (value.match(RUNE) ?? []).flatMap((rune) =>
    rune.length === 1 || isUtf8(Buffer.from(rune, "latin1")) ? rune : [...rune],
  );
}

const ESCAPES: Readonly<Record<string, string>> = {
  "\x07": "a",
  "\b": "b",
  "\f": "f",
  "\n": "n",
  "\r": "r",
  "\t": "t",
  "\v": "v",
  '"': '"',
  "\\": "\\",
};

function quote(value: string): string {
  if (/^[ !#-[\]-~]*$/.test(value)) return `"${value}"`;
  const hex = (letter: string, code: number, width: number): string =>
    `\\${letter}${code.toString(16).padStart(width, "0")}`;
  const spelled = runesOf(value).map((rune) => {
    if (ESCAPES[rune]) return `\\${ESCAPES[rune]}`;
    if (rune.length === 1) return /[ -~]/.test(rune) ? rune : hex("x", rune.charCodeAt(0), 2);
    const code = textOf(rune).codePointAt(0) ?? 0;
    return /[\p{C}\p{Z}]/u.test(textOf(rune)) ? (code < 0x10000 ? hex("u", code, 4) : hex("U", code, 8)) : rune;
  });
  return `"${spelled.join("")}"`;
}

/** As Go's `%e`, `%f` and shortest `%g` do, except that `g` always shows that it is a float. */
export function formatFloat(value: number, form: "e" | "f" | "g"): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "+inf" : "-inf";
  const [sign, size] = [value < 0 || Object.is(value, -0) ? "-" : "", Math.abs(value)];
  const twoDigitExponent = (text: string): string => text.replace(/(?<=e[+-])\d$/, "0$&");
  // JavaScript rounds an exact half up, and Go to the even digit.
  const halfToEven = (rounded: string, exact: string): string =>
    exact.replace(/^(\d+\.\d{5}[02468])50*(e.*)?$|^.*$/, "$1$2") || rounded;
  if (form === "e") return sign + twoDigitExponent(halfToEven(size.toExponential(6), size.toExponential(40)));
  if (form === "f")
    return sign + (size >= 1e21 ? `${BigInt(size)}.000000` : halfToEven(size.toFixed(6), size.toFixed(60)));
  if (size !== 0 && (size < 1e-4 || size >= 1e6)) return sign + twoDigitExponent(size.toExponential());
  return sign + (Number.isInteger(size) ? `${size}.0` : String(size));
}

/** As Go prints a duration, such as `1h30m0s`. */
function formatDuration(milliseconds: bigint): string {
  const total = Math.abs(Number(milliseconds));
  if (total > 9e12) return undecidable();
  const [hours, minutes, seconds] = [
    Math.floor(total / 3_600_000),
    Math.floor(total / 60_000) % 60,
    (total % 60_000) / 1000,
  ];
  const text =
    total > 0 && total < 1000
      ? `${total}ms`
      : `${hours ? `${hours}h` : ""}${hours || minutes ? `${minutes}m` : ""}${seconds}s`;
  return milliseconds < 0n ? `-${text}` : text;
}

/** The text of a string as Go reads it: each byte that is part of no character becomes U+FFFD. */
export function wellFormedText(value: string): string {
  return /[^\0-\x7f]/.test(value) ? runesOf(value).map(textOf).join("") : value;
}
