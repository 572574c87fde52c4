import path from "node:path";
import { type FileSystem, hasEntry } from "./file-system.js";
import { inside } from "./paths.js";

/** Looks upwards from directories, never past the root of their repository. */
export class Ancestry {
  private readonly chains = new Map<string, readonly string[]>();
  private readonly holders = new Map<string, string | undefined>();

  constructor(readonly files: FileSystem) {}

  /** The directory and those above it, nearest first, up to the root of the repository or else of the volume. */
  of(directory: string): readonly string[] {
    let chain = this.chains.get(directory);
    if (!chain) {
      const parent = path.dirname(directory);
      chain = parent === directory || this.isRepositoryRoot(directory) ? [directory] : [directory, ...this.of(parent)];
      this.chains.set(directory, chain);
    }
    return chain;
  }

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
    const key = inside(directory, name);
    if (!this.holders.has(key)) {
      const parent = this.of(directory)[1];
      const isHere = hasEntry(this.files, directory, name) && this.files.kind(key) !== "directory";
      this.holders.set(key, isHere ? directory : parent && this.holding(name, parent));
    }
    return this.holders.get(key);
  }

  private isRepositoryRoot(directory: string): boolean {
    return hasEntry(this.files, directory, ".git") || hasEntry(this.files, path.dirname(directory), ".citc");
  }
}
