import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { memoize, memoizeWeakly } from "../../src/base/memo.js";
import { addTo } from "../../src/base/multimap.js";
import { didYouMean, nearest } from "../../src/base/suggest.js";
import { listed, quoted } from "../../src/base/wording.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringsOf, type JudgedRun } from "../../src/lucicfg/advice.js";
import { projectIn } from "../../src/lucicfg/checks/report.js";
import { buildersShownBy, triggeredBy } from "../../src/lucicfg/graph/builders.js";
import { ClosedGraph } from "../../src/lucicfg/graph/closed-graph.js";
import { ownBuilders } from "../../src/lucicfg/graph/jobs.js";
import { KINDS } from "../../src/lucicfg/graph/kinds.js";
import type { DeclaredNode } from "../../src/lucicfg/graph/node.js";
import { argumentPlace } from "../../src/lucicfg/places.js";
import { compileRegexp, plainTextOf } from "../../src/lucicfg/schema/regexp.js";
import { Message } from "../../src/proto/message.js";
import { Budget } from "../../src/starlark/budget.js";
import { NONE, textIn } from "../../src/starlark/values/make.js";
import type { Value } from "../../src/starlark/values/value.js";
import { exampleWith } from "../example-project.js";

export const consoleMismatch = defineCheck({
  name: "console-mismatch",
  group: "suspicious",
  default: "advice",
  summary: "A console shows commits that its builders never build, or its header names a console that does not exist.",
  why: "Milo puts a build beside the commit that it was triggered for, so such a console stays empty. A wrong id in a header shows as an error on the page.",
  example: exampleWith(
    (ref) =>
      `REPO = "https://demo.googlesource.com/src"\nluci.builder(name = "linux", bucket = "ci", executable = "build")\nluci.gitiles_poller(name = "commits", bucket = "ci", repo = REPO, triggers = ["linux"])\nluci.console_view(name = "main", repo = REPO, refs = ["${ref}"], entries = ["linux"])`,
    "refs/heads/master",
    "refs/heads/main",
  ),
  applies: isLucicfgModule,
  isEvaluated: true,
  judge(run) {
    const views = run.graph.ofKind(KINDS.CONSOLE_VIEW);
    for (const view of views) checkHeader(view, run);
    if (run.isComplete) checkCommits(views, run);
  },
});

function checkHeader(view: DeclaredNode, { graph, isComplete, report }: JudgedRun): void {
  const { trace } = view.declaration;
  const itemsAt = (message: Value, field: string): readonly Value[] =>
    message instanceof Message ? message.values(field) : [];
  const ids = itemsAt(view.prop("header"), "console_groups").flatMap((group) => itemsAt(group, "console_ids"));
  const own = textIn(projectIn(graph)?.prop("name"));
  for (const { value, text } of ids.flatMap(stringsOf)) {
    const [project, name, surplus] = text.split("/");
    const subject = `Milo would show an error in place of ${quoted(text)} in the header`;
    if (name === undefined || surplus !== undefined)
      report({ trace, value, message: `${subject}: an id has the form \`project/console\`.` });
    else if (isComplete && project === own && !viewNames(graph).has(name))
      report({
        trace,
        value,
        message: `${subject}: this project has no such view.${didYouMean(nearest(name, viewNames(graph)))}`,
      });
  }
}

const viewNames = memoizeWeakly((graph: ClosedGraph) => new Set(graph.ofKind(KINDS.MILO_VIEW).map(({ name }) => name)));

/** A builder is at home if one of its pollers watches what some console that shows it shows. */
function checkCommits(views: readonly DeclaredNode[], { graph, budget, report }: JudgedRun): void {
  const pollersOf = new Map<DeclaredNode, DeclaredNode[]>();
  for (const poller of graph.ofKind(KINDS.GITILES_POLLER))
    for (const builder of triggeredBy(graph, poller)) addTo(pollersOf, builder, poller);
  const agrees = memoize((view: DeclaredNode) =>
    memoize((poller: DeclaredNode) => repositoryOf(poller) === repositoryOf(view) && refsOverlap(poller, view, budget)),
  );
  const shown = views.map((view) => ({ view, builders: buildersShownBy(graph, view) }));
  const atHome = new Set(
    shown.flatMap(({ view, builders }) => builders.filter((builder) => pollersOf.get(builder)?.some(agrees(view)))),
  );
  const own = new Set(ownBuilders(graph));
  for (const { view, builders } of shown) {
    const pollers = builders.flatMap((builder) => pollersOf.get(builder) ?? []);
    if (builders.some((builder) => atHome.has(builder) || !own.has(builder))) continue;
    const namesake = pollers.find((each) => repositoryOf(each) === repositoryOf(view));
    const poller = namesake ?? pollers[0];
    if (!poller) continue;
    const parameter = namesake ? "refs" : "repo";
    const textsOf = (node: DeclaredNode): string => listed(stringsOf(node.prop(parameter)).map(({ text }) => text));
    const { trace } = view.declaration;
    // A constant may be right for other views, so the finding goes to the argument.
    const place = argumentPlace(parameter, NONE, trace);
    report({
      trace,
      place,
      message: `This console would stay empty: it shows ${textsOf(view)}, and its builders are triggered for ${textsOf(poller)}, by ${poller.title}.`,
    });
  }
}

function repositoryOf(node: DeclaredNode): string {
  return (textIn(node.prop("repo")) ?? "")
    .replace(/\/$/, "")
    .replace(/\.git$/, "")
    .replace(/(?<=\/\/[^/]*)\/a\//, "/");
}

function refsOverlap(poller: DeclaredNode, view: DeclaredNode, budget: Budget): boolean {
  const matches = (pattern: string, ref: string): boolean => {
    const compiled = pattern === ref ? "" : compileRegexp(pattern, budget);
    return typeof compiled === "string" || compiled.matches(ref);
  };
  const overlap = (a: string, b: string): boolean => {
    const [first, second] = [plainTextOf(a), plainTextOf(b)];
    if (first === undefined && second === undefined) return true;
    return (first !== undefined && matches(b, first)) || (second !== undefined && matches(a, second));
  };
  return stringsOf(poller.prop("refs")).some((a) => stringsOf(view.prop("refs")).some((b) => overlap(a.text, b.text)));
}
