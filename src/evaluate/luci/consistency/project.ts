// What can be checked only when an entry script has ended, and all its declarations are there.
import path from "node:path";
import { capitalized, listed } from "../../../base/wording.js";
import { canonical, type Declaration, declaredAt, titleOf } from "../declarations.js";
import type { Link } from "../references.js";
import { LUCI_RULES } from "../rules.js";
import { checkBuckets } from "./buckets.js";
import { checkCqGroup } from "./cq-groups.js";
import { type Graph, inconsistent, isNone, isSet, reportCycle } from "./graph.js";
import { checkMembership } from "./membership.js";
import { checkTriggers, jobsIn, triggersIn, watchesIn } from "./triggers.js";

export function checkProject(graph: Graph): void {
  const triggers = triggersIn(graph);
  const jobs = jobsIn(graph, triggers);
  checkHosts(graph, jobs);
  checkTriggers(graph, triggers, jobs);
  checkBuckets(graph);
  checkNotifiers(graph);
  const members = checkMembership(graph);
  for (const group of graph.of("cq_group")) checkCqGroup(graph, group, members.get(group) ?? []);
  const realmOf = (each: Declaration): Declaration =>
    each.rule === "custom_role" ? canonical(each) : (graph.declarations.named("realm").get(each.name ?? "") ?? each);
  const extensions = graph
    .links("extends")
    .flatMap(({ from, target }) => (target ? [{ source: realmOf(from), target: realmOf(target), madeBy: from }] : []));
  reportCycle(
    extensions.filter(({ source }) => source.rule !== "custom_role"),
    "realms extend each other",
  );
  reportCycle(
    extensions.filter(({ source }) => source.rule === "custom_role"),
    "roles extend each other",
  );
}

function checkHosts(graph: Graph, jobs: readonly Declaration[]): void {
  const { project, declarations } = graph;
  if (!project) {
    const first = declarations.all.find(
      ({ rule }) => !["executable", "backend", undefined].includes(LUCI_RULES[rule]?.namespace),
    );
    if (first && !graph.isOpen)
      inconsistent(first, `${capitalized(titleOf(first))} needs a project, but nothing calls \`luci.project\`.`);
    return;
  }
  const needsSwarming = (each: Declaration): boolean =>
    ["swarming_host", "backend", "backend_alt"].every((name) => isNone(each, name));
  const needs = [
    ...declarations.all.map((each) => [LUCI_RULES[each.rule]?.host, each] as const),
    ["swarming", graph.of("builder", "dynamic_builder_template").find(needsSwarming)],
    ["scheduler", jobs[0]],
    ["change_verifier", isSet(project, "dev") ? graph.of("cq_group")[0] : undefined],
  ] as const;
  const lacking = new Map<string, Declaration>();
  for (const [host, user] of needs)
    if (host && user && !lacking.has(host) && isNone(project, host)) lacking.set(host, user);
  const [[, first] = []] = lacking;
  if (!first) return;
  const related = [...lacking].map(([host, user]) =>
    declaredAt(user, `${capitalized(titleOf(user))} needs \`${host}\`.`),
  );
  inconsistent(
    project,
    `\`luci.project\` needs a host name for ${listed([...lacking.keys()])}, since the project has ${titleOf(first)}${lacking.size > 1 ? " and more" : ""}.`,
    { related },
  );
}

function checkNotifiers(graph: Graph): void {
  const watching = new Set(watchesIn(graph).map(({ source }) => source));
  const templates = new Map<Declaration, Link>();
  for (const link of graph.links("template")) {
    const notifier = canonical(link.from);
    const first = templates.get(notifier) ?? link;
    if (!link.target || !watching.has(notifier)) continue;
    templates.set(notifier, first);
    if (first.target === link.target) continue;
    const related = [declaredAt(first.from, "It gets the first one here.")];
    link.from.call.report(
      "duplicate-declaration",
      `${capitalized(titleOf(notifier))} already has another template. Keep one of them.`,
      { related },
    );
  }
  const [{ project }, [health]] = [graph, graph.of("builder_health_notifier")];
  if (!project || !health) return;
  const [directory, host] = [
    isNone(project, "config_dir") ? "." : project.call.text("config_dir"),
    project.call.text("buildbucket"),
  ];
  const isMisplaced =
    directory !== undefined &&
    host !== undefined &&
    !path.posix.join(directory, host).startsWith("luci/cr-buildbucket");
  if (isMisplaced || (graph.of("bucket").length === 0 && !graph.isOpen))
    inconsistent(
      health,
      'A health notifier needs a bucket, and a project with `config_dir = "luci"` and a `buildbucket` host that starts with `cr-buildbucket`.',
    );
}
