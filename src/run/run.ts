// One run of the command line, from paths to sorted findings.
import path from "node:path";
import type { Hunk } from "../base/line-diff.js";
import { memoize } from "../base/memo.js";
import { compareBytewise, compareStrings, utf8Bytes } from "../base/order.js";
import { UsageError } from "../base/usage-error.js";
import { Planner, type Overrides } from "../config/planner.js";
import { reportedFindings } from "../engine/report-findings.js";
import { MemoryResults } from "../engine/results.js";
import { Snapshot } from "../engine/snapshot.js";
import type { FileSystem } from "../files/file-system.js";
import { trackedFiles } from "../files/git.js";
import { overlay } from "../files/overlay.js";
import { shownPath } from "../files/paths.js";
import type { Detail } from "../findings/detail.js";
import { compareFindings, wholeFileFinding, type Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { Catalogue } from "../lint/check-list.js";
import { DiskResults } from "./cache/disk-results.js";
import { Store } from "./cache/store.js";
import { checkOrFix } from "./check-or-fix.js";
import { fetchMissing, packageRootsOf, type Fetching } from "./fetch/fetch-missing.js";
import type { Regenerated } from "./outputs/regenerate.js";
import { loadCatalogue, pluginWarnings } from "./plugins.js";
import type { Job } from "./process-file.js";
import { processFiles } from "./process-files.js";
import { selectTasks } from "./select-tasks.js";
import { snapshotOptionsOf } from "./snapshot-options.js";
import { tuneV8 } from "./tuning.js";
import { unappliedChecks, type Unapplied } from "./unapplied-checks.js";
import { updateBaselines } from "./update-baselines.js";
import { ONE_RUN } from "./workbench.js";

export interface RunOptions extends Overrides, Pick<Fetching, "onFetch"> {
  readonly mode: Job["mode"];
  /** Absolute. */
  readonly paths: readonly string[];
  /** The content of the one path, which is then neither read nor written. */
  readonly stdin?: Uint8Array | undefined;
  readonly unsafeFixes?: boolean | undefined;
  readonly since?: string | undefined;
  readonly plugins?: readonly string[] | undefined;
  readonly maxSteps?: number | undefined;
  /** The absolute directories of remote packages, by name. */
  readonly packages?: Readonly<Record<string, string>> | undefined;
  /** Whether to download missing packages first. */
  readonly fetches?: boolean | undefined;
  readonly jobs?: number | undefined;
  readonly usesCache: boolean;
  readonly detail: Detail;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface FileResult {
  /** Absolute. */
  readonly file: string;
  readonly findings: readonly Finding[];
  /** The text that was written, or for standard input the text to print. */
  readonly fixed?: string | undefined;
  readonly hunks?: readonly Hunk[] | undefined;
}

export interface RunResult {
  /** Sorted by path, start and category. */
  readonly findings: readonly Finding[];
  readonly files: readonly FileResult[];
  readonly regenerated: readonly Regenerated[];
  /** Of the entry scripts that were run, sorted by path. */
  readonly outcomes: readonly Outcome[];
  /** Whether some file was to be checked by evaluation, even if no entry script reaches it. */
  readonly wantsEvaluation: boolean;
  readonly unapplied: readonly Unapplied[];
  /** Files that were not looked at, because their configuration is broken. */
  readonly skipped: readonly string[];
  /** How many files the search found. With `--since`, only some of them are checked. */
  readonly found: number;
  readonly updatedBaselines: readonly string[];
  readonly catalogue: Catalogue;
  readonly repository: string;
  readonly isInRepository: (file: string) => boolean;
  readonly isInChange: (file: string) => boolean;
  readonly rootOf: (file: string) => string;
}

/** @throws UsageError */
export async function run(options: RunOptions, workbench = ONE_RUN): Promise<RunResult> {
  const { cwd, stdin, paths, mode } = options;
  const catalogue = await loadCatalogue(options.plugins ?? []);
  const filesNow = (): FileSystem =>
    stdin ? overlay(workbench.disk(), new Map(paths.map((file) => [file, () => stdin]))) : workbench.disk();
  const files = filesNow();
  // A plugin can import anything and read anything, so nothing shows that its findings still hold.
  const store = options.usesCache && !stdin && !options.plugins?.length ? Store.open() : undefined;
  const planner = new Planner(files, catalogue, options, store?.derive);
  const { full, partial, skipped, findings, since, found } = selectTasks(options, planner, catalogue);
  if (options.updateBaseline && full.length > 0 && !full.some(({ baseline }) => baseline))
    throw new UsageError("--update-baseline needs --baseline FILE, or a `baseline` in .lucifmt.json.");

  const snapshotOptions = snapshotOptionsOf(options, [...full, ...partial], planner, catalogue);
  const roots = options.fetches
    ? packageRootsOf(
        [...full, ...partial].map(({ file }) => file),
        planner.ancestry,
      )
    : [];
  const unfetched = await fetchMissing(roots, filesNow, options);
  const stored = store && new DiskResults(store, snapshotOptions, options.checks);
  // Fixing makes several snapshots, which must not each run the scripts again.
  const results = stored ?? (mode === "fix" ? new MemoryResults() : undefined);
  const machinery = { ...options, results, staysHere: !!stdin };
  const surroundings = { catalogue, results, kept: workbench.kept, willWrite: mode !== "check", interrupt: tuneV8 };
  const first = new Snapshot(options.fetches ? filesNow() : files, snapshotOptions, surroundings);
  const { snapshot, processed, regenerated } = await checkOrFix(first, { full, partial }, machinery, workbench);
  // With `--since`, an unchanged file is only checked.
  const unchanged = await processFiles(snapshot, partial, { mode: "check" }, machinery);
  stored?.save(snapshot.graph.ancestry.files);

  const all = [...processed, ...unchanged];
  const update = options.updateBaseline ? await updateBaselines(all, paths, catalogue, planner.ancestry) : undefined;
  const checked = all.map((result) => {
    const { task, findings: own } = result;
    return { ...result, findings: task.baseline?.apply(task.file, own) ?? own };
  });
  const old = since?.oldFindings(snapshot, checked.slice(processed.length)) ?? new Set();
  const isNew = (finding: Finding): boolean => !old.has(finding);
  const reported = reportedFindings(snapshot, checked, { isWanted: isNew, directory: cwd });
  const outcomes = new Map(all.flatMap((each) => each.outcomes ?? []).map((outcome) => [outcome.file, outcome]));
  const general = [
    ...findings,
    ...unfetched,
    ...regenerated.findings,
    ...(update?.findings ?? []),
    ...misnamedPackages(snapshot),
    ...pluginWarnings(catalogue),
    ...(since?.warnings ?? []),
  ];
  const repository = planner.ancestry.repositoryRoot(cwd) ?? cwd;
  const trackedIn = memoize(trackedFiles);
  const isTracked = (file: string): boolean => trackedIn(repository)?.has(file) ?? true;
  return {
    findings: sorted([...general, ...reported], cwd),
    files: checked
      .filter((each, index) => index < processed.length || each.findings.some(isNew))
      .map(({ task: { file }, findings: own, rewrite, hunks }) => ({
        file,
        findings: own,
        fixed: rewrite?.text,
        hunks,
      })),
    outcomes: [...outcomes.values()].sort((a, b) => compareBytewise(a.file, b.file)),
    regenerated: regenerated.files,
    wantsEvaluation: all.some((each) => each.outcomes),
    unapplied: unappliedChecks(snapshot, full),
    skipped,
    found,
    updatedBaselines: update?.written ?? [],
    catalogue,
    repository,
    isInRepository: (file) => planner.ancestry.top(path.dirname(file)) === planner.ancestry.top(cwd),
    rootOf: (file) => planner.configuration.rootOf(path.dirname(file)),
    isInChange: (file) => isTracked(file) && (since?.isInChange(file) ?? true),
  };
}

/** A warning for each `--package` whose name is not the one that its directory declares. */
function misnamedPackages({ graph, options }: Snapshot): Finding[] {
  return Object.entries(options.packages ?? {}).flatMap(([name, root]) => {
    const declared = graph.manifest(root)?.name ?? name;
    const message = `\`--package ${name}\` names a package that calls itself \`${declared}\`. Write \`--package ${declared}=DIR\`.`;
    return declared === name ? [] : [wholeFileFinding(undefined, "config", message, false)];
  });
}

function sorted(findings: Finding[], cwd: string): Finding[] {
  const keyOf = memoize((file: string | undefined) => utf8Bytes(shownPath(cwd, file)));
  return findings.sort(
    (a, b) => (a.file === b.file ? 0 : compareStrings(keyOf(a.file), keyOf(b.file))) || compareFindings(a, b),
  );
}
