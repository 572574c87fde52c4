// Checks and evaluates all files of an editor's folders, as the command line would, and redoes only what has changed.
import path from "node:path";
import type { KeptFiles } from "../../analysis/modules/source-file.js";
import { addTo } from "../../base/multimap.js";
import { Planner } from "../../config/planner.js";
import { BUILT_IN } from "../../engine/catalogue.js";
import { diskFiles } from "../../files/disk.js";
import { isWithin } from "../../files/paths.js";
import type { Finding } from "../../findings/finding.js";
import { withoutRepeats } from "../../findings/repeats.js";
import { PACKAGE_FILE } from "../../lucicfg/package/manifest.js";
import type { StoredScript } from "../../run/cache/inputs.js";
import { findFiles } from "../../run/find-files.js";
import { type Outcome, Processor } from "../../run/processor.js";
import { selectTasks } from "../../run/select-tasks.js";
import { withTexts } from "../workspace.js";

export interface SurveyRequest {
  readonly folders: readonly string[];
  /** The open documents, by path. */
  readonly texts: ReadonlyMap<string, string>;
  /** Changes whenever files may have come or gone. The folders are searched only then. */
  readonly generation: number;
}

/** Its large parts are JSON, so that the thread that gets it reads only those that are new or needed. */
export interface SurveyResult {
  /** The `Finding[]` of each Starlark file, and of each configuration file that has some. */
  readonly findings: ReadonlyMap<string, string>;
  readonly files: readonly string[];
  /** The `RunIndex` of each entry script. */
  readonly runs: ReadonlyMap<string, string>;
  /** For each directory with Starlark files, the entry scripts that may reach them. */
  readonly scripts: ReadonlyMap<string, readonly string[]>;
}

export class Survey {
  private outcomes = new Map<string, Outcome>();
  private readonly scripts = new Map<string, StoredScript>();
  private readonly kept: KeptFiles = new Map();
  private previous: SurveyResult | undefined;
  private searched: { readonly key: string; readonly files: readonly string[] } | undefined;

  take({ folders, texts, generation }: SurveyRequest): SurveyResult {
    const files = withTexts(diskFiles(), texts);
    const planner = new Planner(files, BUILT_IN, { cwd: path.resolve("/") });
    const paths = this.filesOf(planner, folders, [...texts.keys()], generation);
    const { full: tasks, findings: general } = selectTasks({ cwd: path.resolve("/"), paths }, planner, BUILT_IN);
    const otherPackages = [...new Set(tasks.map(({ config }) => config.root))];
    const evaluation = { otherPackages, withIndex: true };
    const job = {
      mode: "check",
      plugins: [],
      usesCache: true,
      withAdvice: true,
      evaluation,
      detail: { identities: true },
    } as const;
    const processor = new Processor(job, BUILT_IN, files, { kept: this.kept });
    processor.storedScript = (file) => this.scripts.get(file);

    const old = tasks.map(({ file }) => this.outcomes.get(file));
    const unchanged =
      processor.tracker?.areUnchanged(
        tasks,
        old.map((outcome) => outcome?.inputs),
      ) ?? [];
    this.outcomes = new Map(
      tasks.map((task, index) => [task.file, (unchanged[index] && old[index]) || processor.process(task)]),
    );
    const findings = new Map<string, Finding[]>();
    for (const finding of general) if (finding.file) addTo(findings, finding.file, finding);
    const reported = tasks.flatMap(({ file, baseline }) => {
      const own = this.outcomes.get(file)?.findings ?? [];
      if (!findings.has(file)) findings.set(file, []);
      return baseline?.apply(file, own) ?? own;
    });
    for (const finding of withoutRepeats(reported)) if (finding.file) addTo(findings, finding.file, finding);

    const { evaluations } = processor.engine;
    const directories = new Set(tasks.map(({ file }) => path.dirname(file)));
    const scripts = [...directories].map((directory) => [directory, evaluations?.scriptsFor(directory) ?? []] as const);
    const distinct = new Map(scripts.flatMap(([, each]) => each).map((script) => [script.file, script]));
    const runs = new Map(
      [...distinct].map(([file, script]) => [file, JSON.stringify(evaluations?.resultOf(script).index)]),
    );
    const fresh = [...this.outcomes.values()].flatMap((outcome) =>
      old.includes(outcome) ? [] : (outcome.scripts ?? []),
    );
    for (const script of [...fresh, ...processor.takeScripts()]) this.scripts.set(script.file, script);
    // A half-typed file does not run, but what the project declared a moment ago is still wanted for completion.
    const isHalfTyped = [...texts.keys()].some((file) =>
      findings.get(file)?.some(({ category }) => category === "syntax"),
    );
    const kept = isHalfTyped ? this.previous : undefined;
    return (this.previous = {
      findings: new Map([...findings].map(([file, list]) => [file, JSON.stringify(list)])),
      files: tasks.map(({ file }) => file),
      runs: new Map([...runs, ...(kept?.runs ?? [])]),
      scripts: new Map([
        ...scripts.map(([directory, each]) => [directory, each.map(({ file }) => file)] as const),
        ...(kept?.scripts ?? []),
      ]),
    });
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
