// A project check checks and evaluates all files of an editor's folders, as the command line would. It redoes only what
// has changed.

import path from "node:path";
import type { Project } from "../../analysis/modules/project.js";
import type { KeptFiles } from "../../analysis/modules/source-file.js";
import { addTo } from "../../base/multimap.js";
import { Planner } from "../../config/planner.js";
import { BUILT_IN } from "../../engine/catalogue.js";
import { Engine } from "../../engine/engine.js";
import type { ScriptResult } from "../../engine/script-result.js";
import { diskFiles } from "../../files/disk.js";
import { isWithin } from "../../files/paths.js";
import type { EvaluationSummary } from "../../findings/evaluation-summary.js";
import type { Finding } from "../../findings/finding.js";
import { withoutRepeats } from "../../findings/repeats.js";
import { isPackageFile, PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import { runScript } from "../../lucicfg/run-script.js";
import type { EntryPoint } from "../../lucicfg/script.js";
import type { StoredScript } from "../../run/cache/inputs.js";
import { findFiles } from "../../run/find-files.js";
import { type Job, type Outcome, Processor } from "../../run/processor.js";
import { type PlannedTask, selectTasks } from "../../run/select-tasks.js";
import type { Loadable } from "../add-load.js";
import { guessDeclarations } from "../declared.js";
import { withTexts } from "../workspace.js";
import { objectionTo, type RenameTrial } from "./compare-runs.js";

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
  readonly summary: EvaluationSummary;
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
  private readonly outcomes = new Map<string, Outcome>();
  private readonly scripts = new Map<string, StoredScript>();
  private readonly kept: KeptFiles = new Map();
  private searched: { readonly key: string; readonly files: readonly string[] } | undefined;

  /** @param interrupt Called now and then. It throws if the project check is no longer wanted. */
  constructor(private readonly interrupt: () => void) {}

  run({ folders, texts, generation, packages }: CheckRequest): CheckResult {
    const files = withTexts(diskFiles(), texts);
    const planner = new Planner(files, BUILT_IN, { cwd: path.resolve("/") });
    const paths = this.filesOf(planner, folders, [...texts.keys()], generation);
    const { full: tasks, findings: general } = selectTasks({ cwd: path.resolve("/"), paths }, planner, BUILT_IN);
    const evaluation = {
      otherPackages: [...new Set(tasks.map(({ config }) => config.root))],
      withIndex: true,
      withUsage: true,
    };
    const job: Job = {
      mode: "check",
      plugins: [],
      usesCache: true,
      withAdvice: true,
      packages,
      evaluation,
      detail: { identities: true },
    };
    const processor = new Processor(job, BUILT_IN, files, { kept: this.kept, interrupt: this.interrupt });
    processor.storedScript = (file) => this.scripts.get(file);
    const { engine } = processor;

    const directories = [...new Set(tasks.map(({ file }) => path.dirname(file)))];
    const entries = new Map(
      directories.map((directory) => [directory, engine.evaluations?.scriptsFor(directory) ?? []]),
    );
    const runs = new Map<string, CheckedScript>();
    const executed = new Set<string>();
    for (const entry of new Map([...entries.values()].flat().map((each) => [each.file, each])).values()) {
      const own = tasks
        .map(({ file }) => file)
        .filter((file) => entries.get(path.dirname(file))?.some((each) => each.file === entry.file));
      const result = engine.evaluations?.resultOf(entry);
      if (result) runs.set(entry.file, checkedScript(entry, result, own, engine.graph));
      for (const file of result?.executed ?? []) executed.add(file);
    }
    for (const script of processor.takeScripts()) this.scripts.set(script.file, script);

    const findings = new Map<string, Finding[]>(tasks.map(({ file }) => [file, []]));
    for (const finding of [...general, ...this.check(tasks, processor)])
      if (finding.file) addTo(findings, finding.file, finding);
    const exportsOf = (file: string): string[] =>
      [...(engine.graph.summary(file)?.exports ?? [])].filter((name) => !name.startsWith("_"));
    const modules = tasks.filter(
      ({ file }) => !executed.has(file) && !isPackageFile(file) && entries.get(path.dirname(file))?.length,
    );
    return {
      findings: new Map([...findings].map(([file, list]) => [file, JSON.stringify(list)])),
      files: tasks.map(({ file }) => file),
      runs,
      scripts: new Map([...entries].map(([directory, each]) => [directory, each.map(({ file }) => file)])),
      loadable: new Map(modules.map(({ file }) => [file, exportsOf(file)])),
    };
  }

  /** Why a rename must be refused, if it must. */
  tryRename(trial: RenameTrial, packages: CheckRequest["packages"]): string | undefined {
    return objectionTo(trial, (texts, entry) => {
      const options = { withAdvice: true, detail: {}, packages };
      const { graph } = new Engine(BUILT_IN, withTexts(diskFiles(), texts), options, { kept: new Map(this.kept) });
      return runScript(graph, entry, { interrupt: this.interrupt });
    });
  }

  /** The findings of some files, as the command line would report them. */
  private check(tasks: readonly PlannedTask[], processor: Processor): Finding[] {
    const unchanged = processor.tracker?.areUnchanged(
      tasks,
      tasks.map(({ file }) => this.outcomes.get(file)?.inputs),
    );
    const found = tasks.flatMap((task, index) => {
      this.interrupt();
      if (!unchanged?.[index]) this.outcomes.set(task.file, processor.process(task));
      const own = this.outcomes.get(task.file)?.findings ?? [];
      return task.baseline?.apply(task.file, own) ?? own;
    });
    return withoutRepeats(found);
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
  entry: EntryPoint,
  result: ScriptResult,
  own: readonly string[],
  project: Project,
): CheckedScript {
  const { summary, reached, named, index = { declared: [], expected: [], modules: {} } } = result;
  const guessed = (summary.isComplete ? [] : own).flatMap((file) => {
    const module = project.parsed(file)?.module;
    return module ? guessDeclarations(file, module, index.declared) : [];
  });
  return {
    ...entry,
    summary,
    files: [entry.file, ...reached, ...named],
    index: JSON.stringify({ ...index, declared: [...index.declared, ...guessed] }),
  };
}
