import type { Ignore } from "ignore";
import { relativePath } from "../analysis/file-system.js";
import { loadPackage } from "../packages.js";

/** Patterns in the syntax of `.gitignore`, relative to one directory. */
export class Patterns {
  private constructor(
    private readonly directory: string,
    private readonly matcher: Ignore,
  ) {}

  static of(directory: string, lines: readonly string[]): Patterns | undefined {
    if (lines.length === 0) return undefined;
    return new Patterns(
      directory,
      loadPackage("ignore")({ ignorecase: false, allowRelativePaths: true }).add([...lines]),
    );
  }

  /** True if the path is excluded, false if a `!` pattern takes it back in, and undefined if no pattern matches. */
  verdict(file: string, isDirectory: boolean): boolean | undefined {
    // A path outside the directory is matched from the ancestor that they share.
    const relative = relativePath(this.directory, file).replace(/^(?:\.\.(?:\/|$))+/, "");
    if (relative === "") return undefined;
    const { ignored, unignored } = this.matcher.test(isDirectory ? `${relative}/` : relative);
    return ignored || (unignored ? false : undefined);
  }
}
