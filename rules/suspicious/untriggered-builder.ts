import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { addTo } from "../../src/base/multimap.js";
import { defineCheck } from "../../src/lint/check.js";
import { builderOf, buildersShownBy } from "../../src/lucicfg/graph/builders.js";
import { Jobs, ownBuilders } from "../../src/lucicfg/graph/jobs.js";
import { KINDS } from "../../src/lucicfg/graph/kinds.js";
import { type DeclaredNode } from "../../src/lucicfg/graph/node.js";
import { bytesOf } from "../../src/lucicfg/output/generation.js";
import { isString } from "../../src/lucicfg/parts.js";
import { namePlaces } from "../../src/lucicfg/places.js";
import { Budget } from "../../src/starlark/budget.js";
import { contentsOf, traverse } from "../../src/starlark/values/reach.js";
import { exampleWith } from "../example-project.js";

const builder = (name: string, schedule: string): string =>
  `luci.builder(name = "${name}", bucket = "ci", executable = "build"${schedule})`;
const DAILY = ', schedule = "0 3 * * *"';

export const untriggeredBuilder = defineCheck({
  name: "untriggered-builder",
  group: "suspicious",
  default: "off",
  inGroup: "off",
  summary: "Nothing starts a builder, although most of those beside it are scheduled or triggered.",
  why: 'It would never run. Builders that are retired, or that people or recipes start, are reported too, so this runs only when named. `schedule = "triggered"` says that it is meant.',
  example: exampleWith(
    (schedule) => [builder("linux", DAILY), builder("mac", DAILY), builder("win", schedule)].join("\n"),
    "",
    DAILY,
  ),
  applies: isLucicfgModule,
  isEvaluated: true,
  judge({ graph, isComplete, budget, report }) {
    if (!isComplete) return;
    const builders = ownBuilders(graph);
    const jobs = new Set(new Jobs(graph).all);
    const verifiers = graph.ofKind(KINDS.CQ_TRYJOB_VERIFIER, KINDS.CQ_EQUIVALENT_BUILDER);
    const tried = new Set(verifiers.map((verifier) => builderOf(graph, verifier)));
    const neighbourhoods = [
      ...graph.ofKind(KINDS.BUCKET).map((bucket) => graph.childrenOf(bucket, KINDS.BUILDER)),
      ...graph.ofKind(KINDS.CONSOLE_VIEW).map((view) => buildersShownBy(graph, view)),
    ];
    const amongJobs = new Set(
      neighbourhoods.filter((all) => all.filter((each) => jobs.has(each)).length > all.length / 2).flat(),
    );
    const idle = builders.filter((each) => amongJobs.has(each) && !jobs.has(each) && !tried.has(each));
    const holders = idle.length > 0 ? holdersOfNames(builders, budget) : new Map<string, DeclaredNode[]>();
    const placeOfName = namePlaces(builders);
    for (const node of idle) {
      if (holders.get(bytesOf(node.key.id))?.some((other) => other !== node)) continue;
      const message = `Nothing starts ${node.title}, so it would never run. Give it \`triggered_by\` or a \`schedule\`, which may be \`"triggered"\`.`;
      report({ trace: node.declaration.trace, place: placeOfName(node), message });
    }
  },
});

/** For each string in the properties of builders, and for its last part after a `/`, those builders. */
function holdersOfNames(builders: readonly DeclaredNode[], budget: Budget): Map<string, DeclaredNode[]> {
  const holders = new Map<string, DeclaredNode[]>();
  for (const node of builders) {
    traverse([node.prop("properties")], budget, (value) => {
      const inner = contentsOf(value);
      for (const { value: text } of inner.filter(isString)) addTo(holders, text.slice(text.lastIndexOf("/") + 1), node);
      return inner;
    });
  }
  return holders;
}
