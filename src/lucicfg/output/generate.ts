// Runs the generators of an entry script that has ended.

import path from "node:path";
import { catching } from "../../base/catching.js";
import { quoted } from "../../base/wording.js";
import { Doubt, FailError, notModelled, orUnknown, ProgramError } from "../../starlark/errors.js";
import type { Thread } from "../../starlark/interpreter/thread.js";
import { placeOf, type Trace } from "../../starlark/trace.js";
import type { Dict } from "../../starlark/values/collections.js";
import { str, textOf } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { projectIn } from "../checks/report.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import type { Jobs } from "../graph/jobs.js";
import { cleanPath } from "../labels.js";
import type { Registration, Script } from "../script.js";
import { bytesOf, OutputBuilder } from "./builder.js";
import { generatorContext, Output } from "./context.js";
import { luciFiles, type OutputFile } from "./files.js";

/** Runs each generator and `emit` in turn, after what luci's own generators would have done. */
export function runGenerators(script: Script, graph: ClosedGraph, jobs: Jobs): Output {
  const { thread, generators } = script;
  const output = new Output();
  if (generators.length === 0) return output;
  fillWithLuciFiles(output.collection, script, graph, jobs);
  const context = generatorContext(output, projectIn(graph));
  const emitted = new Map<string, Trace>();
  for (const generator of generators) {
    if (generator.kind === "emit") emit(generator, output.collection, emitted, thread);
    else callGenerator(generator.implementation, generator.trace, context, thread);
  }
  return output;
}

function fillWithLuciFiles(files: Dict, { generators, experiments }: Script, graph: ClosedGraph, jobs: Jobs): void {
  const project = projectIn(graph);
  const isRead = generators.some(({ kind }) => kind === "function");
  // A generator that unknown code has registered may have changed anything.
  if (graph.unknownCode) return files.lose(graph.unknownCode.data);
  if (!project) return;
  for (const file of luciFiles(new OutputBuilder(graph, project, experiments), jobs)) {
    const name = orUnknown(
      () => file.exists === true && path.posix.join(bytesOf(project.prop("config_dir")), file.name()),
    );
    if (typeof name === "string") files.known.set(name, { key: str(name), value: isRead ? contentOf(file) : str("") });
    else files.unseen ??= name ? name : file.exists instanceof Doubt ? file.exists.data : undefined;
  }
}

/** A project's own node in place of one of luci's can have `props` of any type. */
function contentOf(file: OutputFile): Value {
  const content = catching(ProgramError, () => orUnknown(file.content));
  return content instanceof ProgramError
    ? notModelled("the output for declarations that are this unusual").data
    : content;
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
  emitted: Map<string, Trace>,
  thread: Thread,
): void {
  if (dest.type !== "string") return void (files.unseen ??= dest.type === "unknown" ? dest : undefined);
  const name = cleanPath(dest.value);
  const first = emitted.get(name);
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
    emitted.set(name, trace);
  }
}
