import path from "node:path";
import { type Ancestry, isWithin } from "../file-system.js";
import { luciFacts } from "../luci/api.js";
import { nearest } from "../suggest.js";
import type { Manifest } from "./manifest.js";
import { PACKAGE_FILE, type Resolution } from "./project.js";

const OPAQUE: Resolution = { kind: "opaque" };
const CLIMBS: Resolution = { kind: "invalid", cause: "climbs above the root of its package" };

/** Finds the file that a module string names, by the rules with which lucicfg runs code. */
export class Resolver {
  constructor(
    private readonly ancestry: Ancestry,
    private readonly manifestAt: (root: string) => Manifest | undefined,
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
    if (root !== undefined && manifest.dependencies.has(name)) {
      return withPrefix(`${name}//`, this.inDependency(root, manifest.dependencies.get(name), rest));
    }
    if (!manifest.isComplete) return OPAQUE;
    const meant = nearest(name, ["@stdlib", "@proto", manifest.name ?? "", ...manifest.dependencies.keys()]);
    return { kind: "undeclared", name, suggestion: meant && `${meant}//${rest}` };
  }

  private inDependency(root: string, localPath: string | undefined, relativePath: string): Resolution {
    const other = localPath === undefined ? undefined : path.join(root, localPath);
    if (other === undefined || !isWithin(this.ancestry.top(root), other)) return OPAQUE;
    return this.ancestry.files.kind(path.join(other, PACKAGE_FILE)) === "file"
      ? this.under(other, relativePath)
      : OPAQUE;
  }

  /** Without a package, the root is that of whichever script runs. It is one of the directories above with a script. */
  private fromRoot(directory: string, root: string | undefined, relativePath: string): Resolution {
    if (root !== undefined) return this.under(root, relativePath);
    if (climbs(relativePath)) return CLIMBS;
    const mayHoldScript = (each: string): boolean =>
      each === directory || (this.ancestry.files.list(each)?.some((name) => name.endsWith(".star")) ?? true);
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
    for (let each = path.dirname(target); each !== root && isWithin(root, each); each = path.dirname(each)) {
      if (this.ancestry.files.kind(path.join(each, PACKAGE_FILE)) !== "file") continue;
      return { kind: "invalid", cause: `leads into \`${path.basename(each)}\`, which is a package of its own` };
    }
    const kind = this.ancestry.files.kind(target);
    if (kind === "file") return { kind, path: target, packageRoot: this.ancestry.holding(PACKAGE_FILE, root) };
    return kind === "unknown" ? OPAQUE : { kind: "missing", suggestion: this.respell(directory, relativePath) };
  }

  /** The path with each part that does not exist replaced by its nearest sibling, if that leads to a file. */
  private respell(directory: string, relativePath: string): string | undefined {
    const { files } = this.ancestry;
    const parts: string[] = [];
    let current = directory;
    for (const part of relativePath.split("/")) {
      const exists = files.kind(path.join(current, part)) !== "missing";
      const siblings = exists ? [] : (files.list(current) ?? []);
      const meant = exists ? part : siblings.includes(`${part}.star`) ? `${part}.star` : nearest(part, siblings);
      if (meant === undefined) return undefined;
      parts.push(meant);
      current = path.join(current, meant);
    }
    return files.kind(current) === "file" ? parts.join("/") : undefined;
  }
}

const LOOSE_FILES: Manifest = {
  name: "@__main__",
  lucicfgVersion: undefined,
  dependencies: new Map(),
  isComplete: true,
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
  return { kind: "missing", suggestion: meant && directory + meant };
}

function withPrefix(prefix: string, resolution: Resolution): Resolution {
  return resolution.kind === "missing" && resolution.suggestion
    ? { ...resolution, suggestion: prefix + resolution.suggestion }
    : resolution;
}
