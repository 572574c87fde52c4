// One run of the command line, from paths to sorted findings.
import path from "node:path";
import { relativePath } from "../analysis/file-system.js";
import { memoize } from "../analysis/memo.js";
import { ConfigError } from "../config/config-file.js";
import type { Hunk } from "../format/line-diff.js";
import { type Catalogue, namesIn, unknownCheck } from "../lint/check-list.js";
import { compareStrings, utf8Bytes } from "../syntax/strings.js";
import { Cache, cacheDirectory } from "./cache.js";
import { type Disk, diskFiles } from "./disk.js";
import { findFiles, type Found } from "./find-files.js";
import { type Detail, type FileFinding, type RunFinding, wholeFileFinding } from "./finding.js";
import { overlay } from "./overlay.js";
import { type DirectoryPlan, type Overrides, Planner } from "./plan.js";
import { loadCatalogue } from "./plugins.js";
import { runTasks } from "./pool.js";
import { type Job, type Outcome, Processor, type Task } from "./processor.js";
import { safeWrite, writeUninterrupted } from "./safe-write.js";
import { changedSince } from "./since.js";
import { tuneEngine, weigh } from "./threads.js";
import { updateBaselines } from "./update-baselines.js";
import { UsageError } from "./usage-error.js";

export interface RunOptions extends Overrides {
  readonly mode: Job["mode"];
  /** Absolute. */
  readonly paths: readonly string[];
  /** The content of the one path, which is then neither read nor written. */
  readonly stdin?: Uint8Array | undefined;
  readonly unsafeFixes?: boolean | undefined;
  readonly since?: string | undefined;
  readonly plugins?: readonly string[] | undefined;
  readonly jobs?: number | undefined;
  readonly usesCache: boolean;
  readonly detail: Detail;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface FileResult {
  /** Absolute. */
  readonly file: string;
  readonly findings: readonly FileFinding[];
  /** The text that was written, or for standard input the text to print. */
  readonly fixed?: string | undefined;
  readonly hunks?: readonly Hunk[] | undefined;
}

export interface RunResult {
  /** Sorted by path, start and category. */
  readonly findings: readonly RunFinding[];
  readonly files: readonly FileResult[];
  /** Files that were not looked at, because their configuration is broken. */
  readonly skipped: readonly string[];
  readonly updatedBaselines: readonly string[];
  readonly catalogue: Catalogue;
  /** The root of the repository that holds a file, or else the working directory. */
  readonly repositoryOf: (file: string) => string;
}

type PlannedTask = Task & DirectoryPlan;

/** @throws UsageError */
export async function run(options: RunOptions): Promise<RunResult> {
  const { cwd, stdin, paths } = options;
  const catalogue = await loadCatalogue(options.plugins ?? []);
  const disk = diskFiles();
  const files = stdin ? overlay(disk, new Map(paths.map((file) => [file, stdin]))) : disk;
  const planner = new Planner(files, catalogue, options);
  const others: { file: string | undefined; finding: FileFinding }[] = [];
  const tasks: PlannedTask[] = [];
  const skipped: string[] = [];

  const found = select(options, planner, disk);
  for (const [file, message] of found.unreadable) others.push({ file, finding: wholeFileFinding("io", message) });
  for (const file of found.files) {
    const plan = planner.of(path.dirname(file));
    if (plan instanceof ConfigError) skipped.push(file);
    else tasks.push({ file, ...plan });
  }
  for (const item of new Set(options.checks)) {
    const message = unknownCheck(item, namesIn(catalogue));
    if (message !== undefined) others.push({ file: undefined, finding: wholeFileFinding("linter", message, false) });
  }
  if (options.updateBaseline && tasks.length > 0 && !tasks.some(({ baseline }) => baseline)) {
    throw new UsageError("--update-baseline needs --baseline FILE, or a `baseline` in .lucifmt.json.");
  }

  const outcomes = await processAll(tasks, options, (job) => new Processor(job, catalogue, files));
  const results = await writeFixes(outcomes, !stdin);
  const updated = options.updateBaseline
    ? await updateBaselines(results, catalogue)
    : new Map<string, string | undefined>();
  for (const [file, cause] of updated)
    if (cause) others.push({ file, finding: wholeFileFinding("io", `Cannot write this baseline: ${cause}.`) });
  const final = results.map(({ task, ...result }) => ({
    ...result,
    findings: task.baseline?.apply(task.file, result.findings) ?? result.findings,
  }));

  const rootOf = memoize((directory: string) => planner.configuration.rootOf(directory));
  const groups = [
    ...final,
    ...[...others, ...planner.findings(!!options.detail.excerpts)].map(({ file, finding }) => ({
      file,
      findings: [finding],
    })),
  ];
  return {
    findings: sortedFindings(groups, cwd, (file) => rootOf(path.dirname(file))),
    files: final,
    skipped,
    updatedBaselines: [...updated].flatMap(([file, cause]) => (cause ? [] : [file])),
    catalogue,
    repositoryOf: (file) => planner.ancestry.repositoryRoot(path.dirname(file)) ?? cwd,
  };
}

function select({ paths, since, asLucicfg = false }: RunOptions, planner: Planner, disk: Disk): Found {
  const { ancestry } = planner;
  const found = findFiles(paths, {
    disk,
    ancestry,
    takesAll: asLucicfg,
    isExcluded: (file, isDirectory) => planner.isExcluded(file, isDirectory),
  });
  return since === undefined ? found : { ...found, files: changedSince(since, found.files, paths, ancestry) };
}

async function processAll(
  tasks: readonly PlannedTask[],
  options: RunOptions,
  processorFor: (job: Job) => Processor,
): Promise<[PlannedTask, Outcome][]> {
  const { mode, unsafeFixes = false, plugins = [] } = options;
  // A plugin can import anything and read anything, so nothing shows that its findings still hold.
  const cachePlace = options.usesCache && !options.stdin && plugins.length === 0 ? cacheDirectory() : undefined;
  const detail = { ...options.detail, identities: options.detail.identities || tasks.some(({ baseline }) => baseline) };
  const job: Job = {
    mode,
    unsafeFixes,
    withAdvice: !options.asLucicfg,
    detail,
    plugins,
    usesCache: cachePlace !== undefined,
  };
  const processor = processorFor(job);
  const cache = cachePlace === undefined ? undefined : new Cache(cachePlace, job);
  const recalled = cache?.recall(tasks, processor) ?? [];
  const fresh = tasks.filter((_, index) => !recalled[index]).map(({ file, config }) => ({ file, config }));
  const outcomes = new Map<string, Outcome>();
  // Standard input is no file that a worker could read.
  const workload = weigh(options.stdin ? [] : fresh.map(({ file }) => file), options.jobs);
  tuneEngine(workload);
  await runTasks(fresh, job, workload, processor, (task, outcome) => {
    outcomes.set(task.file, outcome);
    cache?.remember(task, outcome);
    options.onProgress?.(outcomes.size, fresh.length);
  });
  cache?.save();
  return tasks.map((task, index) => [task, recalled[index] ?? outcomes.get(task.file) ?? { findings: [] }]);
}

type TaskResult = FileResult & { readonly task: PlannedTask };

/** Files are written only when all have been read, so no result depends on which thread came first. */
async function writeFixes(outcomes: readonly [PlannedTask, Outcome][], toDisk: boolean): Promise<TaskResult[]> {
  const refusals = new Map<string, string | undefined>();
  const writes = outcomes.flatMap(([{ file }, { rewrite }]) =>
    rewrite && toDisk ? [() => refusals.set(file, safeWrite(file, rewrite.text, rewrite.replaces))] : [],
  );
  await writeUninterrupted(writes);
  return outcomes.map(([task, { findings, rewrite, hunks }]) => {
    const { file } = task;
    const cause = refusals.get(file);
    if (cause === undefined) return { task, file, findings, fixed: rewrite?.text, hunks };
    return {
      task,
      file,
      findings: [wholeFileFinding("io", `Cannot write this file: ${cause}. It is left as it was.`)],
    };
  });
}

function sortedFindings(
  groups: readonly { file: string | undefined; findings: readonly FileFinding[] }[],
  cwd: string,
  rootOf: (file: string) => string,
): RunFinding[] {
  const keyed = groups.flatMap(({ file, findings }) => {
    if (findings.length === 0) return [];
    const [shown, root] = file === undefined ? ["<command line>", cwd] : [relativePath(cwd, file) || ".", rootOf(file)];
    const key = utf8Bytes(shown);
    return findings.map((finding) => ({ key, finding: { ...finding, file, path: shown, root } }));
  });
  keyed.sort(
    (a, b) =>
      compareStrings(a.key, b.key) ||
      a.finding.start.offset - b.finding.start.offset ||
      compareStrings(a.finding.category, b.finding.category),
  );
  return keyed.map(({ finding }) => finding);
}
