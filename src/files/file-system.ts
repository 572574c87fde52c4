import { compareStrings } from "../base/order.js";
import { inside } from "./paths.js";

export type Content = string | Uint8Array;

/** What an entry of a directory is in itself, without following it. */
export type EntryKind = "file" | "directory" | "link" | "other";

/** How everything sees files. Paths are absolute. Nothing here throws, except `read`. */
export interface FileSystem {
  /** Follows links. `unknown` is whatever cannot be looked at, or is neither file nor directory. */
  readonly kind: (file: string) => "file" | "directory" | "missing" | "unknown";
  /** The entries of a directory, sorted by name, or undefined if it cannot be read. */
  readonly list: (directory: string) => ReadonlyMap<string, EntryKind> | undefined;
  /** The message of what it throws is fit for users. */
  readonly read: (file: string) => Content;
  /** The path with all links followed. */
  readonly realPath: (file: string) => string;
  /** Whether an earlier listing shows that a directory has no such entry. This spares a search most calls of `kind`. */
  readonly isKnownToLack?: ((directory: string, name: string) => boolean) | undefined;
}

export function sortedEntries(entries: Iterable<readonly [string, EntryKind]>): Map<string, EntryKind> {
  return new Map([...entries].sort(([a], [b]) => compareStrings(a, b)));
}

/** Whether a directory has an entry of this name, be it one that cannot be looked at. */
export function hasEntry(files: FileSystem, directory: string, name: string): boolean {
  if (files.isKnownToLack?.(directory, name)) return false;
  const kind = files.kind(inside(directory, name));
  return kind === "unknown" ? !!files.list(directory)?.has(name) : kind !== "missing";
}

export const MAX_FILE_SIZE = 32 * 1024 * 1024;

export const TOO_LARGE = "The file is larger than 32 MiB, which is lucifmt's limit. Split it or exclude it.";
