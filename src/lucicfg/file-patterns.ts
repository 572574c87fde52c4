import path from "node:path";
import { memoize } from "../base/memo.js";
import { loadPackage } from "../base/packages.js";

// The patterns of `pkg.resources` and `tracked_files`: Go's, with `!` for an exception and `**/` for any directory.

/** Whether some patterns cover a relative path. Exceptions always win, and alone they are exceptions from everything. */
export function coversFile(patterns: readonly string[], relative: string): boolean {
  const excluded = patterns.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const included = patterns.filter((each) => !each.startsWith("!"));
  const isIncluded = included.length === 0 ? excluded.length > 0 : included.some((each) => matches(each, relative));
  return isIncluded && !excluded.some((each) => matches(each, relative));
}

export function isFilePattern(pattern: string): boolean {
  return pattern.replace(PART, "") === "";
}

const IN_CLASS = String.raw`(?:\\[^]|[^\]\\-])`;
const RANGE = new RegExp(`(${IN_CLASS})(?:-(${IN_CLASS}))?`, "gu");
/** A class, an escaped character, a run of stars, or any other character. */
const PART = new RegExp(String.raw`\[(?:\^|(?!\^))(?:${RANGE.source})+\]|\\[^]|\*+|[^[\\]`, "gu");

function matches(pattern: string, relative: string): boolean {
  const isAnywhere = pattern.startsWith("**/");
  return expressionOf(pattern.slice(isAnywhere ? 3 : 0)).matches(isAnywhere ? path.posix.basename(relative) : relative);
}

/** RE2 takes linear time, however many stars there are. */
const expressionOf = memoize((pattern: string) =>
  loadPackage("re2js").RE2JS.compile((pattern.match(PART) ?? []).map(translated).join("")),
);

function translated(part: string): string {
  if (part.startsWith("*")) return "[^/]*";
  if (part === "?") return "[^/]";
  if (!part.startsWith("[")) return escaped(part);
  const isNegated = part[1] === "^";
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(RANGE)]
    .filter(([, low = "", high = low]) => codeOf(low) <= codeOf(high))
    .map(([, low = "", high = low]) => `${escaped(low)}-${escaped(high)}`);
  if (ranges.length === 0) return isNegated ? "(?s:.)" : String.raw`\x00`;
  return `[${isNegated ? "^" : ""}${ranges.join("")}]`;
}

function codeOf(character: string): number {
  return character.codePointAt(character.startsWith("\\") ? 1 : 0) ?? 0;
}

function escaped(character: string): string {
  return `\\x{${codeOf(character).toString(16)}}`;
}
