import path from "node:path";
import { memoize } from "../base/memo.js";

// The patterns of `pkg.resources` and `tracked_files`: Go's, with `!` for an exception and `**/` for any directory.

/** Whether some patterns cover a relative path. Exceptions always win, and alone they are exceptions from everything. */
export function coversFile(patterns: readonly string[], relative: string): boolean {
  const excluded = patterns.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const included = patterns.filter((each) => !each.startsWith("!"));
  const [whole, base] = [[...relative], [...path.posix.basename(relative)]];
  const covers = (each: string): boolean =>
    each.startsWith("**/") ? matches(each.slice(3), base) : matches(each, whole);
  const isIncluded = included.length === 0 ? excluded.length > 0 : included.some(covers);
  return isIncluded && !excluded.some(covers);
}

export function isFilePattern(pattern: string): boolean {
  return pattern.replace(PART, "") === "";
}

const IN_CLASS = String.raw`(?:\\[^]|[^\]\\-])`;
const RANGE = new RegExp(`(${IN_CLASS})(?:-(${IN_CLASS}))?`, "gu");
/** A class, an escaped character, a run of stars, or any other character. */
const PART = new RegExp(String.raw`\[(?:\^|(?!\^))(?:${RANGE.source})+\]|\\[^]|\*+|[^[\\]`, "gu");

function matches(pattern: string, characters: readonly string[]): boolean {
  // All the places at which the parts so far can end, so that nothing is tried twice, however many stars there are.
  let ends = [0];
  for (const part of partsOf(pattern)) {
    if (part.startsWith("*")) ends = afterStar(ends, characters);
    else ends = ends.filter((at) => fits(part, characters[at])).map((at) => at + 1);
    if (ends.length === 0) return false;
  }
  return ends.includes(characters.length);
}

const partsOf = memoize((pattern: string): readonly string[] => pattern.match(PART) ?? []);

/** A star takes any characters but `/`. */
function afterStar(starts: readonly number[], characters: readonly string[]): number[] {
  const ends = new Set(starts);
  for (const at of ends) if (fits("?", characters[at])) ends.add(at + 1);
  return [...ends];
}

function fits(part: string, character: string | undefined): boolean {
  if (character === undefined) return false;
  if (part === "?") return character !== "/";
  const code = character.codePointAt(0) ?? 0;
  if (!part.startsWith("[")) return code === codeOf(part);
  const isNegated = part[1] === "^";
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(RANGE)];
  return ranges.some(([, low = "", high = low]) => codeOf(low) <= code && code <= codeOf(high)) !== isNegated;
}

function codeOf(character: string): number {
  return character.codePointAt(character.startsWith("\\") ? 1 : 0) ?? 0;
}
