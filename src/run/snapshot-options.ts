import path from "node:path";
import { Planner } from "../config/planner.js";
import type { SnapshotOptions } from "../engine/snapshot.js";
import { STALE_OUTPUT } from "../findings/categories.js";
import { selectChecks, type Catalogue } from "../lint/check-list.js";
import { isPackageFile } from "../lucicfg/package/manifest.js";
import { findFiles } from "./find-files.js";
import type { RunOptions } from "./run.js";
import type { PlannedTask } from "./select-tasks.js";

export function snapshotOptionsOf(
  { asLucicfg, packages, paths, maxSteps, detail }: RunOptions,
  tasks: readonly PlannedTask[],
  planner: Planner,
  catalogue: Catalogue,
): SnapshotOptions {
  const configs = [...new Set(tasks.map(({ config }) => config))];
  const lists = new Map(configs.map(({ checks }) => [checks.join(), checks]));
  const checks = [...lists.values()].flatMap((list) => selectChecks(catalogue, list).active.map(({ check }) => check));
  const withUsage = checks.some(({ needsUsage }) => needsUsage);
  const withFreshness = checks.some(({ name }) => name === STALE_OUTPUT);
  const roots = configs.map(({ root }) => root);
  // Any package of the repository may use a module, so for those checks the whole of it is searched.
  const otherPackages = [...new Set([...roots, ...(withUsage ? packagesAround(roots, planner) : [])])];
  return {
    withAdvice: !asLucicfg,
    packages,
    searched: paths,
    evaluation: asLucicfg ? undefined : { maxSteps, withUsage, withFreshness, otherPackages },
    detail: { ...detail, identities: detail.identities || tasks.some(({ baseline }) => baseline) },
  };
}

function packagesAround(roots: readonly string[], { ancestry }: Planner): string[] {
  const repositories = new Set(roots.flatMap((root) => ancestry.repositoryRoot(root) ?? []));
  return [...repositories].flatMap((repository) => {
    const everything = new Planner(ancestry.files, [], { cwd: repository, asLucicfg: true });
    const { files } = findFiles([repository], everything, false);
    return files.filter(isPackageFile).map((file) => path.dirname(file));
  });
}
