// What can be checked only when an entry script has ended, and all its declarations are there.

import { repeats } from "../../base/repeats.js";
import { capitalized, listed, quoted } from "../../base/wording.js";
import type { ClosedGraph } from "../graph/closed-graph.js";
import type { Jobs } from "../graph/jobs.js";
import { KINDS } from "../graph/kinds.js";
import type { LuciKeys } from "../graph/luci-keys.js";
import type { DeclaredNode } from "../graph/node.js";
import { isSet } from "../parts.js";
import { checkBuckets } from "./buckets.js";
import { checkCqGroup } from "./cq-groups.js";
import { checkMembership } from "./membership.js";
import { checkNotifiers } from "./notifiers.js";
import { declaredAt, lacks, projectIn, reportInconsistent } from "./report.js";

export function checkProject(graph: ClosedGraph, jobs: Jobs, keys: LuciKeys): void {
  checkHosts(graph, jobs, keys);
  checkTriggers(graph, jobs);
  checkBuckets(graph, keys);
  checkNotifiers(graph, jobs);
  checkMembership(graph);
  for (const group of graph.ofKind(KINDS.CQ_GROUP)) checkCqGroup(graph, group);
}

function needsProject({ declaration: { rule, key }, kind }: DeclaredNode): boolean {
  return (
    rule !== undefined && kind !== KINDS.EXECUTABLE && kind !== KINDS.TASK_BACKEND && key.container?.kind !== "_UNIQUE"
  );
}

function checkHosts(graph: ClosedGraph, jobs: Jobs, keys: LuciKeys): void {
  const project = projectIn(graph);
  if (!project) {
    const first = graph.nodes.find(needsProject);
    if (first && !graph.doubtOnAbsence(keys.only(KINDS.PROJECT).node))
      reportInconsistent(
        graph,
        first,
        `${capitalized(first.title)} needs a project, but nothing calls \`luci.project\`.`,
      );
    return;
  }
  const ofRules = (...kinds: string[]): DeclaredNode[] =>
    graph.ofKind(...kinds).filter(({ declaration }) => declaration.rule);
  const usesSwarming = (node: DeclaredNode): boolean =>
    ["swarming_host", "backend", "backend_alt"].every((name) => lacks(node, name));
  const users = {
    buildbucket: ofRules(KINDS.BUCKET),
    swarming: ofRules(KINDS.BUILDER, KINDS.DYNAMIC_BUILDER_TEMPLATE).filter(usesSwarming),
    scheduler: jobs.all,
    milo: ofRules(KINDS.MILO, KINDS.LIST_VIEW, KINDS.CONSOLE_VIEW, KINDS.EXTERNAL_CONSOLE_VIEW),
    logdog: ofRules(KINDS.LOGDOG),
    notify: ofRules(KINDS.NOTIFIABLE, KINDS.NOTIFIER_TEMPLATE, KINDS.BUILDER_HEALTH_NOTIFIER),
    change_verifier: isSet(project.prop("dev")) ? ofRules(KINDS.CQ_GROUP) : [],
  };
  const lacking = Object.entries(users).flatMap(([host, [user]]) =>
    user && lacks(project, host) ? [{ host, user }] : [],
  );
  const [first, second] = lacking;
  if (!first) return;
  const hosts = listed(lacking.map(({ host }) => host));
  const message = `\`luci.project\` needs a host name for ${hosts}, since the project has ${first.user.title}${second ? " and more" : ""}.`;
  const related = lacking.map(({ host, user }) => declaredAt(user, `${capitalized(user.title)} needs \`${host}\`.`));
  reportInconsistent(graph, project, message, { related });
}

function checkTriggers(graph: ClosedGraph, jobs: Jobs): void {
  const reported = new Set<DeclaredNode>();
  for (const { source, target } of jobs.triggers) {
    if (source.kind !== KINDS.BUILDER || source === target || !lacks(source, "service_account") || reported.has(source))
      continue;
    reported.add(source);
    reportInconsistent(
      graph,
      source,
      `${capitalized(source.title)} triggers ${target.title}, so it needs a \`service_account\`.`,
      {
        related: [declaredAt(target, "The other builder is declared here.")],
      },
    );
  }
  for (const { item, key, first } of jobs.doubt ? [] : repeats(jobs.all, (job) => jobs.idOf(job))) {
    const message = `${capitalized(item.title)} and ${first.title} both get the id ${quoted(key)} in LUCI Scheduler. Rename one of them.`;
    reportInconsistent(graph, item, message, { related: [declaredAt(first, "The other one is declared here.")] });
  }
}
