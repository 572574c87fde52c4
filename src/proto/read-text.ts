// Reads the text format, and accepts just what Go's `prototext` does. No library is that exact.
import { utf8Bytes } from "../base/order.js";
import { didYouMean, nearest } from "../base/suggest.js";
import { listed, quoted } from "../base/wording.js";
import type { Budget } from "../starlark/budget.js";
import { notModelled, ProgramError, type MistakeDetails } from "../starlark/errors.js";
import { requireUtf8 } from "../starlark/values/describe.js";
import { bool, float, int, str, textOf } from "../starlark/values/make.js";
import type { Str, Value } from "../starlark/values/value.js";
import { messageWith } from "./contents.js";
import { Message, scalarDefaultOf } from "./message.js";
import { fits, isValidUtf8, roundedFor, scalarKindOf, zeroOf } from "./scalars.js";
import { enumOf, keyFieldOf, messageTypeOf, type Field, type MessageSchema } from "./schema.js";

const SPACE = /[ \n\r\t]*(?:#[^\n]*[ \n\r\t]*)*/y;
/** A word or a number must be followed by something that cannot be part of one. */
const END = String.raw`(?![-+.\w])`;
const NAME = new RegExp(String.raw`[A-Za-z_]\w*${END}`, "y");
const LITERAL = new RegExp(String.raw`-?[A-Za-z_]\w*${END}`, "y");
const NUMBER = new RegExp(
  String.raw`(?:0[xX][\da-fA-F]+|0[0-7]+|(?:(?:0|[1-9]\d*)(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[fF]?)${END}`,
  "y",
);
const STRING = /"[^"\\\n\0]*(?:\\[^\n][^"\\\n\0]*)*"|'[^'\\\n\0]*(?:\\[^\n][^'\\\n\0]*)*'/y;
const ESCAPE = /\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|((?:u[\da-fA-F]{4}\\)*u[\da-fA-F]{4})|U([\da-fA-F]{8})|([^]))/g;
const SIMPLE_ESCAPES: ReadonlyMap<string, string> = new Map(
  [...`"'\\?abfnrtv`].map((each, index) => [each, `"'\\?\x07\b\f\n\r\t\v`.charAt(index)]),
);
const BOOLS = /^(?:(true|True|t|0*1|0[xX]0*1)|false|False|f|0+|0[xX]0+)$/;

/** A message lists the fields of a type that has no more than this. */
const FEW_FIELDS = 3;

export interface ReadOptions {
  /** Whether fields that the type lacks are passed over. */
  readonly dropsUnknown: boolean;
  /** What to blame if the text is wrong. */
  readonly culprit?: Value | undefined;
}

/** A text that does not fit the format, or its type. */
export class TextFormatError extends ProgramError {
  /**
   * @param why What is wrong, as it goes on after a colon.
   * @param help Sentences that follow it, each after a space.
   */
  constructor(
    type: string,
    readonly line: number,
    readonly why: string,
    readonly help: string,
    details: MistakeDetails,
  ) {
    super(`This is no \`${type}\` in text format: at line ${line}, ${why}.${help}`, details);
  }
}

/** @throws ProgramError, Doubt */
export function readTextFormat(schema: MessageSchema, text: Str, options: ReadOptions, budget: Budget): Message {
  budget.spend(100 + text.value.length / 2);
  requireUtf8(text, "text format");
  return new TextReader(schema, text.value, options).message(schema, "");
}

class TextReader {
  private at = 0;

  constructor(
    private readonly top: MessageSchema,
    private readonly text: string,
    private readonly options: ReadOptions,
  ) {}

  message(schema: MessageSchema, closer: string): Message {
    const set = new Map<Field, { field: Field; values: Value[]; keys: Value[] }>();
    this.fields(closer, (name) => {
      const field = schema.fields.get(name);
      if (field?.group || (!field && schema.fields.get(name.toLowerCase())?.group))
        throw notModelled("groups in the text format");
      if (!field) return this.skipUnknown(schema, name);
      const rival = field.oneof?.find((other) => other !== name && [...set.keys()].some((each) => each.name === other));
      if (rival) this.refuse(`\`${name}\` and \`${rival}\` cannot both be set`);
      if (field.shape === "single" && set.has(field)) this.refuse(`\`${name}\` is set twice`);
      const contents = set.get(field) ?? { field, values: [], keys: [] };
      set.set(field, contents);
      const needsColon = field.shape !== "map" && !messageTypeOf(field);
      if (!this.take(":") && needsColon) this.refuse(`a \`:\` must follow \`${name}\``);
      const readOne = (): void => {
        if (field.shape === "map") this.entry(field, contents);
        else contents.values.push(this.value(field));
      };
      if (field.shape === "single" || !this.list(readOne)) readOne();
    });
    return messageWith(schema, set.values());
  }

  /** Reads names up to the end of a message, and has each one's value read. */
  private fields(closer: string, readValue: (name: string) => void): void {
    while (closer === "" ? this.peek() !== "" : !this.take(closer)) {
      if (this.peek() === "[") throw notModelled("extensions and `Any` in the text format");
      readValue(
        this.match(NAME) ??
          this.expected(closer === "" ? "the name of a field" : `the name of a field or \`${closer}\``),
      );
      if (!this.take(",")) this.take(";");
    }
  }

  /** False if no list starts here. */
  private list(readItem: () => void): boolean {
    if (!this.take("[")) return false;
    if (this.take("]")) return true;
    do readItem();
    while (this.take(","));
    return this.take("]") || this.expected("`,` or `]`");
  }

  private opener(): string {
    if (this.take("{")) return "}";
    return this.take("<") ? ">" : this.expected("`{`");
  }

  private entry(field: Field, { keys, values }: { keys: Value[]; values: Value[] }): void {
    const types = new Map([
      ["key", keyFieldOf(field)],
      ["value", field],
    ]);
    const parts = new Map<string, Value>();
    this.fields(this.opener(), (name) => {
      const type = types.get(name);
      if (!type && this.options.dropsUnknown) return this.skipValue();
      if (!type || parts.has(name)) this.refuse(`an entry of \`${field.name}\` has one \`key\` and one \`value\``);
      if (!this.take(":") && !messageTypeOf(type)) this.refuse(`a \`:\` must follow \`${name}\``);
      parts.set(name, this.value(type));
    });
    const schema = messageTypeOf(field);
    keys.push(parts.get("key") ?? zeroOf(scalarKindOf(field.key ?? "")));
    values.push(parts.get("value") ?? (schema ? new Message(schema) : scalarDefaultOf(field)));
  }

  private value(field: Field): Value {
    const schema = messageTypeOf(field);
    if (schema) return this.message(schema, this.opener());
    const kind = scalarKindOf(field.type);
    if (kind === "string") {
      const bytes = this.string() ?? this.expected(`a string for \`${field.name}\``);
      const mustBeText = field.type === "string" && field.owner.file.syntax === "proto3";
      return mustBeText && !isValidUtf8(bytes) ? this.refuse(`\`${field.name}\` must hold UTF-8 text`) : str(bytes);
    }
    const word = this.word() ?? this.expected(`a value for \`${field.name}\``);
    const names = enumOf(field)?.map(([name]) => name) ?? [];
    return (
      scalarOf(field, word) ?? this.refuse(`\`${field.name}\` cannot be \`${word}\``, didYouMean(nearest(word, names)))
    );
  }

  private word(): string | undefined {
    const literal = this.match(LITERAL);
    if (literal !== undefined) return literal;
    const sign = this.take("-") ? "-" : "";
    const digits = this.match(NUMBER);
    return digits && sign + digits;
  }

  /** Strings that follow each other are one. */
  private string(): string | undefined {
    let bytes: string | undefined;
    for (let part = this.match(STRING); part !== undefined; part = this.match(STRING)) {
      if (!isValidUtf8(part)) this.refuse("a string is not UTF-8");
      const unescape = (written: string, ...groups: (string | undefined)[]): string =>
        bytesOfEscape(groups) ?? this.refuse(`\`${textOf(written)}\` is no escape`);
      bytes = (bytes ?? "") + part.slice(1, -1).replace(ESCAPE, unescape);
    }
    return bytes;
  }

  private skipUnknown({ name: type, reserved, fields, types }: MessageSchema, name: string): void {
    if (this.options.dropsUnknown || reserved.includes(name)) return this.skipValue();
    const names = [...fields.keys()];
    const choice = names.length > 0 && names.length <= FEW_FIELDS ? ` Use ${listed(names, "or")}.` : "";
    this.refuse(`\`${type}\` has no field \`${name}\``, didYouMean(nearest(name, names)) || choice, types.mayGrow);
  }

  private skipValue(): void {
    this.take(":");
    const skipOne = (): void => {
      if (this.string() === undefined && this.word() === undefined) this.fields(this.opener(), () => this.skipValue());
    };
    if (!this.list(skipOne)) skipOne();
  }

  /** The next character that is no space or comment. */
  private peek(): string {
    SPACE.lastIndex = this.at;
    SPACE.test(this.text);
    this.at = SPACE.lastIndex;
    return this.text.charAt(this.at);
  }

  private take(character: string): boolean {
    const isThere = this.peek() === character;
    if (isThere) this.at++;
    return isThere;
  }

  private match(pattern: RegExp): string | undefined {
    this.peek();
    pattern.lastIndex = this.at;
    const [found] = pattern.exec(this.text) ?? [];
    this.at += found?.length ?? 0;
    return found;
  }

  private expected(wanted: string): never {
    const [found] = /^\S{1,20}/u.exec(textOf(this.text.slice(this.at, this.at + 80))) ?? [];
    const isMarked = this.text.startsWith("\xef\xbb\xbf", this.at);
    const cause = found === undefined ? "the text ends" : `there is ${quoted(found)}`;
    return this.refuse(`${isMarked ? "there is a byte order mark" : cause} where ${wanted} should be`);
  }

  private refuse(cause: string, help = "", mayBeNew = false): never {
    const line = this.text.slice(0, this.at).split("\n").length;
    throw new TextFormatError(this.top.name, line, cause, help, { culprit: this.options.culprit, mayBeNew });
  }
}

function bytesOfEscape([octal, hex, units, point, simple = ""]: readonly (string | undefined)[]): string | undefined {
  const byte = octal === undefined ? parseInt(hex ?? "", 16) : parseInt(octal, 8);
  if (!Number.isNaN(byte)) return byte < 256 ? String.fromCharCode(byte) : undefined;
  if (units === undefined && point === undefined) return SIMPLE_ESCAPES.get(simple);
  const codes = (units ?? point ?? "").split("\\").map((each) => parseInt(each.replace("u", ""), 16));
  const text = codes.every((code) => code <= 0x10ffff)
    ? codes.map((code) => String.fromCodePoint(code)).join("")
    : undefined;
  return text?.isWellFormed() ? utf8Bytes(text) : undefined;
}

/** Undefined if the field cannot have that value. */
function scalarOf(field: Field, word: string): Value | undefined {
  const kind = scalarKindOf(field.type);
  if (kind === "bool") return BOOLS.test(word) ? bool(BOOLS.exec(word)?.[1] !== undefined) : undefined;
  if (kind === "float") {
    if (/^(?:nan|-?inf(?:inity)?)$/i.test(word)) return float(Number(word.replace(/inf.*/i, "Infinity")));
    return /^-?[\d.][^xX]*$/.test(word) ? float(roundedFor(field.type, Number(word.replace(/f$/i, "")))) : undefined;
  }
  const named = enumOf(field)?.find(([name]) => name === word);
  if (named) return int(named[1]);
  const [, sign, digits] = /^(-?)(0[xX][\da-fA-F]+|\d+)$/.exec(word) ?? [];
  if (digits === undefined || (sign && kind.startsWith("u"))) return undefined;
  const number = BigInt(digits.replace(/^0(?=\d)/, "0o")) * (sign ? -1n : 1n);
  return fits(kind, number) ? int(number) : undefined;
}
