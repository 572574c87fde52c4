import path from "node:path";
import { memoize } from "../base/memo.js";
import type { Budget } from "../starlark/budget.js";
import { UNIVERSE } from "../starlark/builtins/universe.js";
import { Doubt, type Failure } from "../starlark/errors.js";
import { Thread, type Host } from "../starlark/interpreter/thread.js";
import type { Site, Trace } from "../starlark/trace.js";
import { textIn } from "../starlark/values/make.js";
import type { Value } from "../starlark/values/value.js";
import { blameFor } from "./blame.js";
import { Experiments } from "./experiments.js";
import { ExposedVariables, type VariableFlags } from "./exposed.js";
import type { ClosedGraph } from "./graph/closed-graph.js";
import { Graph } from "./graph/graph.js";
import { LuciKeys } from "./graph/luci-keys.js";
import { cleanPath, parseLabel } from "./labels.js";
import { Loader } from "./lib/proto-loaders.js";
import { Mistakes } from "./mistakes.js";
import { Modules, type Exports, type FaultsIn } from "./modules.js";
import { luciProtos } from "./protos.js";
import type { Sources } from "./sources.js";
import { Variables } from "./variables.js";
import { LUCICFG_VERSION, mayAccept, newestOf, type Newer } from "./version.js";

/** An entry script, and the directory that `//` means for it. */
export interface EntryPoint {
  readonly file: string;
  readonly root: string;
}

/** What the caller of a run contributes to it. */
export interface ScriptHooks {
  readonly faultsIn: FaultsIn;
  /** The `-var` flags. Without them, those that project.cfg records are used. */
  readonly variables?: VariableFlags | undefined;
  readonly onPrint?: ((text: string, at: Site) => void) | undefined;
}

/** The state of one run of an entry script, which the functions of the API share. */
export class Script implements Host {
  readonly thread: Thread;
  readonly mistakes: Mistakes;
  readonly modules: Modules;
  readonly graph: Graph;
  readonly keys: LuciKeys;
  readonly variables: Variables;
  readonly experiments: Experiments;
  readonly generators: Registration[] = [];
  /** What `@proto` has its modules from. */
  readonly protos = new Loader(luciProtos);

  readonly exposed: ExposedVariables;
  /** What `lucicfg.config` has set, by the name of its parameter. */
  readonly options = new Map<string, Value>();
  /** Set once the entry script has ended. */
  closedGraph: ClosedGraph | undefined = undefined;
  /** Set if the project uses a newer lucicfg, which may have members and arguments that we do not know. */
  newer: Newer | undefined = undefined;
  /** Set once it has used one of those, which may change any generated file. */
  doubtOnVersion: Doubt | undefined = undefined;

  constructor(
    readonly sources: Sources,
    readonly entry: EntryPoint,
    budget: Budget,
    private readonly library: Library,
    private readonly hooks: ScriptHooks,
  ) {
    this.mistakes = new Mistakes(budget);
    this.thread = new Thread(this, budget);
    this.modules = new Modules(sources, entry, this.thread, (action) => this.variables.inScope(action), hooks.faultsIn);
    this.exposed = new ExposedVariables(() => hooks.variables ?? this.recordedVariables());
    this.graph = new Graph(this.thread);
    this.keys = new LuciKeys(this.graph);
    this.variables = new Variables(this.thread, (action) => this.modules.requireExecuting(action));
    this.experiments = new Experiments(this.thread);
    const version = sources.package(entry.root)?.manifest.lucicfgVersion;
    this.newer = sources.newer(path.dirname(entry.file));
    if (version !== undefined) this.experiments.requireVersion(version);
  }

  predeclared(name: string, { module }: Site): Value | undefined {
    const value = this.predeclaredValue(name);
    if (value || UNIVERSE.has(name) || !this.sources.settings(module.file).globals.includes(name)) return value;
    return this.doubtOnGlobal(name).code;
  }

  load(reference: string): Exports {
    const label = parseLabel(reference);
    if ("path" in label && label.packageName === "@stdlib") return this.library.stdlib(cleanPath(label.path), this);
    if ("path" in label && label.packageName === "@proto") return this.library.proto(cleanPath(label.path), this);
    return this.modules.load(reference);
  }

  /** The version that generated files are to name. A newer project keeps its own. */
  get stamp(): string {
    return this.newer?.version ?? LUCICFG_VERSION;
  }

  print(text: () => string): void {
    this.hooks.onPrint?.(text(), this.thread.here.site);
  }

  get mayBeNewer(): boolean {
    return !!this.newer;
  }

  /** Notes the version that a `lucicfg.check_version` asks for, if that is known. */
  noteMinimum(version = LUCICFG_VERSION): void {
    this.newer = newestOf([this.newer, { version, source: "`lucicfg.check_version`", isRequired: true }]);
  }

  noteFailure(failure: Failure): void {
    const { newer, thread } = this;
    if (!newer || !mayAccept(newer, failure)) return this.mistakes.add(failure, this.closedGraph);
    const doubt = new Doubt(
      `${failure.message} That may be right in lucicfg ${newer.version}, which ${newer.source} names, but lucifmt knows only ${LUCICFG_VERSION}.`,
      failure.hint?.(thread.budget).trim(),
    );
    thread.noteGap(doubt, { site: blameFor(failure, this.closedGraph).place, caller: undefined });
    this.doubtOnVersion ??= doubt;
  }

  noteUnknownCode(doubt: Doubt): void {
    this.variables.noteUnknownCode(doubt);
  }

  private recordedVariables(): VariableFlags | undefined {
    const recorded = this.sources.recordedVariables(
      this.entry.file,
      this.entry.root,
      textIn(this.options.get("config_dir")),
    );
    return recorded && new Map(recorded);
  }

  readonly predeclaredValue = memoize((name: string): Value | undefined => this.library.predeclared(name, this));

  private readonly doubtOnGlobal = memoize(
    (name: string) => new Doubt(`lucifmt does not know what \`${name}\` is, which comes from the setting \`globals\`.`),
  );
}

/** What lucicfg offers to a script. Its functions need the script, so the script is handed them. */
export interface Library {
  predeclared(name: string, script: Script): Value | undefined;
  stdlib(path: string, script: Script): Exports;
  proto(path: string, script: Script): Exports;
}

/** One call of `lucicfg.generator` or `lucicfg.emit`. */
export type Registration =
  | { readonly kind: "function"; readonly implementation: Value; readonly trace: Trace }
  | { readonly kind: "emit"; readonly dest: Value; readonly data: Value; readonly trace: Trace };
