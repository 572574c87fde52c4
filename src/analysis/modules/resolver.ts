import path from "node:path";
import { memoize } from "../../base/memo.js";
import { nearest, Speller, type Suggestion } from "../../base/suggest.js";
import type { Ancestry } from "../../files/ancestry.js";
import { isInWorkTree } from "../../files/confined.js";
import { inside, isWithin } from "../../files/paths.js";
import { STDLIB } from "../../lucicfg/internal/stdlib.js";
import { parseLabel } from "../../lucicfg/labels.js";
import { PACKAGE_FILE, type Manifest } from "../../lucicfg/package/manifest.js";
import type { Resolution, Sources } from "../../lucicfg/sources.js";

const OPAQUE: Resolution = { kind: "opaque" };
const CLIMBS: Resolution = { kind: "invalid", cause: "climbs above the root of its package" };

/** Finds the file that a module string names, by the rules with which lucicfg runs code. */
export class Resolver {
  constructor(
    private readonly ancestry: Ancestry,
    private readonly packages: Pick<Sources, "dependency"> & {
      manifest(root: string): Manifest | undefined;
      isRemote(directory: string): boolean;
    },
    private readonly searched: readonly string[],
  ) {}

  resolve(directory: string, reference: string): Resolution {
    const root = this.ancestry.holding(PACKAGE_FILE, directory);
    const label = parseLabel(reference);
    if ("fault" in label) return { kind: "invalid", cause: label.fault };
    if (label.packageName !== undefined) return this.inNamedPackage(directory, root, label.packageName, label.path);
    if (label.isRooted) return withPrefix("//", this.fromRoot(directory, root, label.path));
    const target = path.join(directory, reference);
    if (root !== undefined) return isWithin(root, target) ? this.lookUp(root, directory, reference) : CLIMBS;
    const top = this.ancestry.top(directory);
    if (!isWithin(top, target)) return OPAQUE;
    const found = this.lookUp(top, directory, reference);
    return found.kind === "invalid" && !isWithin(directory, target) ? OPAQUE : found;
  }

  /** The file there, if there is one. It spares the cost of a suggestion. */
  fileUnder(root: string, relativePath: string): string | undefined {
    const found = this.foundUnder(root)(relativePath);
    return found.kind === "file" ? found.path : undefined;
  }

  under(root: string, relativePath: string): Resolution {
    return this.withSuggestion(this.foundUnder(root)(relativePath), root, relativePath);
  }

  private inNamedPackage(directory: string, root: string | undefined, name: string, rest: string): Resolution {
    if (name === "@proto") return OPAQUE;
    if (climbs(rest)) return CLIMBS;
    if (name === "@stdlib") return withPrefix("@stdlib//", inStdlib(rest));
    const manifest = root === undefined ? LOOSE_FILES : this.packages.manifest(root);
    if (!manifest) return OPAQUE;
    if (name === manifest.name) return withPrefix(`${name}//`, this.fromRoot(directory, root, rest));
    const declared = manifest.dependencies.map((each) => each.name);
    if (root !== undefined && declared.includes(name)) {
      const other = this.packages.dependency(root, name, root)?.root;
      return other === undefined ? OPAQUE : withPrefix(`${name}//`, this.under(other, rest));
    }
    if (!manifest.isComplete) return OPAQUE;
    const meant = nearest(name, ["@stdlib", "@proto", manifest.name ?? "", ...declared]);
    return { kind: "undeclared", name, suggestion: meant && { ...meant, text: `${meant.text}//${rest}` } };
  }

  /** Without a package, the root is that of whichever script runs. It is one of the directories above with a script. */
  private fromRoot(directory: string, root: string | undefined, relativePath: string): Resolution {
    if (root !== undefined) {
      const found = this.under(root, relativePath);
      return found.kind === "missing" && this.isUnderLooseScript(root, relativePath) ? OPAQUE : found;
    }
    if (climbs(relativePath)) return CLIMBS;
    const mayHoldScript = (each: string): boolean => each === directory || this.mayHoldStarlark(each);
    const roots = this.ancestry.of(directory).filter(mayHoldScript);
    const results = roots.map((each) => this.foundUnder(each)(relativePath));
    const [only, ...others] = results.filter(({ kind }) => kind !== "missing");
    if (only) return others.length === 0 ? only : OPAQUE;
    return { kind: "missing", suggestion: roots.map((each) => this.respell(each, relativePath)).find(Boolean) };
  }

  /**
   * A script outside any package ignores `PACKAGE.star`. In all files that it loads, `//` is the script's directory.
   */
  private isUnderLooseScript(root: string, relativePath: string): boolean {
    const loose = this.ancestry.of(root).filter((each) => this.ancestry.holding(PACKAGE_FILE, each) === undefined);
    return loose.some((each) => this.mayHoldStarlark(each) && this.under(each, relativePath).kind === "file");
  }

  private lookUp(root: string, directory: string, relativePath: string): Resolution {
    return this.withSuggestion(this.find(root, directory, relativePath), directory, relativePath);
  }

  private withSuggestion(found: Resolution, directory: string, relativePath: string): Resolution {
    return found.kind === "missing" ? { ...found, suggestion: this.respell(directory, relativePath) } : found;
  }

  /** Files all over a project load the same few paths from its root. */
  private readonly foundUnder = memoize((root: string) =>
    memoize((relativePath: string) => (climbs(relativePath) ? CLIMBS : this.find(root, root, relativePath))),
  );

  /** Like `lookUp`, without the cost of a suggestion. */
  private find(root: string, directory: string, relativePath: string): Resolution {
    const target = path.join(directory, relativePath).replace(/(?<=.)[/\\]$/, "");
    if (!this.mayRead(root, directory, target)) return OPAQUE;
    const nested = this.packageBetween(root, target);
    if (nested !== undefined)
      return { kind: "invalid", cause: `leads into \`${path.basename(nested)}\`, which is a package of its own` };
    const kind = this.ancestry.files.kind(target);
    if (kind === "file") return { kind, path: target, packageRoot: this.ancestry.holding(PACKAGE_FILE, root) };
    return kind === "unknown" ? OPAQUE : { kind: "missing", suggestion: undefined };
  }

  /** The innermost package that holds a file and lies inside another. lucicfg looks for those only on the disk. */
  private packageBetween(root: string, file: string): string | undefined {
    const isPackage = (each: string): boolean => this.ancestry.files.kind(inside(each, PACKAGE_FILE)) === "file";
    if (!isPackage(root) || this.packages.isRemote(root)) return undefined;
    for (let each = path.dirname(file); each !== root && isWithin(root, each); each = path.dirname(each))
      if (isPackage(each)) return each;
    return undefined;
  }

  /**
   * Nothing in `.git` is read. Outside a repository, a link is followed only within the project or a directory that is
   * searched. Inside one, the file system itself keeps links from leading out.
   */
  private mayRead(root: string, directory: string, target: string): boolean {
    const { files } = this.ancestry;
    const top = this.ancestry.top(directory);
    if (!isInWorkTree(top, target)) return false;
    if (this.ancestry.repositoryRoot(directory) !== undefined || files.kind(target) === "missing") return true;
    const real = files.realPath(target);
    if (real === path.join(files.realPath(directory), path.relative(directory, target))) return true;
    const allowed = [root === top ? directory : root, ...this.searched];
    return allowed.some((each) => isInWorkTree(files.realPath(each), real));
  }

  /** The path with each part that does not exist replaced by its nearest sibling, if that leads to a file. */
  private respell(directory: string, relativePath: string): Suggestion | undefined {
    const { files } = this.ancestry;
    const parts: Suggestion[] = [];
    let current = directory;
    for (const part of relativePath.split("/")) {
      const text = [part, `${part}.star`].find((name) => files.kind(path.join(current, name)) !== "missing");
      const meant = text === undefined ? this.spellerIn(current).suggest(part) : { text, isSure: true };
      if (!meant) return undefined;
      parts.push(meant);
      current = path.join(current, meant.text);
    }
    if (files.kind(current) !== "file") return undefined;
    return { text: parts.map(({ text }) => text).join("/"), isSure: parts.every(({ isSure }) => isSure) };
  }

  private readonly spellerIn = memoize(
    (directory: string) => new Speller(this.ancestry.files.list(directory)?.keys() ?? []),
  );

  private readonly mayHoldStarlark = memoize((directory: string): boolean => {
    const entries = this.ancestry.files.list(directory);
    return !entries || [...entries.keys()].some((name) => name.endsWith(".star"));
  });
}

const LOOSE_FILES: Manifest = {
  name: "@__main__",
  lucicfgVersion: undefined,
  dependencies: [],
  isComplete: true,
  entrypoints: [],
};

function climbs(relativePath: string): boolean {
  return relativePath.includes("..") && /^\.\.(?:\/|$)/.test(path.posix.join(".", relativePath));
}

function inStdlib(relativePath: string): Resolution {
  const clean = path.posix.join(".", relativePath).replace(/\/$/, "");
  if (STDLIB.has(clean)) return { kind: "stdlib", path: clean };
  const directory = clean.slice(0, clean.lastIndexOf("/") + 1);
  const siblings = [...STDLIB.keys()]
    .filter((each) => each.startsWith(directory))
    .map((each) => each.slice(directory.length));
  const meant = nearest(clean.slice(directory.length), siblings);
  return { kind: "missing", suggestion: meant && { ...meant, text: directory + meant.text } };
}

function withPrefix(prefix: string, resolution: Resolution): Resolution {
  return resolution.kind === "missing" && resolution.suggestion
    ? { ...resolution, suggestion: { ...resolution.suggestion, text: prefix + resolution.suggestion.text } }
    : resolution;
}
