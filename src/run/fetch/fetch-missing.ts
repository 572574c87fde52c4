import path from "node:path";
import { shortened } from "../../base/wording.js";
import { Planner } from "../../config/planner.js";
import { BUILT_IN } from "../../engine/catalogue.js";
import { Snapshot, type SnapshotOptions } from "../../engine/snapshot.js";
import type { Ancestry } from "../../files/ancestry.js";
import { type FileSystem } from "../../files/file-system.js";
import { zipOf } from "../../files/package-cache.js";
import { inside } from "../../files/paths.js";
import { urlOf } from "../../files/remote-source.js";
import { wholeFileFinding, type Finding } from "../../findings/finding.js";
import { PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import { findFiles } from "../find-files.js";
import type { RunOptions } from "../run.js";
import { download, FetchError } from "./download.js";

export interface Fetching extends Pick<SnapshotOptions, "packages" | "repositories"> {
  /** Is told of each package before it is downloaded. */
  readonly onFetch?: ((name: string, url: string) => void) | undefined;
}

/**
 * Downloads what some packages depend on and no cache holds, and then what those depend on. Each failure is a finding.
 * @param files Gives the project's files, and sees what has been downloaded since it was last called.
 */
export async function fetchMissing(
  roots: readonly string[],
  files: () => FileSystem,
  { packages, repositories, onFetch }: Fetching,
): Promise<Finding[]> {
  const tried = new Set<string>();
  const failures: Finding[] = [];
  for (let before = -1; before < tried.size;) {
    before = tried.size;
    const { graph } = new Snapshot(files(), { withAdvice: true, detail: {}, packages, repositories });
    for (const root of roots) {
      for (const { name, remote, root: partial } of graph.dependencies(root).missing) {
        const key = zipOf("", remote);
        if (tried.has(key)) continue;
        tried.add(key);
        onFetch?.(name, urlOf(remote));
        await download(remote, { tree: graph.ancestry.repositoryRoot(root) ?? root }).catch((error: unknown) => {
          if (!(error instanceof FetchError)) throw error;
          const message = `Cannot fetch \`${name}\` at ${shortened(remote.revision, 64)} from ${urlOf(remote)}: ${error.message.replace(/\.$/, "")}.`;
          // lucicfg's own clone may still have all that is needed.
          failures.push(wholeFileFinding(inside(root, PACKAGE_FILE), "io", message, partial === undefined));
        });
      }
    }
  }
  return failures;
}

/** The packages that some files belong to. */
export function packageRootsOf(files: readonly string[], ancestry: Ancestry): string[] {
  return [...new Set(files.flatMap((file) => ancestry.holding(PACKAGE_FILE, path.dirname(file)) ?? []))];
}

/** For all packages under the paths of a run. */
export function fetchUnder(options: RunOptions, files: () => FileSystem): Promise<Finding[]> {
  const planner = new Planner(files(), BUILT_IN, options);
  const paths = options.paths.filter((each) => planner.ancestry.files.kind(each) !== "missing");
  return fetchMissing(packageRootsOf(findFiles(paths, planner, false).files, planner.ancestry), files, options);
}
