// A project check checks and evaluates all files of an editor's folders, as the command line would. It redoes only what
// has changed.

import path from "node:path";
import type { KeptFiles } from "../../analysis/modules/source-file.js";
import { memoizeWeakly } from "../../base/memo.js";
import { addTo } from "../../base/multimap.js";
import { Planner } from "../../config/planner.js";
import { BUILT_IN } from "../../engine/catalogue.js";
import type { Evaluation } from "../../engine/evaluation.js";
import { reportedFindings, type FileFindings } from "../../engine/report-findings.js";
import { MemoryResults, type Results } from "../../engine/results.js";
import { type Observer, Snapshot } from "../../engine/snapshot.js";
import { diskFiles } from "../../files/disk.js";
import { withTexts } from "../../files/overlay.js";
import { isWithin } from "../../files/paths.js";
import type { Finding } from "../../findings/finding.js";
import { isWhole, type Outcome } from "../../findings/outcome.js";
import { declarationsOf } from "../../lucicfg/declarations.js";
import { isPackageFile, PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import { Store } from "../../run/cache/store.js";
import { findFiles } from "../../run/find-files.js";
import { type PlannedTask, selectTasks } from "../../run/select-tasks.js";
import type { Loadable } from "../add-load.js";
import { firstUnsaved } from "../unsaved.js";
import { answerTo, type KeptRun, type Question } from "./answers.js";
import { verdictOn, type RenameTrial, type Verdict } from "./compare-runs.js";
import { uncheckedIn, type Unchecked } from "./coverage.js";
import { EarlyFindings } from "./early-findings.js";
import { CallLog, EMPTY_INDEX, indexOfRun } from "./run-index.js";

export interface CheckRequest {
  readonly folders: readonly string[];
  /** The open documents, by path. */
  readonly texts: ReadonlyMap<string, string>;
  /** Changes whenever files may have come or gone. The folders are searched only then. */
  readonly generation: number;
  /** The user's own directories of remote packages, by name. */
  readonly packages: Readonly<Record<string, string>>;
}

export interface CheckedScript extends EntryPoint {
  /** With its freshness, if a check compares the generated files. */
  readonly outcome: Outcome;
  /** All that it runs or names, wherever that lies. */
  readonly files: readonly string[];
  /** The data files that it reads, and the directory of its generated files. */
  readonly others: readonly string[];
  /** Its `RunIndex`. */
  readonly index: string;
}

/** The `Finding[]` of each of some files, as JSON. */
export type FindingsByFile = ReadonlyMap<string, string>;

/** Its large parts are JSON, so that the thread that gets it reads only those that are new or needed. */
export interface CheckResult {
  /** Of each Starlark file, and of each configuration file that has some. */
  readonly findings: FindingsByFile;
  readonly files: readonly string[];
  /** By path. */
  readonly runs: ReadonlyMap<string, CheckedScript>;
  /** For each directory with Starlark files, the entry scripts that may reach them. */
  readonly scripts: ReadonlyMap<string, readonly string[]>;
  readonly unchecked: readonly Unchecked[];
  readonly loadable: Loadable;
}

export class ProjectCheck {
  private readonly results: Results = { ...new MemoryResults(), derive: Store.open()?.derive };
  private readonly indexes = new WeakMap<Evaluation, string>();
  private readonly kept: KeptFiles = new Map();
  private readonly early = new EarlyFindings();
  /** By entry script: its last run, and its last that was whole. */
  private readonly lastRuns = new Map<string, KeptRun>();
  private readonly wholeRuns = new Map<string, KeptRun>();
  private searched: { readonly key: string; readonly files: readonly string[] } | undefined;

  /** @param interrupt Called now and then. It throws if the project check is no longer wanted. */
  constructor(private readonly interrupt: () => void) {}

  /** @param onEarly Is given the files whose findings have changed before the generators run. */
  run(
    { folders, texts, generation, packages }: CheckRequest,
    onEarly: (findings: FindingsByFile) => void,
  ): CheckResult {
    const disk = diskFiles();
    const files = withTexts(disk, texts);
    const planner = new Planner(files, BUILT_IN, { cwd: path.resolve("/") });
    const paths = this.filesOf(planner, folders, [...texts.keys()], generation);
    const selection = selectTasks({ cwd: path.resolve("/"), paths }, planner, BUILT_IN);
    const tasks = selection.full;
    const otherPackages = [...new Set(tasks.map(({ config }) => config.root))];
    const evaluation = { otherPackages, withUsage: true, withFreshness: true };
    const snapshot: Snapshot = new Snapshot(
      files,
      { withAdvice: true, packages, evaluation, detail: { identities: true, edits: true } },
      {
        kept: this.kept,
        results: this.results,
        interrupt: this.interrupt,
        observer: () => this.observe(snapshot, tasks, onEarly),
      },
    );

    const directories = [...new Set(tasks.map(({ file }) => path.dirname(file)))];
    const entries = new Map(directories.map((directory) => [directory, snapshot.evaluationsAround(directory)]));
    const evaluations = [...new Set([...entries.values()].flat())];
    const checked = tasks.map((task) => this.check(task, snapshot));
    const outcomes = new Map(checked.flatMap((each) => each.outcomes ?? []).map((each) => [each.file, each]));
    // While the user types, generated files are bound to be stale.
    const isSaved = firstUnsaved(texts, disk) === undefined;
    const reported = reportedFindings(snapshot, isSaved ? checked : checked.map(withoutFreshness));
    const findings = new Map<string, Finding[]>(tasks.map(({ file }) => [file, []]));
    for (const finding of [...selection.findings, ...reported])
      if (finding.file) addTo(findings, finding.file, finding);

    const runs = new Map(
      evaluations.map((each) => [each.entry.file, this.scriptOf(each, outcomes.get(each.entry.file))]),
    );
    for (const kept of [this.lastRuns, this.wholeRuns])
      for (const file of kept.keys()) if (!runs.has(file)) kept.delete(file);
    const executed = new Set(evaluations.flatMap((each) => each.executed));
    const exportsOf = (file: string): string[] =>
      [...(snapshot.graph.summary(file)?.exports ?? [])].filter((name) => !name.startsWith("_"));
    const modules = tasks.filter(
      ({ file }) => !executed.has(file) && !isPackageFile(file) && entries.get(path.dirname(file))?.length,
    );
    return {
      findings: asJson(findings),
      files: tasks.map(({ file }) => file),
      runs,
      scripts: new Map([...entries].map(([directory, each]) => [directory, each.map(({ entry }) => entry.file)])),
      unchecked: uncheckedIn(snapshot, selection, evaluations),
      loadable: new Map(modules.map(({ file }) => [file, exportsOf(file)])),
    };
  }

  tryRename(trial: RenameTrial, packages: CheckRequest["packages"]): Verdict {
    const options = { withAdvice: true, detail: {}, packages };
    const saved = new Snapshot(diskFiles(), options, { kept: this.kept, interrupt: this.interrupt });
    return verdictOn(trial, (texts, entry) => saved.with(texts).run(entry));
  }

  /** A hover is answered from an earlier run, if a mistake has kept the last from declaring something. */
  answer(question: Question): string {
    return answerTo(question, [
      ...this.lastRuns.values(),
      ...(question.asks === "arguments" ? this.wholeRuns.values() : []),
    ]);
  }

  private observe(
    snapshot: Snapshot,
    tasks: readonly PlannedTask[],
    onEarly: (findings: FindingsByFile) => void,
  ): ReturnType<Observer> {
    const log = new CallLog();
    return {
      onCall: log.note,
      onGraph: (script) => onEarly(asJson(this.early.changedBy(script, snapshot, tasks))),
      onEnd: (run, evaluation) => {
        const { entry, reached, named, outcome } = evaluation;
        const declarations = declarationsOf(run.script.graph);
        // Where evaluation has lost track, any file of the project may belong to the script.
        const unseen =
          outcome.gaps.length > 0 ? tasks.map(({ file }) => file).filter((file) => isWithin(entry.root, file)) : [];
        const trees = [entry.file, ...reached, ...named, ...unseen].flatMap((file) => {
          const module = snapshot.graph.parsed(file)?.module;
          return module ? [[file, module] as const] : [];
        });
        this.indexes.set(evaluation, JSON.stringify(indexOfRun(run, declarations, log, new Map(trees))));
        const kept = { run, declarations };
        this.lastRuns.set(entry.file, kept);
        if (isWhole(outcome)) this.wholeRuns.set(entry.file, kept);
      },
    };
  }

  private check(task: PlannedTask, snapshot: Snapshot): FileFindings {
    this.interrupt();
    const own = snapshot.recall(task) ?? snapshot.check(task).findings;
    return { task, findings: task.baseline?.apply(task.file, own) ?? own, outcomes: snapshot.outcomesFor(task) };
  }

  private scriptOf(evaluation: Evaluation, outcome = evaluation.outcome): CheckedScript {
    const { entry, reached, named, read, outputs } = evaluation;
    return {
      ...entry,
      outcome,
      files: [entry.file, ...reached, ...named],
      others: [...read, ...(typeof outputs === "object" ? [outputs.destination.directory] : [])],
      index: this.indexes.get(evaluation) ?? JSON.stringify(EMPTY_INDEX),
    };
  }

  /** An open file outside the folders brings its project along, so that its references can be found. */
  private filesOf(planner: Planner, folders: readonly string[], open: readonly string[], generation: number): string[] {
    const { ancestry } = planner;
    const outside = open
      .filter((file) => !folders.some((folder) => isWithin(folder, file)))
      .map((file) => path.dirname(file));
    const roots = outside.flatMap(
      (each) => ancestry.holding(PACKAGE_FILE, each) ?? ancestry.holding("main.star", each) ?? [],
    );
    const directories = [...new Set([...folders, ...roots])];
    const key = JSON.stringify([generation, directories]);
    if (this.searched?.key !== key) this.searched = { key, files: findFiles(directories, planner, false).files };
    return [
      ...this.searched.files.filter((file) => ancestry.files.kind(file) === "file"),
      ...open.filter((file) => !planner.filter.whyNotStarlark(file)),
    ];
  }
}

function asJson(findings: ReadonlyMap<string, readonly Finding[]>): FindingsByFile {
  return new Map(Array.from(findings, ([file, list]) => [file, JSON.stringify(list)]));
}

function withoutFreshness(file: FileFindings): FileFindings {
  return { ...file, outcomes: file.outcomes?.map(outcomeAlone) };
}

/** The files of a script share its outcome, and what is said of that is worked out once. */
const outcomeAlone = memoizeWeakly((outcome: Outcome): Outcome => ({ ...outcome, freshness: undefined }));
