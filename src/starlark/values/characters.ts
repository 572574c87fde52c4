// What Go knows of characters. Its tables are those of Unicode 15.0, while Node's grow with each release.
import { loadPackage } from "../../base/packages.js";
import { isAscii } from "./runes.js";

function isKnown(character: string): boolean {
  if (isAscii(character)) return true;
  const unassigned = loadPackage("regenerate-unicode-properties/General_Category/Unassigned.js").characters;
  return !unassigned.contains(character);
}

/** The text with U+FFFD for each character that Go does not know, so that a pattern takes none of them for a letter. */
export function withoutNewerCharacters(text: string): string {
  return text.replace(/[^\0-\x7f]/gu, (character) => (isKnown(character) ? character : "\ufffd"));
}

/** Whether Go leaves a character as it is between quotes. */
export function isPrintable(character: string): boolean {
  return /[\p{L}\p{M}\p{N}\p{P}\p{S} ]/u.test(character) && isKnown(character);
}

/** Go maps one character to one, so `ß` has no capital, and no letter depends on its neighbours. */
function mapped(letter: string, other: string): string {
  return [...other].length === 1 && isKnown(letter) && isKnown(other) ? other : letter;
}

/** The letters of title case: four digraphs, and Greek capitals with an iota. JavaScript maps nothing to them. */
const TITLE_CASE = [..."ǅǈǋǲᾈᾉᾊᾋᾌᾍᾎᾏᾘᾙᾚᾛᾜᾝᾞᾟᾨᾩᾪᾫᾬᾭᾮᾯᾼῌῼ"];

function lowerLetter(letter: string): string {
  return letter === "İ" ? "i" : mapped(letter, letter.toLowerCase());
}

function upperLetter(letter: string): string {
  const capital = letter.toUpperCase();
  return mapped(letter, [...capital].length === 1 ? capital : (titleLetterOf(letter) ?? letter));
}

function titleLetterOf(letter: string): string | undefined {
  return TITLE_CASE.find((each) => each.toLowerCase() === letter.toLowerCase());
}

export function lower(text: string): string {
  return isAscii(text) ? text.toLowerCase() : Array.from(text, lowerLetter).join("");
}

export function upper(text: string): string {
  return isAscii(text) ? text.toUpperCase() : Array.from(text, upperLetter).join("");
}

/** A letter as it starts a word. Georgian has capitals, but starts no word with one. */
export function titled(letter: string): string {
  if (isAscii(letter)) return letter.toUpperCase();
  return /[\u10d0-\u10ff]/.test(letter) ? letter : (titleLetterOf(letter) ?? upperLetter(letter));
}

/** Whether a character has another case. To Go, `ß` has one, and the two Turkish letters have none. */
export function isCased(character: string): boolean {
  if (character === "İ" || character === "ı") return false;
  return character === "ß" || lower(character) !== upper(character);
}
