import path from "node:path";

/**
 * Whether the patterns of `pkg.resources` cover a file, or undefined if that is not known. They are Go's patterns, with
 * `!` for an exception and `**` for any directory.
 */
export function isResource(patterns: readonly string[], relative: string): boolean | undefined {
  if (patterns.some((pattern) => /[[\\]/.test(pattern))) return undefined;
  const excluded = patterns.filter((each) => each.startsWith("!")).map((each) => each.slice(1));
  const included = patterns.filter((each) => !each.startsWith("!"));
  const isIncluded = included.length === 0 ? excluded.length > 0 : included.some((each) => matches(each, relative));
  return isIncluded && !excluded.some((each) => matches(each, relative));
}

function matches(pattern: string, relative: string): boolean {
  const isAnywhere = pattern.startsWith("**/");
  const source = pattern
    .slice(isAnywhere ? 3 : 0)
    .replace(/\*+|[^\w/]/gu, (part) =>
      part.startsWith("*") ? "[^/]*" : part === "?" ? "[^/]" : `\\u{${part.codePointAt(0)?.toString(16)}}`,
    );
  return new RegExp(`^${source}$`, "u").test(isAnywhere ? path.posix.basename(relative) : relative);
}
