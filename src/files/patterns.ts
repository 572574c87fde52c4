import path from "node:path";
import type { Ignore } from "ignore";
import { addTo } from "../base/multimap.js";
import { utf8Bytes } from "../base/order.js";
import { loadPackage } from "../base/packages.js";
import { absolutePath, isWithin, relativePath } from "./paths.js";

/** Patterns in the syntax of `.gitignore`, relative to one directory. */
export class Patterns {
  private readonly matcher: Ignore;

  constructor(
    private readonly directory: string,
    private readonly lines: readonly string[],
    private readonly ignoresCase = false,
  ) {
    this.matcher = loadPackage("ignore")({ ignorecase: ignoresCase, allowRelativePaths: true }).add(
      lines.map(bytewise),
    );
  }

  /**
   * True if the path or a directory above it matches, false if a `!` pattern takes it back, and undefined if no
   * pattern has anything to say.
   */
  verdict(file: string, isDirectory: boolean): boolean | undefined {
    // A path outside the directory is matched from the ancestor that they share.
    const relative = relativePath(this.directory, file).replace(/^(?:\.\.(?:\/|$))+/, "");
    if (relative === "") return undefined;
    const { ignored, unignored } = this.matcher.test(bytewise(isDirectory ? `${relative}/` : relative));
    return ignored || (unignored ? false : undefined);
  }

  /** The patterns as they apply inside a directory that is entered although they may match it. */
  entering(directory: string): Patterns {
    if (!this.verdict(directory, true)) return this;
    const literal = relativePath(this.directory, directory).replace(/[\\*?[]/g, "\\$&");
    return new Patterns(this.directory, [...this.lines, `!/${literal}/`], this.ignoresCase);
  }
}

/**
 * git matches bytes, so `?` does not match `é`. Each byte above ASCII becomes a character with no meaning of its own.
 */
function bytewise(text: string): string {
  return utf8Bytes(text).replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(0xe000 + byte.charCodeAt(0)));
}

/** The verdict of the last list that has one. */
export function verdictOf(lists: readonly Patterns[], file: string, isDirectory: boolean): boolean | undefined {
  return lists.reduce<boolean | undefined>((verdict, list) => list.verdict(file, isDirectory) ?? verdict, undefined);
}

/**
 * Patterns that a person has typed. Beyond what git takes, they may be spelled as paths are: with `./` or `../`, with
 * backslashes, or in full.
 */
export function typedPatterns(directory: string, typed: readonly string[]): Patterns[] {
  const byDirectory = new Map<string, string[]>();
  for (const pattern of typed) {
    const sign = pattern.startsWith("!") ? "!" : "";
    const slashed = pattern.slice(sign.length).replace(/\\(?![#! [\]])/g, "/");
    const clean = slashed && path.posix.normalize(slashed);
    const [steps = ""] = /^(?:\.\.?(?:\/|$))*/.exec(clean) ?? [];
    const isAnchored = /^\.\.?(?:\/|$)|\/./.test(slashed) && !clean.startsWith("/");
    const rest = clean.slice(steps.length);
    addTo(byDirectory, absolutePath(directory, steps), sign + (isAnchored ? `/${rest || "*"}` : rest));
    if (!path.isAbsolute(clean)) continue;
    // To git, a leading `/` means this directory. So an absolute path is matched both ways.
    const volume = absolutePath(directory, path.parse(clean).root);
    const [base, full] = [directory, absolutePath(directory, clean)];
    const from = isWithin(base, full) && base !== full ? base : volume;
    if (from === base || relativePath(volume, full).includes("/"))
      addTo(byDirectory, from, `${sign}/${relativePath(from, full)}`);
  }
  return [...byDirectory].map(([each, lines]) => new Patterns(each, lines));
}
