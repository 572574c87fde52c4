import type { Stage } from "../findings/outcome.js";
import { Budget, type Limit, limitReachedBy } from "../starlark/budget.js";
import { Doubt } from "../starlark/errors.js";
import type { Thread } from "../starlark/interpreter/thread.js";
import { MODULE_API } from "./api.js";
import { checkProject } from "./checks/project.js";
import { ClosedGraph } from "./graph/closed-graph.js";
import { reportCycles } from "./graph/cycles.js";
import { reportDanglingEdges } from "./graph/dangling.js";
import { Jobs } from "./graph/jobs.js";
import { loadStdlib } from "./internal/stdlib.js";
import { loadProto } from "./lib/proto.js";
import type { FaultsIn } from "./modules.js";
import type { Output } from "./output/context.js";
import { runGenerators } from "./output/generate.js";
import { mistakesOfPackages } from "./package/check-files.js";
import { apiValue } from "./schema/api.js";
import { type EntryPoint, type Library, Script } from "./script.js";
import type { Sources } from "./sources.js";

/** Room for the largest project that is known to need it. docs/semantic.md has the figures. */
export const DEFAULT_MAX_STEPS = 120_000_000;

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
  /** Undefined if the generators did not run. */
  readonly output: Output | undefined;
}

export interface RunOptions {
  readonly faultsIn: FaultsIn;
  /** In place of the setting `maxSteps`. 0 lifts the limit. */
  readonly maxSteps?: number | undefined;
  /** Called now and then. It may throw, to end the run. */
  readonly interrupt?: (() => void) | undefined;
  readonly onCall?: Thread["onCall"];
}

/** Runs an entry script from a fresh state, checks its declarations against each other, and runs its generators. */
export function runScript(sources: Sources, entry: EntryPoint, options: RunOptions): ScriptRun {
  const maxSteps = options.maxSteps ?? sources.settings(entry.file).maxSteps ?? DEFAULT_MAX_STEPS;
  const script = new Script(sources, entry, new Budget(maxSteps, options.interrupt), LIBRARY, options.faultsIn);
  const { thread, mistakes } = script;
  thread.onCall = options.onCall;
  for (const mistake of mistakesOfPackages(sources, entry.root)) mistakes.adopt(mistake);
  const stages: Stage[] = [];
  let output: Output | undefined;
  const limit = limitReachedBy(() => {
    const globals = script.modules.executeEntry();
    if (globals instanceof Doubt) thread.runUnknownCode([], globals);
    if (!mistakes.hasFatal) stages.push("script");

    const graph = (script.closedGraph = new ClosedGraph(script.graph));
    reportDanglingEdges(graph);
    reportCycles(graph);
    const jobs = new Jobs(graph);
    checkProject(graph, jobs, script.keys);
    if (!mistakes.hasFatal) stages.push("graph");

    // Without a generator of the project's own, a mistake cannot lead to a false one here.
    const hasOnlyEmits = script.generators.every(({ kind }) => kind === "emit");
    if (hasOnlyEmits || !mistakes.hasFatal) output = runGenerators(script, graph, jobs);
    if (!mistakes.hasFatal) stages.push("generators");
  });
  return { script, maxSteps, limit, stages, output };
}
