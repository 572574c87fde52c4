// The methods of strings that search, cut and join.
import { splitLines } from "../../base/line-diff.js";
import { quoted } from "../../base/wording.js";
import type { Budget } from "../budget.js";
import { ProgramError } from "../errors.js";
import { asBool, asInt, asString, describeValue, wrongType } from "../values/describe.js";
import { boundIn } from "../values/indexing.js";
import { formatFields } from "../values/interpolate.js";
import { elementsOf } from "../values/iterate.js";
import { bool, int, list, strFrom, textOf, tuple } from "../values/make.js";
import { runesOf } from "../values/runes.js";
import { spendOnSearch } from "../values/search.js";
import type { Str, Value } from "../values/value.js";
import { type Definition, given, Methods } from "./define.js";
import { LETTER_METHODS } from "./letter-methods.js";

/** What one piece of a string that is cut up costs. */
const STEPS_PER_PIECE = 6;

/** A run of Unicode's white space, as UTF-8. */
const SPACES = /((?:[\t-\r ]|\xc2[\x85\xa0]|\xe1\x9a\x80|\xe2\x80[\x80-\x8a\xa8\xa9\xaf]|\xe2\x81\x9f|\xe3\x80\x80)+)/;

type Search = "indexOf" | "lastIndexOf";

/** The part between two optional bounds. */
function within({ value }: Str, from: Value, to: Value): string {
  return value.slice(boundIn(value.length, from, 0), boundIn(value.length, to, value.length));
}

function finding(how: Search, isRequired: boolean): Definition<Str> {
  const end = isRequired ? "and fails if there is none" : "or -1";
  return {
    takes: "part, start?, end?",
    about: `Gives the index of the ${how === "indexOf" ? "first" : "last"} place at which a part stands, ${end}.`,
    run({ self, budget }, wanted, from, to) {
      const part = asString(wanted, "What is looked for");
      const text = within(self, from, to);
      spendOnSearch(text, part, budget);
      const at = text[how](part);
      if (at < 0 && isRequired)
        throw new ProgramError(`${quoted(textOf(self.value))} does not hold ${describeValue(wanted)}.`);
      return int(at < 0 ? at : boundIn(self.value.length, from, 0) + at);
    },
  };
}

function affixed(how: "startsWith" | "endsWith"): Definition<Str> {
  return {
    takes: "part, start?, end?",
    about: `Tells whether it ${how === "startsWith" ? "starts" : "ends"} with a string, or with one of a tuple.`,
    run({ self, budget }, affix, from, to) {
      if (affix.type !== "string" && affix.type !== "tuple")
        throw wrongType(affix, `The argument of \`${how.toLowerCase()}\``, "a string or a tuple of strings");
      const text = within(self, from, to);
      const matches = (each: Value): boolean => {
        const part = asString(each, "Each item of the tuple");
        budget.spend(1 + part.length / 8);
        return text[how](part);
      };
      return bool(affix.type === "tuple" ? affix.elements.some(matches) : matches(affix));
    },
  };
}

function stripping(about: string, left: boolean, right: boolean): Definition<Str> {
  return {
    takes: "characters?",
    about,
    run({ self, budget }, characters) {
      const unwanted = new Set(given(characters) ? runesOf(asString(characters, "What is stripped"), budget) : []);
      const isUnwanted = (rune: string | undefined): boolean =>
        rune !== undefined && (unwanted.size > 0 ? unwanted.has(rune) : /\p{White_Space}/u.test(textOf(rune)));
      const runes = runesOf(self.value, budget);
      let start = 0;
      let end = runes.length;
      while (left && isUnwanted(runes[start])) start++;
      while (right && end > start && isUnwanted(runes[end - 1])) end--;
      return strFrom(self, runes.slice(start, end).join(""), self.parts);
    },
  };
}

function separatorOf(value: Value): string {
  const separator = asString(value, "The separator");
  if (separator === "") throw new ProgramError("The separator cannot be empty.", { culprit: value });
  return separator;
}

function partitioning(how: Search): Definition<Str> {
  return {
    takes: "separator",
    about: `Gives what stands before the ${how === "indexOf" ? "first" : "last"} separator, that one, and what follows.`,
    run({ self, budget }, value) {
      const text = self.value;
      const separator = separatorOf(value);
      spendOnSearch(text, separator, budget);
      const at = text[how](separator);
      const whole = how === "indexOf" ? [text, "", ""] : ["", "", text];
      const parts = at < 0 ? whole : [text.slice(0, at), separator, text.slice(at + separator.length)];
      return tuple(parts.map((part) => strFrom(self, part)));
    },
  };
}

/** The pieces between the occurrences of a string. The empty one occurs around each character. */
function piecesAround(text: string, part: string, budget: Budget): string[] {
  if (part === "") return ["", ...runesOf(text, budget), ""];
  spendOnSearch(text, part, budget);
  let pieces = 1;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + part.length)) pieces++;
  budget.spend(STEPS_PER_PIECE * pieces);
  return text.split(part);
}

/** An optional count, which starlark-go wants to fit 64 bits. Without one there is no limit, which is -1. */
function limitOf(limit: Value, subject: string): number {
  const count = given(limit) ? asInt(limit, subject) : -1n;
  if (count !== BigInt.asIntN(64, count)) throw new ProgramError(`${subject} is too large.`, { culprit: limit });
  return Number(count);
}

/** @param most How many cuts to make at most. A negative number sets no limit. */
function splitAt(text: string, separator: string, most: number, isFromRight: boolean, budget: Budget): string[] {
  const pieces = piecesAround(text, separator, budget);
  if (most < 0 || pieces.length <= most + 1) return pieces;
  const kept = pieces.length - most;
  return isFromRight
    ? [pieces.slice(0, kept).join(separator), ...pieces.slice(kept)]
    : [...pieces.slice(0, most), pieces.slice(most).join(separator)];
}

function splitAtSpaces(text: string, most: number, isFromRight: boolean, budget: Budget): string[] {
  budget.spend(STEPS_PER_PIECE * text.length);
  // Words and gaps take turns, so what lies past the limit can be joined as it was.
  const pieces = text.split(SPACES);
  const words = pieces.filter((piece, index) => index % 2 === 0 && piece !== "");
  if (most < 0 || words.length <= most) return words;
  const edge = (piece: string | undefined): number => (piece === "" ? 2 : 0);
  return isFromRight
    ? [pieces.slice(0, pieces.length - edge(pieces.at(-1)) - 2 * most).join(""), ...words.slice(words.length - most)]
    : [...words.slice(0, most), pieces.slice(edge(pieces[0]) + 2 * most).join("")];
}

function splitting(isFromRight: boolean): Definition<Str> {
  return {
    takes: "separator?, maxsplit?",
    about: `Cuts it at a separator, or else at white space, starting from the ${isFromRight ? "right" : "left"}.`,
    run({ self, budget }, separator, limit) {
      const most = limitOf(limit, "The number of splits");
      const pieces =
        separator.type === "NoneType"
          ? splitAtSpaces(self.value, most, isFromRight, budget)
          : splitAt(self.value, separatorOf(separator), most, isFromRight, budget);
      return list(pieces.map((piece) => strFrom(self, piece)));
    },
  };
}

export const STRING_METHODS = new Methods<Str>({
  ...LETTER_METHODS,
  count: {
    takes: "part, start?, end?",
    about: "Counts the places at which a part stands, without overlaps.",
    run: ({ self, budget }, part, from, to) =>
      int(piecesAround(within(self, from, to), asString(part, "What is counted"), budget).length - 1),
  },
  endswith: affixed("endsWith"),
  find: finding("indexOf", false),
  format: {
    takes: "*args, **kwargs",
    about: "Takes this string for a format, and fills each `{}`, `{0}` or `{name}` in it with an argument.",
    allowsRepeatedKeywords: true,
    run: ({ self, rest, keywords, budget }) => formatFields(self, rest, keywords, budget),
  },
  index: finding("indexOf", true),
  join: {
    takes: "iterable",
    about: "Joins strings, with this one between them.",
    run({ self, budget }, items) {
      const elements = [...elementsOf(items, budget)];
      const parts = elements.map((each) => asString(each, "Each item that is joined"));
      budget.spendOnText(parts.reduce((size, part) => size + part.length + self.value.length + 16, 0));
      return strFrom(undefined, parts.join(self.value), elements);
    },
  },
  lstrip: stripping("Gives it without the white space, or the given characters, at its start.", true, false),
  partition: partitioning("indexOf"),
  removeprefix: {
    takes: "prefix",
    about: "Gives it without a prefix, if it has that.",
    run({ self }, value) {
      const prefix = asString(value, "The prefix");
      return strFrom(self, self.value.startsWith(prefix) ? self.value.slice(prefix.length) : self.value);
    },
  },
  removesuffix: {
    takes: "suffix",
    about: "Gives it without a suffix, if it has that.",
    run({ self }, value) {
      const suffix = asString(value, "The suffix");
      return strFrom(
        self,
        self.value.endsWith(suffix) ? self.value.slice(0, self.value.length - suffix.length) : self.value,
      );
    },
  },
  replace: {
    takes: "old, new, count?",
    about: "Gives it with one part replaced by another, everywhere or so many times.",
    run({ self, budget }, from, to, limit) {
      const old = asString(from, "What is replaced");
      const fresh = asString(to, "The replacement");
      const most = limitOf(limit, "The number of replacements");
      const pieces = piecesAround(self.value, old, budget);
      budget.spendOnText(pieces.length * fresh.length);
      const replaced = most < 0 ? pieces : pieces.slice(0, most + 1);
      return strFrom(self, [replaced.join(fresh), ...pieces.slice(replaced.length)].join(old));
    },
  },
  rfind: finding("lastIndexOf", false),
  rindex: finding("lastIndexOf", true),
  rpartition: partitioning("lastIndexOf"),
  rsplit: splitting(true),
  rstrip: stripping("Gives it without the white space, or the given characters, at its end.", false, true),
  split: splitting(false),
  splitlines: {
    takes: "keepends?",
    about: "Cuts it into lines.",
    run({ self, budget }, keepends) {
      const keepsEnds = given(keepends) && asBool(keepends, "The argument of `splitlines`");
      budget.spend(STEPS_PER_PIECE * piecesAround(self.value, "\n", budget).length);
      return list(splitLines(self.value).map((line) => strFrom(self, keepsEnds ? line : line.replace(/\n$/, ""))));
    },
  },
  startswith: affixed("startsWith"),
  strip: stripping("Gives it without the white space, or the given characters, at both ends.", true, true),
});
