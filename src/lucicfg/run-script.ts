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
import type { Output } from "./output/context.js";
import { runGenerators } from "./output/generate.js";
import { apiValue } from "./schema/api.js";
import { type EntryPoint, type Library, Script } from "./script.js";
import type { Sources } from "./sources.js";

/** Room for three times the largest project that is known to need it. docs/semantic.md has the figures. */
export const DEFAULT_MAX_STEPS = 120_000_000;

const LIBRARY: Library = {
  predeclared: (name, script) => apiValue(MODULE_API, name, script),
  stdlib: loadStdlib,
  proto: loadProto,
};

export interface ScriptRun {
  readonly script: Script;
  readonly maxSteps: number;
  /** What stopped it, if it did not come to its end. */
  readonly limit: Limit | undefined;
  /** Undefined if the generators did not run. */
  readonly output: Output | undefined;
}

export interface RunHooks {
  /** In place of the setting `maxSteps`. 0 lifts the limit. */
  readonly maxSteps?: number | undefined;
  /** Called now and then. It may throw, to end the run. */
  readonly interrupt?: (() => void) | undefined;
  readonly onCall?: Thread["onCall"];
}

/** Runs an entry script from a fresh state, checks its declarations against each other, and runs its generators. */
export function runScript(sources: Sources, entry: EntryPoint, hooks: RunHooks = {}): ScriptRun {
  const maxSteps = hooks.maxSteps ?? sources.settings(entry.file).maxSteps ?? DEFAULT_MAX_STEPS;
  const script = new Script(sources, entry, new Budget(maxSteps, hooks.interrupt), LIBRARY);
  const { thread } = script;
  thread.onCall = hooks.onCall;
  let output: Output | undefined;
  const limit = limitReachedBy(() => {
    const globals = script.modules.executeEntry();
    if (globals instanceof Doubt) thread.runUnknownCode([], globals);
    const graph = (script.closedGraph = new ClosedGraph(script.graph));
    reportDanglingEdges(graph);
    reportCycles(graph);
    const jobs = new Jobs(graph);
    checkProject(graph, jobs, script.keys);
    const hasOnlyEmits = script.generators.every(({ kind }) => kind === "emit");
    if (hasOnlyEmits || !thread.mistakes.hasFatal) output = runGenerators(script, graph, jobs);
  });
  return { script, maxSteps, limit, output };
}
