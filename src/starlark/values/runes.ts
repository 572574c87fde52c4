// The characters in a string of bytes, as Go reads them.
import { isUtf8 } from "node:buffer";
import type { Budget } from "../budget.js";
import { textOf } from "./make.js";

/** One character of UTF-8, or else one byte. */
const RUNE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[^]/g;

export function isAscii(value: string): boolean {
  return !/[^\0-\x7f]/.test(value);
}

/** The characters of a string. A byte that is part of none stands alone. */
export function runesOf(value: string, budget: Budget): string[] {
  budget.spend(value.length);
  if (isAscii(value)) return value.split("");
  budget.spend(8 * value.length);
  return (value.match(RUNE) ?? []).flatMap((rune) =>
    rune.length === 1 || isUtf8(Buffer.from(rune, "latin1")) ? rune : [...rune],
  );
}

export function codePointOf(rune: string): number {
  return textOf(rune).codePointAt(0) ?? 0;
}

/** The text of a string, in which each byte that is part of no character has become U+FFFD. */
export function wellFormedText(value: string, budget: Budget): string {
  return isAscii(value) ? value : runesOf(value, budget).map(textOf).join("");
}
