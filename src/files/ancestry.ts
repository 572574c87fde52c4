import path from "node:path";
import { memoize } from "../base/memo.js";
import { type FileSystem, hasEntry } from "./file-system.js";
import { inside } from "./paths.js";

/** Looks upwards from directories, never past the root of their repository. */
export class Ancestry {
  constructor(readonly files: FileSystem) {}

  /** The directory and those above it, nearest first, up to the root of the repository or else of the volume. */
  readonly of = memoize((directory: string): readonly string[] => {
    const parent = path.dirname(directory);
    return parent === directory || this.isRepositoryRoot(directory) ? [directory] : [directory, ...this.of(parent)];
  });

  /** The root of the repository, or outside one that of the volume. */
  top(directory: string): string {
    return this.of(directory).at(-1) ?? directory;
  }

  repositoryRoot(directory: string): string | undefined {
    const top = this.top(directory);
    return this.isRepositoryRoot(top) ? top : undefined;
  }

  /** The nearest directory, at or above this one, that holds a file of that name. */
  holding(name: string, directory: string): string | undefined {
    return this.holders(name)(directory);
  }

  private readonly holders = memoize((name: string) =>
    memoize((directory: string): string | undefined => {
      if (hasEntry(this.files, directory, name) && this.files.kind(inside(directory, name)) !== "directory")
        return directory;
      const parent = this.of(directory)[1];
      return parent && this.holding(name, parent);
    }),
  );

  private readonly isRepositoryRoot = memoize(
    (directory: string): boolean =>
      hasEntry(this.files, directory, ".git") || hasEntry(this.files, path.dirname(directory), ".citc"),
  );
}
