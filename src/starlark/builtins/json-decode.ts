// Reads JSON as starlark-go does. JavaScript's own reader would lose large ints, the order of keys, and `1.0`, and it
// refuses `1.`, `-.5` and a tab in a string.
import { catching } from "../../base/catching.js";
import { utf8Bytes } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import { UNCOUNTED, type Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { Dict, type List } from "../values/collections.js";
import { requireUtf8 } from "../values/describe.js";
import { putEntry } from "../values/hash.js";
import { FALSE, float, int, list, NONE, str, textOf, TRUE } from "../values/make.js";
import type { Str, Value } from "../values/value.js";
import { decimalFloat } from "./conversions.js";
import { JsonTokens } from "./json-tokens.js";

const CONSTANTS: ReadonlyMap<string, Value> = new Map<string, Value>([
  ["true", TRUE],
  ["false", FALSE],
  ["null", NONE],
]);

const parseString: (json: string) => string = JSON.parse;

class JsonReader extends JsonTokens {
  constructor(
    private readonly text: Str,
    budget: Budget,
  ) {
    super(text.value, budget);
  }

  /** Nesting can be as deep as the text is long, so the open lists and dicts are kept on a stack. */
  read(): Value {
    const open: { container: List | Dict; key: Value }[] = [];
    for (;;) {
      const parent = open.at(-1);
      if (parent?.container.type === "dict") parent.key = this.key();
      let value = this.startOfValue();
      if ((value.type === "list" && !this.skip("]")) || (value.type === "dict" && !this.skip("}"))) {
        open.push({ container: value, key: NONE });
        continue;
      }
      for (let top = open.at(-1); ; top = open.at(-1)) {
        if (!top) return this.token === "" ? value : this.refuse("the end of the text");
        const { container, key } = top;
        if (container.type === "list") container.elements.push(value);
        else putEntry(container, key, value, this.budget);
        if (this.skip(",")) break;
        const closer = container.type === "list" ? "]" : "}";
        if (!this.skip(closer)) this.refuse(`\`,\` or \`${closer}\``);
        value = container;
        open.pop();
      }
    }
  }

  private key(): Value {
    const key = this.token.startsWith('"') ? this.startOfValue() : this.refuse("a key in double quotes");
    return this.skip(":") ? key : this.refuse("`:`");
  }

  private startOfValue(): Value {
    const { token } = this;
    const value =
      token === "[" ? list([]) : token === "{" ? new Dict() : (this.string() ?? CONSTANTS.get(token) ?? this.number());
    if (!value) return this.refuse("a value");
    this.advance();
    return value;
  }

  private string(): Value | undefined {
    const { token } = this;
    if (!token.startsWith('"') || token.length === 1) return undefined;
    if (!/[\\\x80-\xff]/.test(token)) return str(token.slice(1, -1));
    const decoded = catching(SyntaxError, () => parseString(textOf(token)));
    return typeof decoded === "string" ? str(utf8Bytes(decoded)) : this.refuse("a string with valid escapes");
  }

  private number(): Value | undefined {
    const { token } = this;
    if (!/^[-\d]/.test(token) || /^-?0\d/.test(token)) return undefined;
    this.budget.spend(token.length ** 2 / 256);
    if (/^-?\d+$/.test(token)) return int(BigInt(token));
    return Number.isFinite(decimalFloat(token)) ? float(decimalFloat(token)) : undefined;
  }

  private skip(token: string): boolean {
    if (this.token !== token) return false;
    this.advance();
    return true;
  }

  private refuse(wanted: string): never {
    requireUtf8(this.text, "JSON");
    const before = this.text.value.slice(0, this.offset - this.token.length);
    this.budget.spend(before.length);
    const lines = before.split("\n");
    const place = `line ${lines.length}, column ${textOf(lines.at(-1) ?? "").length + 1}`;
    // A token that makes no sense is one byte, which may be the first of a character.
    const [character = ""] = textOf(this.text.value.slice(before.length, before.length + 4));
    const token = this.token.length > 1 ? textOf(this.token) : character;
    const found =
      token === "" ? "the text ends" : `there is ${token === "\ufeff" ? "a byte order mark" : quoted(token)}`;
    throw new ProgramError(`This is not valid JSON: at ${place}, ${found} where ${wanted} should be.`, {
      culprit: this.text,
    });
  }
}

export function decodeJson(text: Str, budget: Budget): Value {
  return new JsonReader(text, budget).read();
}

/** Lays out JSON as Go's `json.Indent` does. */
export function indentJson(text: Str, prefix: string, indent: string, budget: Budget): string {
  budget.spend(text.value.length / 2);
  // Go's own reader is as strict as JavaScript's. That of `json.decode` is not, but it says where a text is wrong.
  if (catching(SyntaxError, (): unknown => JSON.parse(text.value)) instanceof SyntaxError) {
    decodeJson(text, budget);
    const message = "This is not valid JSON: it has a malformed number, or a control character in a string.";
    throw new ProgramError(message, { culprit: text });
  }
  const pieces: string[] = [];
  const tokens = new JsonTokens(text.value, UNCOUNTED);
  for (let depth = 0, previous = ""; tokens.token !== ""; tokens.advance()) {
    const { token } = tokens;
    const isFirst = previous === "[" || previous === "{";
    const closes = token === "]" || token === "}";
    if (isFirst) depth++;
    if (closes) depth--;
    // An empty list or dict stays on its line.
    if (isFirst !== closes || previous === ",") {
      budget.spendOnText(prefix.length + depth * indent.length);
      pieces.push("\n", prefix, indent.repeat(depth));
    }
    pieces.push(token === ":" ? ": " : token);
    previous = token;
  }
  return pieces.join("") + text.value.slice(text.value.trimEnd().length);
}
