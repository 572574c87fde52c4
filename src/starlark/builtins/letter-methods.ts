// The methods of strings that look at single characters.
import { utf8Bytes } from "../../base/order.js";
import type { Budget } from "../budget.js";
import { notModelled } from "../errors.js";
import { isCased, lower, titled, upper, withoutNewerCharacters } from "../values/characters.js";
import type { HostValue } from "../values/host-value.js";
import { bool, int, str, strFrom, textOf } from "../values/make.js";
import { codePointOf, runesOf, wellFormedText } from "../values/runes.js";
import type { Bytes, Str, Value } from "../values/value.js";
import { type Definition, type Definitions, Methods } from "./define.js";

function withCapital(word: string): string {
  const [first = ""] = word;
  return titled(first) + lower(word.slice(first.length));
}

function inTitleCase(text: string): string {
  let isInWord = false;
  let result = "";
  for (const character of text) {
    const changed: string = isInWord ? lower(character) : titled(character);
    isInWord = isCased(changed);
    result += changed;
  }
  return result;
}

/** U+0295 was a small letter until Unicode 17. */
function isInTitleCase(text: string): boolean {
  const words = text.match(/[\p{Lu}\p{Ll}\p{Lt}\u0295]+/gu);
  return words?.every((word) => /^[A-Z\p{Lt}][\p{Ll}\u0295]*$/u.test(word)) ?? false;
}

/** @param cost The steps for each byte. */
function onText(about: string, cost: number, body: (text: string, self: Str) => Value): Definition<Str> {
  return {
    takes: "",
    about,
    run({ self, budget }) {
      budget.spend(cost * self.value.length);
      return body(wellFormedText(self.value, budget), self);
    },
  };
}

function converting(about: string, cost: number, convert: (text: string) => string): Definition<Str> {
  return onText(about, cost, (text, self) => strFrom(self, utf8Bytes(convert(text))));
}

function testing(about: string, test: (text: string) => boolean): Definition<Str> {
  return onText(about, 1, (text) => bool(test(withoutNewerCharacters(text))));
}

/** What `"ab".elems()` and its like give. */
class View implements HostValue {
  readonly type = "host";
  readonly typeName: string;
  readonly description: string;
  readonly length: number | undefined;

  constructor(
    private readonly of: Str | Bytes,
    private readonly method: string,
    private readonly items: readonly Value[],
  ) {
    this.typeName = `${of.type}.${method.replace("_ord", "")}`;
    this.description = `a ${this.typeName}`;
    this.length = this.typeName === "string.elems" ? items.length : undefined;
  }

  repr(inner: (value: Value) => string): string {
    return `${inner(this.of)}.${this.method}()`;
  }

  equals(): boolean {
    throw notModelled(`the comparing of ${this.description}`);
  }

  elements(budget: Budget): readonly Value[] {
    budget.spend(this.items.length);
    return this.items;
  }
}

function viewing(
  method: string,
  about: string,
  items: (bytes: string, budget: Budget) => Value[],
): Definition<Str | Bytes> {
  return {
    takes: "",
    about,
    run({ self, budget }) {
      budget.spend(6 * self.value.length);
      return new View(self, method, items(self.value, budget));
    },
  };
}

function byteValues(bytes: string): Value[] {
  return [...bytes].map((byte) => int(byte.charCodeAt(0)));
}

export const BYTES_METHODS = new Methods<Bytes>({
  elems: viewing("elems", "Gives each byte as a number, to loop over.", byteValues),
});

export const LETTER_METHODS: Definitions<Str> = {
  capitalize: converting("Gives it with a capital first, and the rest in lower case.", 0, withCapital),
  codepoint_ords: viewing("codepoint_ords", "Gives the number of each character, to loop over.", (bytes, budget) =>
    runesOf(bytes, budget).map((rune) => int(codePointOf(rune))),
  ),
  codepoints: viewing("codepoints", "Gives each character as a string, to loop over.", (bytes, budget) =>
    runesOf(bytes, budget).map((rune) => str(utf8Bytes(textOf(rune)))),
  ),
  elem_ords: viewing("elem_ords", "Gives each byte as a number, to loop over.", byteValues),
  elems: viewing("elems", "Gives each byte as a string, to loop over.", (bytes) => [...bytes].map(str)),
  isalnum: testing("Tells whether it is made of letters and digits.", (text) => /^[\p{L}\p{Nd}]+$/u.test(text)),
  isalpha: testing("Tells whether it is made of letters.", (text) => /^\p{L}+$/u.test(text)),
  isdigit: testing("Tells whether it is made of digits.", (text) => /^\p{Nd}+$/u.test(text)),
  islower: testing(
    "Tells whether it has letters, all in lower case.",
    (text) => [...text].some(isCased) && lower(text) === text,
  ),
  isspace: testing("Tells whether it is made of white space.", (text) => /^\p{White_Space}+$/u.test(text)),
  istitle: testing("Tells whether each word starts with a capital, and has no other.", isInTitleCase),
  isupper: testing(
    "Tells whether it has letters, all in upper case.",
    (text) => [...text].some(isCased) && upper(text) === text,
  ),
  lower: converting("Gives it in lower case.", 0, lower),
  title: converting("Gives it with each word capitalised.", 6, inTitleCase),
  upper: converting("Gives it in upper case.", 0, upper),
};
