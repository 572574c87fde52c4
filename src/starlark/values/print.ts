import { utf8Bytes } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { notModelled } from "../errors.js";
import { isPrintable } from "./characters.js";
import { typeNameOf } from "./describe.js";
import { formatFloat } from "./float-text.js";
import { sortedFields } from "./hash.js";
import { elementsOf } from "./iterate.js";
import { textOf } from "./make.js";
import { codePointOf, runesOf } from "./runes.js";
import { wordsIn } from "./size.js";
import type { Value } from "./value.js";

/** Deeper than this, printing would need more stack than there may be. */
export const MAX_PRINT_DEPTH = 200;

/** What `str` gives, as bytes. */
export function strOf(value: Value, budget: Budget): string {
  return value.type === "string" ? value.value : reprOf(value, budget);
}

/** What `repr` gives, as bytes. */
export function reprOf(top: Value, budget: Budget): string {
  const around: Value[] = [];
  const print = (value: Value): string => {
    if (value.type === "list" && around.includes(value)) return "[...]";
    if (value.type === "dict" && around.includes(value)) return "{...}";
    if (around.push(value) > MAX_PRINT_DEPTH) throw notModelled("the printing of values that are nested this deeply");
    const text = spell(value, print, budget);
    around.pop();
    budget.spend(3 + text.length / 16);
    return text;
  };
  return print(top);
}

function spell(value: Value, inner: (value: Value) => string, budget: Budget): string {
  switch (value.type) {
    case "NoneType":
      return "None";
    case "bool":
      return value.value ? "True" : "False";
    case "int":
      budget.spend(wordsIn(value.value) ** 2 / 8 + 4 * wordsIn(value.value));
      return String(value.value);
    case "float":
      return formatFloat(value.value, "g");
    case "string":
      return quote(value.value, budget);
    case "bytes":
      return `b${quote(value.value, budget)}`;
    case "list":
      return `[${value.elements.map(inner).join(", ")}]`;
    case "tuple":
      return `(${value.elements.map(inner).join(", ")}${value.elements.length === 1 ? "," : ""})`;
    case "dict":
      return `{${Array.from(value.entries.values(), (entry) => `${inner(entry.key)}: ${inner(entry.value)}`).join(", ")}}`;
    case "set":
      return `set([${elementsOf(value, budget).map(inner).join(", ")}])`;
    case "range": {
      const { start, stop, step } = value;
      return `range(${step !== 1n ? `${start}, ${stop}, ${step}` : start !== 0n ? `${start}, ${stop}` : stop})`;
    }
    case "struct": {
      value.isUsedAsData = true;
      const fields = sortedFields(value).map(([name, field]) => `${name} = ${inner(field)}`);
      return `${value.maker}(${fields.join(", ")})`;
    }
    case "function":
      return `<function ${utf8Bytes(value.name)}>`;
    case "builtin":
      if (value.receiver?.type === "host" || value.effect === "acts")
        throw notModelled(`how \`${value.name}\` is printed`);
      return value.receiver
        ? `<built-in method ${value.name} of ${typeNameOf(value.receiver)} value>`
        : `<built-in function ${value.name}>`;
    case "host":
      if (!value.repr) throw notModelled(`how ${value.description} is printed`);
      return value.repr(inner);
    case "unknown":
      throw value.doubt;
  }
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

function quote(value: string, budget: Budget): string {
  if (/^[ !#-[\]-~]*$/.test(value)) return `"${value}"`;
  budget.spend(3 * value.length);
  const hex = (letter: string, code: number, width: number): string =>
    `\\${letter}${code.toString(16).padStart(width, "0")}`;
  const spelled = runesOf(value, budget).map((rune) => {
    if (ESCAPES[rune]) return `\\${ESCAPES[rune]}`;
    if (rune.length === 1) return /[ -~]/.test(rune) ? rune : hex("x", rune.charCodeAt(0), 2);
    if (isPrintable(textOf(rune))) return rune;
    return codePointOf(rune) < 0x10000 ? hex("u", codePointOf(rune), 4) : hex("U", codePointOf(rune), 8);
  });
  return `"${spelled.join("")}"`;
}
