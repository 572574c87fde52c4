import { addTo, tally } from "../../../base/multimap.js";
import { repeats } from "../../../base/repeats.js";
import { capitalized, quoted } from "../../../base/wording.js";
import { canonical, type Declaration, declaredAt, titleOf } from "../declarations.js";
import { withoutBucket } from "../rules.js";
import { type Edge, type Graph, inconsistent, isNone, isSet, reportCycle } from "./graph.js";

/** Each edge leads from a builder or poller to a builder that it triggers. */
export function triggersIn(graph: Graph): Edge[] {
  return graph.links("triggers", "triggered_by").flatMap(({ from, parameter, target }) => {
    if (!target) return [];
    const madeBy = target.order > from.order ? target : from;
    return [
      parameter === "triggers" ? { source: canonical(from), target, madeBy } : { source: target, target: from, madeBy },
    ];
  });
}

/** The pollers and builders that LUCI Scheduler gets a job for. */
export function jobsIn(graph: Graph, triggers: readonly Edge[]): Declaration[] {
  const triggered = new Set(triggers.map(({ target }) => target));
  const isScheduled = (builder: Declaration): boolean =>
    triggered.has(builder) || isSet(builder, "schedule") || isSet(builder, "triggering_policy");
  return graph
    .of("gitiles_poller", "builder")
    .filter((each) => !each.first && (each.rule !== "builder" || isScheduled(each)));
}

export function checkTriggers(graph: Graph, triggers: readonly Edge[], jobs: readonly Declaration[]): void {
  reportCycle(triggers, "builders trigger each other");
  for (const { source, target } of triggers) {
    if (source.rule !== "builder" || source === target || !isNone(source, "service_account")) continue;
    const message = `${capitalized(titleOf(source))} triggers ${titleOf(target)}, so it needs a \`service_account\`.`;
    inconsistent(source, message, {
      parameter: "service_account",
      related: [declaredAt(target, "The other builder is declared here.")],
    });
  }
  checkJobIds(graph, jobs);
  checkBlamelists(graph, triggers);
}

function checkJobIds(graph: Graph, jobs: readonly Declaration[]): void {
  const mayBeJob = ({ call }: Declaration): boolean =>
    ["schedule", "triggering_policy"].some((name) => call.get(name).type === "unknown");
  if (!graph.knowsAll("triggers", "triggered_by") || graph.of("builder").some(mayBeJob)) return;
  const shortName = ({ name = "" }: Declaration): string => withoutBucket(name);
  const uses = tally(jobs.map(shortName));
  const idOf = (job: Declaration): string =>
    uses.get(shortName(job)) === 1 ? shortName(job) : (job.name ?? "").replace("/", "-");
  for (const { item, key, first } of repeats(jobs, idOf)) {
    const message = `${capitalized(titleOf(item))} and ${titleOf(first)} both get the id ${quoted(key)} in LUCI Scheduler. Rename one of them.`;
    inconsistent(item, message, { related: [declaredAt(first, "The other one is declared here.")] });
  }
}

/** Each edge leads from a notifier or tree closer to a builder that it watches. */
export function watchesIn(graph: Graph): Edge[] {
  return graph
    .links("notifies", "notified_by")
    .flatMap(({ from, parameter, target }) =>
      !target
        ? []
        : [
            parameter === "notifies"
              ? { source: target, target: from, madeBy: from }
              : { source: canonical(from), target, madeBy: from },
          ],
    );
}

function checkBlamelists(graph: Graph, triggers: readonly Edge[]): void {
  const repositories = new Map<Declaration, (string | undefined)[]>();
  for (const { source, target } of triggers)
    if (source.rule === "gitiles_poller") addTo(repositories, target, source.call.text("repo"));
  const knowsTriggers = graph.knowsAll("triggers", "triggered_by");
  for (const { source: notifier, target: builder } of watchesIn(graph)) {
    if (!isSet(notifier, "notify_blamelist") || !isNone(builder, "repo")) continue;
    const polled = new Set(repositories.get(builder));
    if (polled.has(undefined) || polled.size === 1 || (polled.size === 0 && !knowsTriggers)) continue;
    const message = `${capitalized(titleOf(builder))} needs a \`repo\`: ${titleOf(notifier)} notifies its blamelist, and ${polled.size === 0 ? "no poller triggers it" : "its pollers watch several repositories"}.`;
    inconsistent(builder, message, {
      parameter: "repo",
      related: [declaredAt(notifier, "The notifier is declared here.")],
    });
  }
}
