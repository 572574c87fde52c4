import path from "node:path";
import { memoize } from "../../base/memo.js";
import { nearest, Speller, type Suggestion } from "../../base/suggest.js";
import type { Ancestry } from "../../files/ancestry.js";
import { isInWorkTree } from "../../files/confined.js";
import { absolutePath, isWithin } from "../../files/paths.js";
import { luciFacts } from "../luci/api.js";
import type { Manifest } from "./manifest.js";
import { PACKAGE_FILE, type Resolution } from "./project.js";

const OPAQUE: Resolution = { kind: "opaque" };
const CLIMBS: Resolution = { kind: "invalid", cause: "climbs above the root of its package" };

/** Finds the file that a module string names, by the rules with which lucicfg runs code. */
export class Resolver {
  constructor(
    private readonly ancestry: Ancestry,
    private readonly manifestAt: (root: string) => Manifest | undefined,
    private readonly packages: ReadonlyMap<string, string>,
    private readonly searched: readonly string[],
  ) {}

  resolve(directory: string, reference: string): Resolution {
    const root = this.ancestry.holding(PACKAGE_FILE, directory);
    if (reference.startsWith("@")) return this.inNamedPackage(directory, root, reference);
    if (reference.startsWith("//")) return withPrefix("//", this.fromRoot(directory, root, reference.slice(2)));
    const target = path.join(directory, reference);
    if (root !== undefined) return isWithin(root, target) ? this.lookUp(root, directory, reference) : CLIMBS;
    const top = this.ancestry.top(directory);
    if (!isWithin(top, target)) return OPAQUE;
    const found = this.lookUp(top, directory, reference);
    return found.kind === "invalid" && !isWithin(directory, target) ? OPAQUE : found;
  }

  under(root: string, relativePath: string): Resolution {
    return climbs(relativePath) ? CLIMBS : this.lookUp(root, root, relativePath);
  }

  private inNamedPackage(directory: string, root: string | undefined, reference: string): Resolution {
    const slashes = reference.indexOf("//");
    if (slashes < 0) return { kind: "invalid", cause: "starts with `@` but has no `//` after the package name" };
    if (slashes === 1) return { kind: "invalid", cause: "has no package name between `@` and `//`" };
    const [name, rest] = [reference.slice(0, slashes), reference.slice(slashes + 2)];
    if (name === "@proto") return OPAQUE;
    if (climbs(rest)) return CLIMBS;
    if (name === "@stdlib") return withPrefix("@stdlib//", inStdlib(rest));
    const manifest = root === undefined ? LOOSE_FILES : this.manifestAt(root);
    if (!manifest) return OPAQUE;
    if (name === manifest.name) return withPrefix(`${name}//`, this.fromRoot(directory, root, rest));
    const declared = manifest.dependencies.map((each) => each.name);
    if (root !== undefined && declared.includes(name)) {
      return withPrefix(`${name}//`, this.inDependency(this.dependencyRoot(root, name), rest));
    }
    if (!manifest.isComplete) return OPAQUE;
    const meant = nearest(name, ["@stdlib", "@proto", manifest.name ?? "", ...declared]);
    return { kind: "undeclared", name, suggestion: meant && { ...meant, text: `${meant.text}//${rest}` } };
  }

  /** Where a direct dependency of a package would lie, if it is local or its directory has been given. */
  dependencyRoot(root: string, name: string): string | undefined {
    const dependency = this.manifestAt(root)?.dependencies.findLast((each) => each.name === name);
    if (dependency?.local === undefined) return dependency && this.packages.get(name);
    const other = absolutePath(root, dependency.local);
    return isWithin(this.ancestry.top(root), other) ? other : undefined;
  }

  private inDependency(other: string | undefined, relativePath: string): Resolution {
    if (other === undefined) return OPAQUE;
    return this.ancestry.files.kind(path.join(other, PACKAGE_FILE)) === "file"
      ? this.under(other, relativePath)
      : OPAQUE;
  }

  /** Without a package, the root is that of whichever script runs. It is one of the directories above with a script. */
  private fromRoot(directory: string, root: string | undefined, relativePath: string): Resolution {
    if (root !== undefined) return this.under(root, relativePath);
    if (climbs(relativePath)) return CLIMBS;
    const mayHoldScript = (each: string): boolean => each === directory || this.mayHoldStarlark(each);
    const results = this.ancestry
      .of(directory)
      .filter(mayHoldScript)
      .map((each) => this.under(each, relativePath));
    const [only, ...others] = results.filter(({ kind }) => kind !== "missing");
    if (only) return others.length === 0 ? only : OPAQUE;
    return (
      results.find((each) => each.kind === "missing" && each.suggestion) ?? { kind: "missing", suggestion: undefined }
    );
  }

  private lookUp(root: string, directory: string, relativePath: string): Resolution {
    const target = path.join(directory, relativePath).replace(/(?<=.)[/\\]$/, "");
    if (!this.mayRead(root, directory, relativePath)) return OPAQUE;
    for (let each = path.dirname(target); each !== root && isWithin(root, each); each = path.dirname(each)) {
      if (this.ancestry.files.kind(path.join(each, PACKAGE_FILE)) !== "file") continue;
      return { kind: "invalid", cause: `leads into \`${path.basename(each)}\`, which is a package of its own` };
    }
    const kind = this.ancestry.files.kind(target);
    if (kind === "file") return { kind, path: target, packageRoot: this.ancestry.holding(PACKAGE_FILE, root) };
    return kind === "unknown" ? OPAQUE : { kind: "missing", suggestion: this.respell(directory, relativePath) };
  }

  /**
   * Nothing in `.git` is read. Outside a repository, a link is followed only within the project or a directory that is
   * searched. Inside one, the file system itself keeps links from leading out.
   */
  private mayRead(root: string, directory: string, relativePath: string): boolean {
    const { files } = this.ancestry;
    const top = this.ancestry.top(directory);
    const target = path.join(directory, relativePath);
    if (!isInWorkTree(top, target)) return false;
    if (this.ancestry.repositoryRoot(directory) !== undefined || files.kind(target) === "missing") return true;
    const real = files.realPath(target);
    if (real === path.join(files.realPath(directory), relativePath)) return true;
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
  return /^\.\.(?:\/|$)/.test(path.posix.join(".", relativePath));
}

function inStdlib(relativePath: string): Resolution {
  const { stdlib } = luciFacts();
  const clean = path.posix.join(".", relativePath).replace(/\/$/, "");
  if (stdlib.has(clean)) return { kind: "stdlib", path: clean };
  const directory = clean.slice(0, clean.lastIndexOf("/") + 1);
  const siblings = [...stdlib.keys()]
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
