import { catching } from "../../base/catching.js";
import { compareStrings, utf8Bytes } from "../../base/order.js";
import { spend, spendOnText } from "../budget.js";
import { asString, ProgramError, undecidable } from "../errors.js";
import { elementsOf, isIterable, putEntry } from "../values/containers.js";
import { bool, dict, float, int, list, NONE_VALUE, str, textOf, UNKNOWN } from "../values/make.js";
import { describeValue, MAX_PRINT_DEPTH, reprOf, runesOf } from "../values/print.js";
import type { DictValue, ListValue, Value } from "../values/value.js";
import { parseFloatValue, parseIntValue } from "./numbers.js";

/** `json.encode`, or lucicfg's older `to_json`, which refuses structs and writes as Go's own encoder does. */
export function encodeJson(top: Value, dialect: "json.encode" | "to_json"): string {
  const around: Value[] = [];
  const object = (pairs: [string, Value][]): string =>
    `{${pairs
      .sort(([a], [b]) => compareStrings(a, b))
      .map(([key, each]) => `${encodeString(key, dialect)}:${encode(each)}`)
      .join(",")}}`;
  const spell = (value: Value): string => {
    if (value.type === "NoneType" || value.type === "bool") return String(value.value);
    if (value.type === "string") return encodeString(value.value, dialect);
    if (value.type === "int" && (dialect === "json.encode" || value.value === BigInt.asIntN(64, value.value)))
      return reprOf(value);
    if (value.type === "float" && Number.isFinite(value.value))
      return dialect === "to_json" ? JSON.stringify(value.value) : reprOf(value);
    if (value.type === "dict")
      return object(
        Array.from(value.entries.values(), (entry) => [asString(entry.key, "In JSON, the key of a dict"), entry.value]),
      );
    if (value.type === "struct" && dialect === "json.encode") return object([...value.fields]);
    if (isIterable(value)) return `[${elementsOf(value).map(encode).join(",")}]`;
    if (value.type === "unknown" || (value.type === "opaque" && dialect === "json.encode")) return undecidable();
    throw new ProgramError(`JSON cannot hold ${describeValue(value)}.`, value);
  };
  const encode = (value: Value): string => {
    if (around.includes(value)) throw new ProgramError("JSON cannot hold a value that holds itself.");
    if (around.push(value) > MAX_PRINT_DEPTH) return undecidable();
    const text = spell(value);
    around.pop();
    spendOnText(text.length);
    return text;
  };
  return encode(top);
}

/** Go's encoder also escapes what is special in HTML. `json.encode` uses it only for strings that are not plain ASCII. */
function encodeString(value: string, dialect: "json.encode" | "to_json"): string {
  if (dialect === "json.encode" && /^[ -~]*$/.test(value)) return JSON.stringify(value);
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const spell = (rune: string): string =>
    rune.length === 1 && rune >= "\x80"
      ? "\\ufffd"
      : JSON.stringify(textOf(rune))
          .slice(1, -1)
          .replace(/[<>&\u2028\u2029]/, escaped);
  return utf8Bytes(`"${runesOf(value).map(spell).join("")}"`);
}

const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[^\s"[\]{},:]+|[[\]{},:]/g;

/** The tokens of valid JSON. JavaScript's reader would lose large ints, the order of keys, and `1.0`. */
function tokensOf(text: Value | undefined, name: string): string[] {
  const source = textOf(asString(text, `The argument of \`${name}\``));
  spend(source.length);
  const error = catching(SyntaxError, (): unknown => JSON.parse(source));
  // starlark-go's own reader lets some of these through.
  if (error instanceof SyntaxError && /\d\.(?!\d)|"[^"\n]*[\t\n]/.test(source.slice(0, 100_000)) && !/\n/.test(source))
    return undecidable();
  if (error instanceof SyntaxError) throw new ProgramError(`\`${name}\` gets text that is not valid JSON.`, text);
  return source.match(TOKEN) ?? [];
}

const parseString: (json: string) => string = JSON.parse;

export function decodeJson(text: Value | undefined): Value {
  const result = list([]);
  const open: { container: ListValue | DictValue; key?: Value | undefined }[] = [{ container: result }];
  for (const token of tokensOf(text, "json.decode")) {
    const top = open.at(-1);
    if (token === "]" || token === "}") open.pop();
    if (!top || "]},:".includes(token)) continue;
    const value = token === "[" ? list([]) : token === "{" ? dict() : scalarOf(token);
    if (top.container.type === "list") top.container.elements.push(value);
    else if (top.key) putEntry(top.container, top.key, value);
    top.key = top.key ? undefined : value;
    if (value.type === "list" || value.type === "dict") open.push({ container: value });
  }
  return result.elements[0] ?? UNKNOWN;
}

function scalarOf(token: string): Value {
  if (token.startsWith('"')) return str(utf8Bytes(parseString(token)));
  if (token === "null") return NONE_VALUE;
  if (token === "true" || token === "false") return bool(token === "true");
  return /[.eE]/.test(token) ? float(parseFloatValue(str(token))) : int(parseIntValue([str(token)]));
}

export function indentJson(text: Value | undefined, prefix: string, indent: string): string {
  const tokens = tokensOf(text, "json.indent").map(utf8Bytes);
  let depth = 0;
  const lineBreak = (step: number): string => {
    depth += step;
    spendOnText(prefix.length + depth * indent.length);
    return `\n${prefix}${indent.repeat(depth)}`;
  };
  const spelled = tokens.map((token, index) => {
    if (token === "[" || token === "{") return "]}".includes(tokens[index + 1] ?? "") ? token : token + lineBreak(1);
    if (token === "]" || token === "}") return "[{".includes(tokens[index - 1] ?? "") ? token : lineBreak(-1) + token;
    return token === "," ? token + lineBreak(0) : token === ":" ? ": " : token;
  });
  return spelled.join("") + (/\s*$/.exec(asString(text, "").slice(-100))?.[0] ?? "");
}
