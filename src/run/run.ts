// One run of the command line, from paths to sorted findings.
import path from "node:path";
import { catching } from "../base/catching.js";
import type { Hunk } from "../base/line-diff.js";
import { memoize } from "../base/memo.js";
import { compareBytewise, compareStrings, utf8Bytes } from "../base/order.js";
import { UsageError } from "../base/usage-error.js";
import { type FileConfig, type Overrides, Planner } from "../config/planner.js";
import { diskFiles } from "../files/disk.js";
import type { FileSystem } from "../files/file-system.js";
import { trackedFiles } from "../files/git.js";
import { overlay } from "../files/overlay.js";
import { shownPath } from "../files/paths.js";
import { safeWrite, WriteError, writeUninterrupted } from "../files/safe-write.js";
import type { Detail } from "../findings/detail.js";
import type { EvaluationSummary } from "../findings/evaluation-summary.js";
import { compareFindings, type Finding, wholeFileFinding } from "../findings/finding.js";
import { withoutRepeats } from "../findings/repeats.js";
import { type Catalogue, selectChecks } from "../lint/check-list.js";
import { Batch, type TaskResult } from "./batch.js";
import { Store } from "./cache/store.js";
import { loadCatalogue } from "./plugins.js";
import type { Job, Outcome } from "./processor.js";
import { type PlannedTask, selectTasks } from "./select-tasks.js";
import { gapsElsewhere, misnamedPackages } from "./unchecked.js";
import { updateBaselines } from "./update-baselines.js";

export interface RunOptions extends Overrides {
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
  /** Of the entry scripts that were run, sorted by path. */
  readonly evaluations: readonly EvaluationSummary[];
  /** Whether some file was to be checked by evaluation, even if no entry script reaches it. */
  readonly wantsEvaluation: boolean;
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
export async function run(options: RunOptions, disk: FileSystem = diskFiles()): Promise<RunResult> {
  const { cwd, stdin, paths } = options;
  const catalogue = await loadCatalogue(options.plugins ?? []);
  const files = stdin ? overlay(disk, new Map(paths.map((file) => [file, () => stdin]))) : disk;
  // A plugin can import anything and read anything, so nothing shows that its findings still hold.
  const store = options.usesCache && !stdin && !options.plugins?.length ? Store.open() : undefined;
  const planner = new Planner(files, catalogue, options, store?.derive);
  const { full, partial, skipped, findings, since, found } = selectTasks(options, planner, catalogue);
  if (options.updateBaseline && full.length > 0 && !full.some(({ baseline }) => baseline))
    throw new UsageError("--update-baseline needs --baseline FILE, or a `baseline` in .lucifmt.json.");

  const job = jobOf(options, [...full, ...partial], catalogue, !!store);
  const batch = new Batch(catalogue, options, store);
  const written = await writeFixes(await batch.processSafely(full, job, files), job.mode === "fix" && !stdin);
  // Evaluation needs the final text of all files, so it comes after fixing. With `--since`, an unchanged file is only
  // checked.
  const fixedFiles =
    job.mode !== "fix" || !written.some(({ fixed }) => fixed !== undefined)
      ? files
      : stdin
        ? batch.withTexts(files, written)
        : diskFiles();
  const checking = { ...job, mode: "check" } as const;
  const results = [
    ...(job.mode === "fix" ? await batch.withEvaluation(written, checking, fixedFiles) : written),
    ...(await batch.process(partial, checking, fixedFiles)).map(([task, { findings, evaluations }]) => ({
      task,
      file: task.file,
      findings,
      evaluations,
    })),
  ];
  const update = options.updateBaseline
    ? await updateBaselines(results, paths, catalogue, planner.ancestry)
    : undefined;

  const onlyNew = since?.newFindings(job);
  const final = results.flatMap(({ task, ...result }, index) => {
    const own = task.baseline?.apply(task.file, result.findings) ?? result.findings;
    if (!onlyNew || index < full.length) return [{ ...result, findings: own }];
    const caused = onlyNew(task, own);
    return caused.length > 0 ? [{ ...result, findings: caused }] : [];
  });
  const evaluations = new Map(
    results.flatMap((each) => each.evaluations ?? []).map((summary) => [summary.file, summary]),
  );
  const reported = withoutRepeats(final.flatMap((each) => each.findings));
  const general = [...findings, ...(update?.findings ?? []), ...misnamedPackages(options, files)];
  const repository = planner.ancestry.repositoryRoot(cwd) ?? cwd;
  const trackedIn = memoize(trackedFiles);
  const isTracked = (file: string): boolean => trackedIn(repository)?.has(file) ?? true;
  return {
    findings: sorted([...general, ...reported, ...gapsElsewhere(results, reported, catalogue)], cwd),
    files: final,
    evaluations: [...evaluations.values()].sort((a, b) => compareBytewise(a.file, b.file)),
    wantsEvaluation: results.some((each) => each.evaluations),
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

function jobOf(options: RunOptions, tasks: readonly PlannedTask[], catalogue: Catalogue, usesCache: boolean): Job {
  const needsUsage = ({ checks }: FileConfig): boolean =>
    selectChecks(catalogue, checks).active.some(({ check }) => check.needsUsage);
  const { mode, unsafeFixes, plugins = [], detail } = options;
  return {
    mode,
    unsafeFixes,
    plugins,
    withAdvice: !options.asLucicfg,
    packages: options.packages,
    searched: options.paths,
    evaluation: options.asLucicfg
      ? undefined
      : {
          maxSteps: options.maxSteps,
          withUsage: [...new Set(tasks.map(({ config }) => config))].some(needsUsage),
          otherPackages: [...new Set(tasks.map(({ config }) => config.root))],
        },
    detail: { ...detail, identities: detail.identities || tasks.some(({ baseline }) => baseline) },
    usesCache,
  };
}

/** Files are written only when all have been read, so no result depends on which thread came first. */
async function writeFixes(outcomes: readonly [PlannedTask, Outcome][], toDisk: boolean): Promise<TaskResult[]> {
  const failures = new Map<string, WriteError | void>();
  const rewrites = outcomes.flatMap(([{ file }, { rewrite }]) => (rewrite && toDisk ? [{ file, ...rewrite }] : []));
  await writeUninterrupted(rewrites, ({ file, text, replaces }) =>
    failures.set(
      file,
      catching(WriteError, () => safeWrite(file, text, replaces)),
    ),
  );
  return outcomes.map(([task, { findings, evaluations, rewrite, hunks }]) => {
    const { file } = task;
    const failure = failures.get(file);
    if (!failure) return { task, file, findings, evaluations, fixed: rewrite?.text, hunks };
    const message = `Cannot write this file: ${failure.message}. It is left as it was.`;
    return { task, file, findings: [wholeFileFinding(file, "io", message)] };
  });
}

function sorted(findings: Finding[], cwd: string): Finding[] {
  const keyOf = memoize((file: string | undefined) => utf8Bytes(shownPath(cwd, file)));
  return findings.sort(
    (a, b) => (a.file === b.file ? 0 : compareStrings(keyOf(a.file), keyOf(b.file))) || compareFindings(a, b),
  );
}
