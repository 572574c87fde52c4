import { compareStrings, utf8Bytes } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { notModelled, ProgramError } from "../errors.js";
import { unwrapped } from "../values/collections.js";
import { asString, describeWrongType } from "../values/describe.js";
import { elementsOf, isIterable } from "../values/iterate.js";
import { allFieldsOf, textOf } from "../values/make.js";
import { MAX_PRINT_DEPTH, reprOf } from "../values/print.js";
import { runesOf } from "../values/runes.js";
import type { Value } from "../values/value.js";

/** `starlark` is that of `json.encode`. `go` is Go's own encoder, which knows only plain data and escapes more. */
export type JsonDialect = "starlark" | "go";

export function encodeJson(value: Value, dialect: JsonDialect, budget: Budget): string {
  return new JsonWriter(dialect, budget).write(value);
}

interface Member {
  readonly name: string;
  readonly value: Value;
}

class JsonWriter {
  /** The containers that are being written. */
  private readonly around: Value[] = [];

  constructor(
    private readonly dialect: JsonDialect,
    private readonly budget: Budget,
  ) {}

  write(value: Value): string {
    const text = this.scalar(value) ?? this.nested(value);
    this.budget.spend(6 + (text.length >> 4));
    return text;
  }

  private scalar(value: Value): string | undefined {
    const { dialect, budget } = this;
    if (value.type === "string") return encodeString(value.value, dialect, budget);
    if (value.type === "NoneType" || value.type === "bool") return String(value.value);
    if (value.type === "int" && (dialect === "starlark" || value.value === BigInt.asIntN(64, value.value)))
      return reprOf(value, budget);
    if (value.type === "float" && Number.isFinite(value.value))
      return dialect === "go" ? JSON.stringify(value.value) : reprOf(value, budget);
    return undefined;
  }

  private nested(value: Value): string {
    const { around } = this;
    if (around.includes(value)) throw new ProgramError("JSON cannot hold a value that holds itself.");
    if (around.push(value) > MAX_PRINT_DEPTH) throw notModelled("JSON that is nested this deeply");
    const text = this.container(value);
    around.pop();
    return text;
  }

  private container(value: Value): string {
    const { dialect } = this;
    const table = dialect === "go" ? value : unwrapped(value);
    if (table.type === "dict") {
      const members: Member[] = [];
      for (const entry of table.entries.values())
        members.push({ name: asString(entry.key, "A key in JSON"), value: entry.value });
      return this.object(members);
    }
    if (isIterable(value))
      return `[${elementsOf(value, this.budget)
        .map((each) => this.write(each))
        .join(",")}]`;
    if (value.type === "unknown") throw value.doubt;
    if (dialect === "starlark" && value.type === "struct")
      return this.object(Array.from(allFieldsOf(value), ([name, field]) => ({ name, value: field })));
    if (dialect === "starlark" && value.type === "host" && value.member)
      throw notModelled(`${value.description} as JSON`);
    throw new ProgramError(`JSON cannot hold ${describeWrongType(value)}.`, { culprit: value });
  }

  private object(members: Member[]): string {
    const texts = members
      .sort((a, b) => compareStrings(a.name, b.name))
      .map(({ name, value }) => `${encodeString(name, this.dialect, this.budget)}:${this.write(value)}`);
    return `{${texts.join(",")}}`;
  }
}

/**
 * Go's encoder also escapes what is special in HTML. `json.encode` uses it only for strings that are not plain ASCII.
 */
function encodeString(value: string, dialect: JsonDialect, budget: Budget): string {
  if (/^[ !#-%'-;=?-[\]-~]*$/.test(value)) return `"${value}"`;
  if (/^[ -~]*$/.test(value) && !/[<>&]/.test(value)) return JSON.stringify(value);
  // `json.encode` writes DEL as Go's own strings have it, although that is no JSON.
  if (dialect === "starlark" && /^[ -\x7f]*$/.test(value)) return JSON.stringify(value).replaceAll("\x7f", "\\x7f");
  budget.spend(6 * value.length);
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const spell = (rune: string): string =>
    rune.length === 1 && rune >= "\x80"
      ? "\\ufffd"
      : JSON.stringify(textOf(rune))
          .slice(1, -1)
          .replace(/[<>&\u2028\u2029]/, escaped);
  return utf8Bytes(`"${runesOf(value, budget).map(spell).join("")}"`);
}
