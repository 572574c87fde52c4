import path from "node:path";
import { type KeptFiles } from "../analysis/modules/source-file.js";
import { catching } from "../base/catching.js";
import { deriveAfresh } from "../base/derive.js";
import { UsageError } from "../base/usage-error.js";
import { type OutputChange } from "../changes/compare.js";
import { changesBetween, type OutputState } from "../changes/state.js";
import { outputStateOf } from "../engine/output-state.js";
import { Ancestry } from "../files/ancestry.js";
import { CommitFiles } from "../files/commit.js";
import { diskFiles } from "../files/disk.js";
import { type FileSystem } from "../files/file-system.js";
import { GitError } from "../files/git.js";
import { shownPath } from "../files/paths.js";
import { wholeFileFinding, type Finding } from "../findings/finding.js";
import { newestOf, type Newer } from "../lucicfg/version.js";
import { itemAt } from "../starlark/values/indexing.js";
import { Store } from "./cache/store.js";
import { evaluationsUnder } from "./evaluations-under.js";
import { fetchUnder } from "./fetch/fetch-missing.js";
import { type RunOptions } from "./run.js";
import { commitsIn } from "./since/commits.js";

// What a change does to the generated files. Both sides are generated, and the committed files play no part.

export interface OutputChanges {
  readonly changes: readonly OutputChange[];
  /** Why a side could not be generated. Then there are no changes, since none is known. */
  readonly findings: readonly Finding[];
  /** Set if the project uses a later lucicfg, which may generate a little differently. */
  readonly newer: Newer | undefined;
}

interface Side {
  readonly state: OutputState;
  readonly findings: readonly Finding[];
  readonly scripts: number;
  readonly newer: Newer | undefined;
}

/** @param now The working tree, with what an editor has not saved. @throws UsageError */
export function outputChanges(
  options: RunOptions,
  now: FileSystem = diskFiles(),
  kept: KeptFiles = new Map(),
): OutputChanges {
  const { repository, paths, before, after } = endsOf(options, now);
  const inRepository = { ...options, paths };
  const derive = (options.usesCache && Store.open()?.derive) || deriveAfresh;
  const sideAt = (commit: string, role: string): Side => {
    const key = JSON.stringify([commit, options.maxSteps, options.exclude, options.include]);
    let side: Side | undefined;
    const generate = (): Side | undefined => {
      const files = new CommitFiles(diskFiles(), repository, commit, directoryOf(itemAt(paths, 0), now));
      const generated = sideOf(files, inRepository, kept);
      const causes =
        files.whyUnread === undefined ? generated.findings : [wholeFileFinding(undefined, "io", files.whyUnread)];
      side = {
        ...generated,
        findings: causes.map((each) => ({ ...each, message: `At ${commit.slice(0, 12)}: ${each.message}` })),
      };
      // What depends on more than the commit is not cached.
      return causes.length === 0 && files.isPinned && Object.keys(options.packages ?? {}).length === 0
        ? side
        : undefined;
    };
    return derive(`outputs ${role}`, paths.join("\0"), key, generate) ?? side ?? NO_SIDE;
  };
  const fresh = after === undefined ? sideOf(now, inRepository, kept) : sideAt(after, "after");
  const old = sideAt(before, "before");
  const findings = [...fresh.findings, ...old.findings];
  if (findings.length + fresh.scripts + old.scripts === 0)
    findings.push(wholeFileFinding(undefined, "io", "There is no entry script under these paths, before or after."));
  const cwd = now.realPath(options.cwd);
  const changes = findings.length > 0 ? [] : changesBetween(old.state, fresh.state, (file) => shownPath(cwd, file));
  return { changes, findings, newer: fresh.newer };
}

const NO_SIDE: Side = { state: [], findings: [], scripts: 0, newer: undefined };

/** Downloads the packages that either side lacks. @throws UsageError */
export async function fetchForChanges(options: RunOptions): Promise<Finding[]> {
  const { repository, paths, before, after } = endsOf(options, diskFiles());
  const failures: Finding[] = [];
  for (const commit of [after, before]) {
    const files = (): FileSystem =>
      commit === undefined
        ? diskFiles()
        : new CommitFiles(diskFiles(), repository, commit, directoryOf(itemAt(paths, 0), diskFiles()));
    failures.push(...(await fetchUnder({ ...options, paths }, files)));
  }
  return failures;
}

function directoryOf(file: string, files: FileSystem): string {
  return files.kind(file) === "file" ? path.dirname(file) : file;
}

function endsOf(
  { paths: named, since = "HEAD" }: RunOptions,
  files: FileSystem,
): ReturnType<typeof commitsIn> & { repository: string; paths: string[] } {
  const paths = named.map((each) => files.realPath(each));
  const [repository, other] = new Set(
    paths.map((each) => new Ancestry(files).repositoryRoot(directoryOf(each, files))),
  );
  if (repository === undefined || other !== undefined)
    throw new UsageError("--show-changes works only on paths inside one git repository.");
  const commits = catching(GitError, () => commitsIn(repository, since));
  if (commits instanceof GitError) throw new UsageError(`--since: ${commits.message}`);
  return { repository, paths, ...commits };
}

function sideOf(files: FileSystem, options: RunOptions, kept: KeptFiles): Side {
  const { evaluations, runs, failures } = evaluationsUnder(files, options, kept);
  const { state, findings } = outputStateOf(runs);
  const skipped = evaluations.flatMap(({ outcome }) => (outcome.ending === "skipped" ? outcome.gaps : []));
  return {
    state,
    findings: [...failures, ...findings, ...skipped],
    scripts: runs.length,
    newer: newestOf(evaluations.map(({ newer }) => newer)),
  };
}
