import { splitLines } from "../../base/line-diff.js";
import { utf8Bytes } from "../../base/order.js";
import { quoted } from "../../base/wording.js";
import { spend, spendOnText } from "../budget.js";
import { asInt, asString, ProgramError, wrongType } from "../errors.js";
import { elementsOf } from "../values/containers.js";
import { boundIn } from "../values/indexing.js";
import { formatFields } from "../values/interpolate.js";
import { bool, FALSE, int, list, NONE_VALUE, str, textOf, tuple, UNKNOWN } from "../values/make.js";
import { describeValue, runesOf, wellFormedText } from "../values/print.js";
import type { BytesValue, StrValue, Value } from "../values/value.js";
import { type BuiltinDefinition, type Definitions, positional } from "./define.js";
import { codePointOf } from "./universe.js";

/** Defines a method that reads its whole string. */
function method(
  least: number,
  most: number,
  body: (self: string, args: readonly Value[]) => Value,
): BuiltinDefinition<StrValue> {
  return positional("reads", least, most, (args, { value }) => {
    spendOnText(value.length);
    return body(value, args);
  });
}

function mapped(convert: (text: string) => string): BuiltinDefinition<StrValue> {
  return method(0, 0, (self) => str(utf8Bytes(convert(wellFormedText(self)))));
}

/** @param pattern Made at its first use, since a pattern with Unicode classes slows the start of every run. */
function matches(pattern: () => RegExp): BuiltinDefinition<StrValue> {
  return method(0, 0, (self) => bool(pattern().test(wellFormedText(self))));
}

/** Go maps one character to one, so `ß` has no capital, and no letter depends on its neighbours. */
function inCase(to: "toUpperCase" | "toLowerCase"): (text: string) => string {
  const one = (letter: string): string =>
    letter === "İ" && to === "toLowerCase" ? "i" : [...letter[to]()].length > 1 ? letter : letter[to]();
  return (text) => text.replace(/[\0-\x7f]+|[^]/gu, (part) => (part < "\x80" ? part[to]() : one(part)));
}

const [upper, lower] = [inCase("toUpperCase"), inCase("toLowerCase")];

/** The title case of four digraphs differs from their upper case. */
function titled(letter: string): string {
  return ["ǅ", "ǈ", "ǋ", "ǲ"].find((each) => lower(each) === lower(letter)) ?? upper(letter);
}

function withCapital(word: string): string {
  const [first = ""] = word;
  return titled(first) + lower(word.slice(first.length));
}

const CASED_WORD = /[\p{Lu}\p{Ll}\p{Lt}]+/gu;

/** The part between two optional bounds, and where it starts. */
function within(self: string, from: Value | undefined, to: Value | undefined): [string, number] {
  const start = boundIn(self.length, from, 0);
  return [self.slice(start, boundIn(self.length, to, self.length)), start];
}

function finding(how: "indexOf" | "lastIndexOf", isRequired: boolean): BuiltinDefinition<StrValue> {
  return method(1, 3, (self, [wanted, from, to]) => {
    const [part, start] = within(self, from, to);
    const at = part[how](asString(wanted, "What is looked for"));
    if (at < 0 && isRequired)
      throw new ProgramError(`${quoted(textOf(self))} does not hold ${describeValue(wanted ?? UNKNOWN)}.`);
    return int(at < 0 ? at : start + at);
  });
}

function affixed(how: "startsWith" | "endsWith"): BuiltinDefinition<StrValue> {
  return method(1, 3, (self, [affix = UNKNOWN, from, to]) => {
    const [part] = within(self, from, to);
    if (affix.type !== "string" && affix.type !== "tuple")
      throw wrongType(affix, `The argument of \`${how.toLowerCase()}\``, "a string or a tuple of strings");
    return bool(
      (affix.type === "tuple" ? affix.elements : [affix]).some((each) =>
        part[how](asString(each, "Each item of the tuple")),
      ),
    );
  });
}

function stripping(left: boolean, right: boolean): BuiltinDefinition<StrValue> {
  return method(0, 1, (self, [characters]) => {
    const unwanted = new Set(characters ? runesOf(asString(characters, "What is stripped")) : []);
    const isUnwanted = (rune: string | undefined): boolean =>
      rune !== undefined && (unwanted.size > 0 ? unwanted.has(rune) : isSpace(rune));
    const runes = runesOf(self);
    let [start, end] = [0, runes.length];
    while (left && isUnwanted(runes[start])) start++;
    while (right && end > start && isUnwanted(runes[end - 1])) end--;
    return str(runes.slice(start, end).join(""));
  });
}

function isSpace(rune: string): boolean {
  return /\p{White_Space}/u.test(textOf(rune));
}

function separatorOf(value: Value | undefined): string {
  const separator = asString(value, "The separator");
  if (separator === "") throw new ProgramError("The separator cannot be empty.", value);
  return separator;
}

function partitioning(how: "indexOf" | "lastIndexOf"): BuiltinDefinition<StrValue> {
  return method(1, 1, (self, [value]) => {
    const separator = separatorOf(value);
    const at = self[how](separator);
    const whole = how === "indexOf" ? [self, "", ""] : ["", "", self];
    return tuple((at < 0 ? whole : [self.slice(0, at), separator, self.slice(at + separator.length)]).map(str));
  });
}

/** @param most How many cuts to make at most. A negative number sets no limit. */
function splitAt(self: string, separator: string, most: number, isFromRight: boolean): string[] {
  const pieces = self.split(separator);
  if (most < 0 || pieces.length <= most + 1) return pieces;
  const kept = pieces.length - most;
  return isFromRight
    ? [pieces.slice(0, kept).join(separator), ...pieces.slice(kept)]
    : [...pieces.slice(0, most), pieces.slice(most).join(separator)];
}

function splitting(isFromRight: boolean): BuiltinDefinition<StrValue> {
  return method(0, 2, (self, [value = NONE_VALUE, limit]) => {
    const most = limit ? Number(asInt(limit, "The number of splits")) : -1;
    const separator = value.type === "NoneType" ? undefined : separatorOf(value);
    if (separator !== undefined) return list(splitAt(self, separator, most, isFromRight).map(str));
    const pieces = wordsAndGaps(self);
    // Pieces and what separates them take turns, so what lies past the limit can be joined as it was.
    const words = pieces.filter((piece, index) => index % 2 === 0 && piece !== "");
    if (most < 0 || words.length <= most) return list(words.map(str));
    const edge = (piece: string | undefined): number => (piece === "" ? 2 : 0);
    const parts = isFromRight
      ? [pieces.slice(0, pieces.length - edge(pieces.at(-1)) - 2 * most).join(""), ...words.slice(words.length - most)]
      : [...words.slice(0, most), pieces.slice(edge(pieces[0]) + 2 * most).join("")];
    return list(parts.map(str));
  });
}

function wordsAndGaps(self: string): string[] {
  return wellFormedText(self)
    .split(/(\p{White_Space}+)/u)
    .map(utf8Bytes);
}

function viewing(method: string, elements: (self: string) => Value[]): BuiltinDefinition<StrValue | BytesValue> {
  return positional("reads", 0, 0, (_, self) => {
    spend(3 * self.value.length);
    const name = `${self.type}.${method.replace("_ord", "")}`;
    return {
      type: "view",
      name,
      of: self,
      method,
      elements: elements(self.value),
      isIndexable: name === "string.elems",
    };
  });
}

const byteValues = (self: string): Value[] => [...self].map((byte) => int(byte.charCodeAt(0)));

/** The pieces between the occurrences of a string. The empty one occurs around each character. */
function around(self: string, part: string): string[] {
  const pieces = part === "" ? ["", ...runesOf(self), ""] : self.split(part);
  spend(pieces.length);
  return pieces;
}

export const BYTES_METHODS: Definitions<BytesValue> = { elems: viewing("elems", byteValues) };

export const STRING_METHODS: Definitions<StrValue> = {
  capitalize: mapped(withCapital),
  codepoint_ords: viewing("codepoint_ords", (self) => runesOf(self).map((rune) => int(codePointOf(rune)))),
  codepoints: viewing("codepoints", (self) => runesOf(self).map((rune) => str(utf8Bytes(textOf(rune))))),
  count: method(1, 3, (self, [part, from, to]) =>
    int(around(within(self, from, to)[0], asString(part, "What is counted")).length - 1),
  ),
  elem_ords: viewing("elem_ords", byteValues),
  elems: viewing("elems", (self) => [...self].map(str)),
  endswith: affixed("endsWith"),
  find: finding("indexOf", false),
  format: { effect: "reads", call: (self, args) => formatFields(self, args) },
  index: finding("indexOf", true),
  isalnum: matches(() => /^[\p{L}\p{Nd}]+$/u),
  isalpha: matches(() => /^\p{L}+$/u),
  isdigit: matches(() => /^\p{Nd}+$/u),
  islower: method(0, 0, (self) =>
    bool(wellFormedText(self).search(CASED_WORD) >= 0 && lower(wellFormedText(self)) === wellFormedText(self)),
  ),
  isspace: matches(() => /^\p{White_Space}+$/u),
  istitle: method(0, 0, (self) =>
    bool(
      wellFormedText(self)
        .match(CASED_WORD)
        ?.every((word) => /^[A-Z\p{Lt}]\p{Ll}*$/u.test(word)) ?? false,
    ),
  ),
  isupper: method(0, 0, (self) =>
    bool(wellFormedText(self).search(CASED_WORD) >= 0 && upper(wellFormedText(self)) === wellFormedText(self)),
  ),
  join: method(1, 1, (self, [items = UNKNOWN]) => {
    const parts = elementsOf(items).map((each) => asString(each, "Each item that is joined"));
    spendOnText(parts.reduce((size, part) => size + part.length + self.length + 16, 0));
    return str(parts.join(self));
  }),
  lower: mapped(lower),
  lstrip: stripping(true, false),
  partition: partitioning("indexOf"),
  removeprefix: method(1, 1, (self, [value]) => {
    const prefix = asString(value, "The prefix");
    return str(self.startsWith(prefix) ? self.slice(prefix.length) : self);
  }),
  removesuffix: method(1, 1, (self, [value]) => {
    const suffix = asString(value, "The suffix");
    return str(self.endsWith(suffix) ? self.slice(0, self.length - suffix.length) : self);
  }),
  replace: method(2, 3, (self, [from, to, limit]) => {
    const [old, fresh] = [asString(from, "What is replaced"), asString(to, "The replacement")];
    const most = limit ? Number(asInt(limit, "The number of replacements")) : -1;
    const pieces = around(self, old);
    spendOnText(pieces.length * fresh.length);
    return str(pieces.reduce((text, piece, index) => text + (most < 0 || index <= most ? fresh : old) + piece));
  }),
  rfind: finding("lastIndexOf", false),
  rindex: finding("lastIndexOf", true),
  rpartition: partitioning("lastIndexOf"),
  rsplit: splitting(true),
  rstrip: stripping(false, true),
  split: splitting(false),
  splitlines: method(0, 1, (self, [keepsEnds = FALSE]) => {
    if (keepsEnds.type !== "bool") throw wrongType(keepsEnds, "The argument of `splitlines`", "`True` or `False`");
    return list(splitLines(self).map((line) => str(keepsEnds.value ? line : line.replace(/\n$/, ""))));
  }),
  startswith: affixed("startsWith"),
  strip: stripping(true, true),
  title: mapped((text) => text.replace(CASED_WORD, withCapital)),
  upper: mapped(upper),
};
