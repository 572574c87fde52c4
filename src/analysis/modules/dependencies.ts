import { addTo } from "../../base/multimap.js";
import { compareStrings } from "../../base/order.js";
import { listed } from "../../base/wording.js";
import type { Ancestry } from "../../files/ancestry.js";
import type { PackageCache } from "../../files/package-cache.js";
import { absolutePath, inside, isWithin } from "../../files/paths.js";
import { specOf } from "../../files/remote-source.js";
import { cleanPath, leavesDirectory } from "../../lucicfg/labels.js";
import { type Dependencies, type Dependency } from "../../lucicfg/package/dependency.js";
import { PACKAGE_FILE, type DeclaredDependency, type Manifest } from "../../lucicfg/package/manifest.js";
import { LOCK_FILE, revisionInLock } from "../../lucicfg/stamps.js";
import { itemAt } from "../../starlark/values/indexing.js";
import type { ProjectSettings } from "./module-graph.js";

// Finds all that a package depends on, and selects one revision of each as lucicfg does.

export interface PackageSurroundings {
  readonly ancestry: Ancestry;
  readonly cache: PackageCache;
  readonly settings: Pick<ProjectSettings, "packages" | "repositories">;
  /** The text of the main package's lock. */
  readonly lock: () => string;
  readonly manifest: (root: string) => Manifest | undefined;
}

/** One revision of a package, as some other one asks for it. */
interface Request extends Dependency {
  /** The direct dependency of the main package that has first led to it. */
  readonly through: string;
  readonly isMissing?: boolean;
  readonly conflict?: string;
  /** What it asks for in turn. */
  readonly needs: Request[];
}

export function dependenciesOf(main: string, around: PackageSurroundings): Dependencies {
  const start: Request = { name: around.manifest(main)?.name ?? "", root: main, through: "", needs: [] };
  const requests = allRequests(start, around);
  const byName = new Map<string, Request[]>();
  for (const request of requests) addTo(byName, request.name, request);
  const choices = new Map(Array.from(byName, ([name, rivals]) => [name, choiceAmong(rivals, around)]));
  // What only a revision that has lost asks for is no part of the run.
  const used = new Set([start]);
  for (const { needs } of used) for (const { name } of needs) used.add(choices.get(name) ?? start);
  const selected = [...used].slice(1).sort((a, b) => compareStrings(a.name, b.name));
  const isChosenByName = ({ name }: Request): boolean => Object.hasOwn(around.settings.packages, name);
  const unsettled = [...choices.values(), ...requests].find(({ whyNot }) => whyNot !== undefined);
  const plain = ({ name, remote, root, whyNot, remedy }: Request): Dependency => ({
    name,
    remote,
    root,
    whyNot,
    remedy,
  });
  return {
    // A checkout that the user has named serves whichever revision is meant.
    selected: selected.map((each) =>
      plain(each.root === undefined && isChosenByName(each) ? (byName.get(each.name)?.[0] ?? each) : each),
    ),
    unsettled: unsettled && plain(unsettled),
    missing: requests.flatMap(({ name, remote, root, isMissing }) =>
      isMissing && remote ? [{ name, remote, root }] : [],
    ),
    conflicts: [...new Set([...requests, ...choices.values()])].flatMap(({ through, conflict }) =>
      conflict === undefined ? [] : [{ through, message: conflict }],
    ),
    isOverridden: selected.some(({ remote }) => remote?.revision === OVERRIDDEN),
  };
}

/** In place of the revision of a package in a repository that `-repo-override` replaces. */
const OVERRIDDEN = "@overridden";

function allRequests(start: Request, around: PackageSurroundings): Request[] {
  const keyOf = ({ name, remote, root }: Request): string => JSON.stringify([name, remote ?? root]);
  const seen = new Map([[keyOf(start), start]]);
  for (const parent of seen.values()) {
    for (const declared of parent.root === undefined ? [] : (around.manifest(parent.root)?.dependencies ?? [])) {
      const { name } = declared;
      const found = checked(name, located(declared, parent, around), around);
      const fresh = { ...found, name, through: parent.through || name, needs: [] };
      const request = seen.get(keyOf(fresh)) ?? fresh;
      seen.set(keyOf(request), request);
      parent.needs.push(request);
    }
  }
  return [...seen.values()];
}

type Found = Omit<Request, "name" | "through" | "needs">;

function located(
  { name, local, remote: declared }: DeclaredDependency,
  parent: Request,
  around: PackageSurroundings,
): Found {
  const { packages, repositories } = around.settings;
  const named = Object.hasOwn(packages, name) ? packages[name] : undefined;
  const { root: from = "" } = parent;
  const source =
    declared ??
    (parent.remote && local !== undefined
      ? { ...parent.remote, path: cleanPath(`${parent.remote.path}/${local}`) }
      : undefined);
  if (!source && local !== undefined)
    return around.cache.findBeside(from, local) ?? inRepository(name, from, local, around);
  if (!source) return { whyNot: "has a source that lucifmt cannot work out", remedy: "Write it out." };
  if (leavesDirectory(source.path))
    return { conflict: `\`${parent.name}\` looks for \`${name}\` outside its own repository.` };
  const checkout = repositories[specOf(source)];
  if (checkout !== undefined)
    return { remote: { ...source, revision: OVERRIDDEN }, root: absolutePath(checkout, source.path) };
  if (named !== undefined) return { remote: source, root: named };
  // A checkout that is named for one package also holds those that lie beside it.
  const beside =
    local !== undefined && !around.cache.holds(from) ? inRepository(name, from, local, around).root : undefined;
  return { remote: source, ...(beside === undefined ? around.cache.find(source) : { root: beside }) };
}

function inRepository(name: string, from: string, relative: string, { ancestry }: PackageSurroundings): Found {
  const root = absolutePath(from, relative);
  const kind = isWithin(ancestry.top(from), root) ? ancestry.files.kind(inside(root, PACKAGE_FILE)) : "missing";
  if (kind === "missing") return {};
  if (kind !== "file")
    return { whyNot: "lies outside what lucifmt may read", remedy: "Check it out inside the repository." };
  if (ancestry.top(root) === ancestry.top(from)) return { root };
  return {
    conflict: `\`${name}\` lies in a submodule, so it cannot be a local dependency. Use \`pkg.source.googlesource\`.`,
  };
}

/** Looks at the `PACKAGE.star` of what was found. */
function checked(name: string, found: Found, { manifest, settings }: PackageSurroundings): Found {
  const { root, remote } = found;
  if (root === undefined) return found;
  const declared = manifest(root);
  if (!declared) return { remote, whyNot: `has no ${PACKAGE_FILE} that can be read`, remedy: "Check its path." };
  // `--package` has a warning of its own for this.
  if ((declared.name ?? name) === name || settings.packages[name] === root) return found;
  return { remote, conflict: `The package that is to be \`${name}\` calls itself \`${declared.name}\`.` };
}

/** lucicfg takes the newest revision. Only the server can tell which that is, but the lock has its answer. */
function choiceAmong(rivals: readonly Request[], { lock }: PackageSurroundings): Request {
  const first = itemAt(rivals, 0);
  const { name } = first;
  const unresolved = { name, through: first.through || (rivals.at(-1)?.through ?? ""), needs: [] };
  const homes = new Set(rivals.map(({ remote }) => (remote ? specOf(remote) : "this repository")));
  if (homes.size > 1)
    return {
      ...unresolved,
      conflict: `\`${name}\` is asked for from two places: ${[...homes].join(" and ")}. A run can have it from only one.`,
    };
  const revisions = new Set(rivals.map(({ remote }) => remote?.revision ?? ""));
  if (revisions.size === 1) return first;
  const locked = revisionInLock(lock(), name);
  return (
    rivals.find(({ remote }) => remote?.revision === locked) ?? {
      ...unresolved,
      whyNot: `is asked for at the revisions ${listed([...revisions])}, and ${LOCK_FILE} has none of them`,
      remedy: "Run `lucicfg generate` once, which asks the server for the newest, or make the packages agree.",
    }
  );
}
