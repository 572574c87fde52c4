import path from "node:path";
import { memoize } from "../base/memo.js";

// The patterns of `pkg.resources` and `tracked_files`: Go's, with `!` for an exception and `**/` for any directory.

/** Whether some patterns cover a relative path. Exceptions always win, and alone they are exceptions from everything. */
export function coversFile(patterns: readonly string[], relative: string): boolean {
  const excluded = patterns.filter((each) => each.startsWith("!"));
  const included = patterns.filter((each) => !each.startsWith("!"));
  const isIncluded = included.length === 0 ? excluded.length > 0 : included.some((each) => covers(each, relative));
  return isIncluded && !excluded.some((each) => covers(each.slice(1), relative));
}

function covers(pattern: string, relative: string): boolean {
  return pattern.startsWith("**/")
    ? matches(pattern.slice(3), path.posix.basename(relative))
    : matches(pattern, relative);
}

export function isFilePattern(pattern: string): boolean {
  return pattern.replace(PART, "") === "";
}

const IN_CLASS = String.raw`(?:\\[^]|[^\]\\-])`;
const RANGE = new RegExp(`(${IN_CLASS})(?:-(${IN_CLASS}))?`, "gu");
/** A class, an escaped character, a run of stars, a `?`, or a run of plain characters. */
const PART = new RegExp(String.raw`\[(?:\^|(?!\^))(?:${RANGE.source})+\]|\\[^]|\*+|\?|[^[\\*?]+`, "gu");

/** As in Go, each star takes as little as it can, and only the latest one is ever made to take more. */
function matches(pattern: string, name: string): boolean {
  const parts = partsOf(pattern);
  let lastStar: { readonly index: number; end: number } | undefined;
  for (let index = 0, at = 0; index < parts.length || at < name.length; index++) {
    const part = parts[index];
    if (part?.startsWith("*")) {
      lastStar = { index, end: at };
      continue;
    }
    const end = part === undefined ? undefined : endOf(part, name, at);
    if (end !== undefined) {
      at = end;
      continue;
    }
    const further = lastStar && endOf("?", name, lastStar.end);
    if (!lastStar || further === undefined) return false;
    at = lastStar.end = further;
    index = lastStar.index;
  }
  return true;
}

const partsOf = memoize((pattern: string): readonly string[] => pattern.match(PART) ?? []);

/** Where a part ends in a name, if it fits at some place. */
function endOf(part: string, name: string, at: number): number | undefined {
  if (part !== "?" && !part.startsWith("[")) {
    const text = part.startsWith("\\") ? part.slice(1) : part;
    return name.startsWith(text, at) ? at + text.length : undefined;
  }
  const code = name.codePointAt(at);
  if (code === undefined || !(part === "?" ? name[at] !== "/" : isInClass(part, code))) return undefined;
  return at + (code > 0xffff ? 2 : 1);
}

function isInClass(part: string, code: number): boolean {
  const isNegated = part[1] === "^";
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(RANGE)];
  return ranges.some(([, low = "", high = low]) => codeOf(low) <= code && code <= codeOf(high)) !== isNegated;
}

function codeOf(character: string): number {
  return character.codePointAt(character.startsWith("\\") ? 1 : 0) ?? 0;
}
