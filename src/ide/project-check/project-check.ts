// A project check checks and evaluates all files of an editor's folders, as the command line would. It redoes only what
// has changed.

import path from "node:path";
import type { Project } from "../../analysis/modules/project.js";
import type { KeptFiles } from "../../analysis/modules/source-file.js";
import { addTo } from "../../base/multimap.js";
import { Planner } from "../../config/planner.js";
import { BUILT_IN } from "../../engine/catalogue.js";
import type { Evaluation } from "../../engine/evaluation.js";
import { reportedFindings } from "../../engine/report-findings.js";
import { MemoryResults } from "../../engine/results.js";
import { type Observer, Snapshot } from "../../engine/snapshot.js";
import { diskFiles } from "../../files/disk.js";
import { withTexts } from "../../files/overlay.js";
import { isWithin } from "../../files/paths.js";
import type { Finding } from "../../findings/finding.js";
import type { Outcome } from "../../findings/outcome.js";
import { isPackageFile, PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import { findFiles } from "../../run/find-files.js";
import { type PlannedTask, selectTasks } from "../../run/select-tasks.js";
import type { Loadable } from "../add-load.js";
import { guessDeclarations } from "../declared.js";
import { objectionTo, type RenameTrial } from "./compare-runs.js";
import { CallLog, indexOfRun, type RunIndex } from "./run-index.js";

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
  readonly outcome: Outcome;
  /** All that it runs or names, wherever that lies. */
  readonly files: readonly string[];
  /** Its `RunIndex`. */
  readonly index: string;
}

/** Its large parts are JSON, so that the thread that gets it reads only those that are new or needed. */
export interface CheckResult {
  /** The `Finding[]` of each Starlark file, and of each configuration file that has some. */
  readonly findings: ReadonlyMap<string, string>;
  readonly files: readonly string[];
  /** By path. */
  readonly runs: ReadonlyMap<string, CheckedScript>;
  /** For each directory with Starlark files, the entry scripts that may reach them. */
  readonly scripts: ReadonlyMap<string, readonly string[]>;
  readonly loadable: Loadable;
}

export class ProjectCheck {
  private readonly results = new MemoryResults();
  private readonly indexes = new WeakMap<Evaluation, RunIndex>();
  private readonly kept: KeptFiles = new Map();
  private searched: { readonly key: string; readonly files: readonly string[] } | undefined;

  /** @param interrupt Called now and then. It throws if the project check is no longer wanted. */
  constructor(private readonly interrupt: () => void) {}

  run({ folders, texts, generation, packages }: CheckRequest): CheckResult {
    const files = withTexts(diskFiles(), texts);
    const planner = new Planner(files, BUILT_IN, { cwd: path.resolve("/") });
    const paths = this.filesOf(planner, folders, [...texts.keys()], generation);
    const { full: tasks, findings: general } = selectTasks({ cwd: path.resolve("/"), paths }, planner, BUILT_IN);
    const otherPackages = [...new Set(tasks.map(({ config }) => config.root))];
    const snapshot = new Snapshot(
      files,
      { withAdvice: true, packages, evaluation: { otherPackages, withUsage: true }, detail: { identities: true } },
      { kept: this.kept, results: this.results, interrupt: this.interrupt, observer: this.observer },
    );
    const directories = [...new Set(tasks.map(({ file }) => path.dirname(file)))];
    const entries = new Map(directories.map((directory) => [directory, snapshot.evaluationsAround(directory)]));
    const runs = new Map<string, CheckedScript>();
    const evaluations = new Set([...entries.values()].flat());
    for (const evaluation of evaluations) {
      const own = tasks.map(({ file }) => file).filter((file) => entries.get(path.dirname(file))?.includes(evaluation));
      runs.set(evaluation.entry.file, checkedScript(evaluation, this.indexes.get(evaluation), own, snapshot.graph));
    }
    const executed = new Set([...evaluations].flatMap((each) => each.executed));
    const findings = new Map<string, Finding[]>(tasks.map(({ file }) => [file, []]));
    for (const finding of [...general, ...this.check(tasks, snapshot)])
      if (finding.file) addTo(findings, finding.file, finding);
    const exportsOf = (file: string): string[] =>
      [...(snapshot.graph.summary(file)?.exports ?? [])].filter((name) => !name.startsWith("_"));
    const modules = tasks.filter(
      ({ file }) => !executed.has(file) && !isPackageFile(file) && entries.get(path.dirname(file))?.length,
    );
    return {
      findings: new Map([...findings].map(([file, list]) => [file, JSON.stringify(list)])),
      files: tasks.map(({ file }) => file),
      runs,
      scripts: new Map([...entries].map(([directory, each]) => [directory, each.map(({ entry }) => entry.file)])),
      loadable: new Map(modules.map(({ file }) => [file, exportsOf(file)])),
    };
  }

  /** Why a rename must be refused, if it must. */
  tryRename(trial: RenameTrial, packages: CheckRequest["packages"]): string | undefined {
    const options = { withAdvice: true, detail: {}, packages };
    const saved = new Snapshot(diskFiles(), options, { kept: this.kept, interrupt: this.interrupt });
    return objectionTo(trial, (texts, entry) => saved.with(texts).run(entry));
  }

  private readonly observer: Observer = () => {
    const log = new CallLog();
    return { onCall: log.note, onEnd: (run, evaluation) => this.indexes.set(evaluation, indexOfRun(run, log)) };
  };

  /** The findings of some files, as the command line would report them. */
  private check(tasks: readonly PlannedTask[], snapshot: Snapshot): Finding[] {
    const files = tasks.map((task) => {
      this.interrupt();
      const own = snapshot.recall(task) ?? snapshot.check(task).findings;
      return { task, findings: task.baseline?.apply(task.file, own) ?? own };
    });
    return reportedFindings(snapshot, files);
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

/** @param own The files that the script may reach. */
function checkedScript(
  { entry, outcome, reached, named }: Evaluation,
  index: RunIndex = { declared: [], expected: [], modules: {} },
  own: readonly string[],
  project: Project,
): CheckedScript {
  const guessed = (outcome.gaps.length === 0 ? [] : own).flatMap((file) => {
    const module = project.parsed(file)?.module;
    return module ? guessDeclarations(file, module, index.declared) : [];
  });
  return {
    ...entry,
    outcome,
    files: [entry.file, ...reached, ...named],
    index: JSON.stringify({ ...index, declared: [...index.declared, ...guessed] }),
  };
}
