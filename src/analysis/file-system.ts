import path from "node:path";

/** How checks and configuration see files. Paths are absolute. Nothing here throws, except `read`. */
export interface FileSystem {
  /** Follows links. `unknown` is whatever cannot be looked at, or is neither file nor directory. */
  readonly kind: (file: string) => "file" | "directory" | "missing" | "unknown";
  /** The names in a directory, sorted, or undefined if it cannot be read. */
  readonly list: (directory: string) => readonly string[] | undefined;
  read(file: string): Uint8Array | string;
  /** The path with all links followed. */
  readonly realPath: (file: string) => string;
}

/** `path.join` for a clean directory and a plain name, at a fraction of its cost. */
export function inside(directory: string, name: string): string {
  return directory.endsWith(path.sep) ? directory + name : directory + path.sep + name;
}

export function isWithin(directory: string, file: string): boolean {
  return file === directory || file.startsWith(inside(directory, ""));
}

/** `file` as seen from `directory`, with `/` on every system. */
export function relativePath(directory: string, file: string): string {
  const relative = file.startsWith(directory + path.sep)
    ? file.slice(directory.length + 1)
    : path.relative(directory, file);
  return path.sep === "/" ? relative : relative.replaceAll(path.sep, "/");
}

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
      const kind = this.files.kind(key);
      const isHere = kind === "file" || (kind === "unknown" && this.files.list(directory)?.includes(name));
      this.holders.set(key, isHere ? directory : parent && this.holding(name, parent));
    }
    return this.holders.get(key);
  }

  private isRepositoryRoot(directory: string): boolean {
    const exists = (file: string): boolean => ["file", "directory"].includes(this.files.kind(file));
    return exists(inside(directory, ".git")) || exists(inside(path.dirname(directory), ".citc"));
  }
}
