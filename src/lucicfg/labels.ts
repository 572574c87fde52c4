import path from "node:path";

/** What the string of a `load`, `exec` or `io.read_file` says. */
export interface Label {
  /** With its `@`. Undefined for the package of the module that is running. */
  readonly packageName: string | undefined;
  /** Whether the path starts at the root of the package, and not in the directory of that module. */
  readonly isRooted: boolean;
  readonly path: string;
}

/** The label, or what is wrong with it, as it goes on after "the path". */
export function parseLabel(text: string): Label | { readonly fault: string } {
  if (!text.startsWith("@") && !text.startsWith("//")) return { packageName: undefined, isRooted: false, path: text };
  const slashes = text.indexOf("//");
  if (slashes < 0) return { fault: "starts with `@` but has no `//` after the package name" };
  if (slashes === 1) return { fault: "has no package name between `@` and `//`" };
  return { packageName: text.slice(0, slashes) || undefined, isRooted: true, path: text.slice(slashes + 2) };
}

/** A path without `.`, needless `..` and doubled or final slashes, as Go's `path.Clean` gives it. */
export function cleanPath(relative: string): string {
  return path.posix.normalize(relative).replace(/(?<=.)\/$/, "");
}

/** Whether a path is absolute, or climbs above the directory that it starts from. */
export function leavesDirectory(relative: string): boolean {
  return /^(?:\/|\.\.(?:\/|$))/.test(cleanPath(relative));
}
