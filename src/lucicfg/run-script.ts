import type { Stage } from "../findings/outcome.js";
import { Budget, limitReachedBy, type Limit } from "../starlark/budget.js";
import { Doubt } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { startOf } from "../starlark/trace.js";
import { MODULE_API } from "./api.js";
import { checkProject } from "./checks/project.js";
import { ClosedGraph } from "./graph/closed-graph.js";
import { reportCycles } from "./graph/cycles.js";
import { reportDanglingEdges } from "./graph/dangling.js";
import { Jobs } from "./graph/jobs.js";
import { loadStdlib } from "./internal/stdlib.js";
import { loadProto } from "./lib/proto-loaders.js";
import { runGenerators } from "./output/generate.js";
import { outputsOf, type Outputs } from "./output/outputs.js";
import { mistakesOfPackages, packageFilesOf } from "./package/check-files.js";
import { apiValue } from "./schema/api.js";
import { Script, type EntryPoint, type Library, type ScriptHooks } from "./script.js";
import type { Sources } from "./sources.js";

/** Room for the largest project that is known to need it. docs/semantic.md has the figures. */
export const DEFAULT_MAX_STEPS = 500_000_000;

const LIBRARY: Library = {
  predeclared: (name, script) => apiValue(MODULE_API, name, script),
  stdlib: loadStdlib,
  proto: loadProto,
};

/** An entry script that has been run, with all its values. */
export interface ScriptRun {
  readonly script: Script;
  readonly maxSteps: number;
  /** What stopped it, if it did not come to its end. */
  readonly limit: Limit | undefined;
  /** Those that ran to their end. */
  readonly stages: readonly Stage[];
  /** Undefined if lucicfg would fail, or if the run was cut off. */
  readonly outputs: Outputs | Doubt | undefined;
}

export interface RunOptions extends ScriptHooks {
  /** In place of the setting `maxSteps`. 0 lifts the limit. */
  readonly maxSteps?: number | undefined;
  /** Called now and then. It may throw, to end the run. */
  readonly interrupt?: (() => void) | undefined;
  readonly onCall?: Thread["onCall"];
  /** Called before the generators run, when the mistakes of the script and its graph are known. */
  readonly onGraph?: ((script: Script) => void) | undefined;
}

/** Runs an entry script from a fresh state, checks its declarations against each other, and runs its generators. */
export function runScript(sources: Sources, entry: EntryPoint, options: RunOptions): ScriptRun {
  const maxSteps = options.maxSteps ?? sources.settings(entry.file).maxSteps ?? DEFAULT_MAX_STEPS;
  const script = new Script(sources, entry, new Budget(maxSteps, options.interrupt), LIBRARY, options);
  const { thread, mistakes } = script;
  thread.onCall = options.onCall;
  for (const mistake of mistakesOfPackages(sources, entry.root)) mistakes.adopt(mistake);
  const stages: Stage[] = [];
  let outputs: Outputs | Doubt | undefined;
  const limit = limitReachedBy(() => {
    for (const program of packageFilesOf(sources, entry.root)) script.modules.reportFaults(program);
    const globals = script.modules.executeEntry();
    if (globals instanceof Doubt) thread.runUnknownCode([], globals);
    if (!mistakes.hasFatal) stages.push("script");

    const graph = (script.closedGraph = new ClosedGraph(script.graph));
    reportDanglingEdges(graph);
    reportCycles(graph);
    const jobs = new Jobs(graph);
    checkProject(graph, jobs, script.keys);
    if (!mistakes.hasFatal) stages.push("graph");
    options.onGraph?.(script);

    const generated = runGenerators(script, graph, jobs);
    const { entryText } = script.modules;
    if (entryText && !mistakes.hasRefused) outputs = outputsOf(script, generated, startOf(entryText));
    if (!mistakes.hasFatal) stages.push("generators");
  });
  return { script, maxSteps, limit, stages, outputs: mistakes.hasRefused ? undefined : outputs };
}
