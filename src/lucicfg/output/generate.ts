// Runs the generators of an entry script that has ended.

import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import { FailError } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { placeOf, type Trace } from "../../starlark/trace.js";
import type { Dict } from "../../starlark/values/collections.js";
import { str, textOf } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { type HashKey } from "../../starlark/values/value.js";
import { projectIn } from "../checks/report.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import type { Jobs } from "../graph/jobs.js";
import type { Registration, Script } from "../script.js";
import { generateBuildbucket, shadowBindings } from "./buildbucket.js";
import { generateCommitQueue } from "./commit-queue.js";
import { generatorContext, Output } from "./context.js";
import { Generation } from "./generation.js";
import { generateLogdog } from "./logdog.js";
import { generateMilo } from "./milo.js";
import { generateNotify } from "./notify.js";
import { generateProject } from "./project.js";
import { generateRealms } from "./realms.js";
import { generateScheduler, triggerBindings } from "./scheduler.js";

/** What the generators have left in `ctx.output`. */
export interface Generated {
  readonly files: Dict;
  /** For each key, the `emit` or generator of the project that has last stored something there. */
  readonly writers: ReadonlyMap<HashKey, Trace>;
}

/** Runs luci's own generators, and then each generator and `emit` of the project in turn. */
export function runGenerators(script: Script, graph: ClosedGraph, jobs: Jobs): Generated {
  const { thread, generators, mistakes } = script;
  const output = new Output();
  const project = projectIn(graph);
  // A generator that unknown code has registered may have changed anything.
  if (graph.unknownCode) output.collection.lose(graph.unknownCode.data);
  else if (project) runOwnGenerators(new Generation(script, graph, project, output.collection), jobs);
  const files = output.collection;
  const writers = new Map<HashKey, Trace>();
  // Without a generator of the project's own, a mistake cannot lead to a false one here.
  if (mistakes.hasFatal && generators.some(({ kind }) => kind === "function")) return { files, writers };
  const context = generatorContext(output, project);
  output.onStore = (key) => writers.set(key, thread.here);
  for (const generator of generators) {
    if (generator.kind === "emit") emit(generator, files, writers, thread);
    else callGenerator(generator.implementation, generator.trace, context, thread);
  }
  return { files, writers };
}

/** In the order in which their files stand in `ctx.output`. */
function runOwnGenerators(output: Generation, jobs: Jobs): void {
  generateProject(output);
  generateRealms(output, () => [...shadowBindings(output), ...triggerBindings(output, jobs)]);
  generateLogdog(output);
  generateBuildbucket(output);
  generateScheduler(output, jobs);
  generateMilo(output);
  generateCommitQueue(output);
  generateNotify(output, jobs);
}

function callGenerator(implementation: Value, registration: Trace, context: Value, thread: Thread): void {
  // A mistake stands in the generator itself, unless that is not the user's to change.
  const own = implementation.type === "function" && !implementation.site.module.isForeign;
  thread.trace = own ? { site: { ...implementation.site, isTopLevel: false }, caller: undefined } : registration;
  catching(FailError, () => thread.call(implementation, { positional: [context], keywords: [] }));
  thread.trace = undefined;
}

function emit(
  { dest, data, trace }: Registration & { kind: "emit" },
  files: Dict,
  writers: Map<HashKey, Trace>,
  thread: Thread,
): void {
  if (dest.type !== "string") return void (files.unseen ??= dest.type === "unknown" ? dest : undefined);
  // lucicfg cleans paths only at the end, and then the later of two spellings wins.
  const name = dest.value;
  const first = writers.get(name);
  const existing = files.known.get(name)?.value;
  if (existing && existing.type !== "unknown") {
    thread.report(
      `${quoted(textOf(name))} is already ${first ? "emitted" : "generated"}. Choose another \`dest\`.`,
      trace,
      {
        category: "duplicate-declaration",
        related: first && [{ site: placeOf(first), message: "It is first emitted here." }],
      },
    );
  } else if (!files.isLost) {
    files.known.set(name, { key: str(name), value: data });
    writers.set(name, trace);
  }
}
