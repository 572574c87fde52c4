import path from "node:path";
import { addTo } from "../../base/multimap.js";
import { capitalized } from "../../base/wording.js";
import { placeOf } from "../../starlark/trace.js";
import { textIn } from "../../starlark/values/make.js";
import { builderEdgesOf, builderNamedBy } from "../graph/builders.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import { doubtOnTriggers, type Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import type { DeclaredNode } from "../graph/node.js";
import { fieldOf, isSet } from "../parts.js";
import { declaredAt, lacks, projectIn, reportInconsistent } from "./report.js";

export function checkNotifiers(graph: ClosedGraph, jobs: Jobs): void {
  const polled = new Map<DeclaredNode, (string | undefined)[]>();
  for (const { source, target } of jobs.triggers)
    if (source.kind === KINDS.GITILES_POLLER) addTo(polled, target, textIn(source.prop("repo")));
  for (const notifier of graph.ofKind(KINDS.NOTIFIABLE)) {
    const watched = builderEdgesOf(notifier).flatMap((edge) => builderNamedBy(graph, edge.child, edge) ?? []);
    if (watched.length > 0) checkTemplates(graph, notifier);
    if (notifier.declaration.rule !== "luci.notifier" || !isSet(notifier.prop("notify_blamelist"))) continue;
    for (const builder of watched) checkBlamelist(graph, notifier, builder, new Set(polled.get(builder)));
  }
  checkHealthNotifier(graph);
}

function checkTemplates(graph: ClosedGraph, notifier: DeclaredNode): void {
  const [first, ...others] = notifier.outgoing.filter(
    ({ child }) => child.kind === KINDS.NOTIFIER_TEMPLATE && child.node.declaration && !child.doubt,
  );
  for (const edge of others) {
    if (!first || edge.child.node === first.child.node) continue;
    graph.thread.report(`${capitalized(notifier.title)} already has another template. Keep one of them.`, edge.trace, {
      category: "duplicate-declaration",
      related: [{ site: placeOf(first.trace), message: "It gets the first one here." }],
    });
  }
}

/** @param repositories Those of the pollers that trigger the builder. Undefined stands for one that is unknown. */
function checkBlamelist(
  graph: ClosedGraph,
  notifier: DeclaredNode,
  builder: DeclaredNode,
  repositories: ReadonlySet<string | undefined>,
): void {
  const { size } = repositories;
  if (!lacks(builder, "repo") || repositories.has(undefined) || size === 1 || (size === 0 && doubtOnTriggers(graph)))
    return;
  const cause = size === 0 ? "no poller triggers it" : "its pollers watch several repositories";
  const message = `${capitalized(builder.title)} needs a \`repo\`: ${notifier.title} notifies its blamelist, and ${cause}.`;
  reportInconsistent(graph, builder, message, { related: [declaredAt(notifier, "The notifier is declared here.")] });
}

/** lucicfg looks for the builders of a health notifier under one fixed path of its output. */
function checkHealthNotifier(graph: ClosedGraph): void {
  const project = projectIn(graph);
  const [notifier] = graph.ofKind(KINDS.BUILDER_HEALTH_NOTIFIER);
  if (!project || !notifier) return;
  const directory = textIn(project.prop("config_dir"));
  const host = textIn(fieldOf(project.prop("buildbucket"), "host"));
  const isMisplaced =
    directory !== undefined &&
    host !== undefined &&
    !path.posix.join(directory, host).startsWith("luci/cr-buildbucket");
  if (!isMisplaced && (graph.ofKind(KINDS.BUCKET).length > 0 || graph.unknownCode)) return;
  reportInconsistent(
    graph,
    notifier,
    'A health notifier needs a bucket, and a project with `config_dir = "luci"` and a `buildbucket` host that starts with `cr-buildbucket`.',
  );
}
