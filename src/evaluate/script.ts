import type { Project } from "../analysis/modules/project.js";
import { memoize } from "../base/memo.js";
import { shortened } from "../base/wording.js";
import { type Finding, type Range, rangeOf, wholeFileFinding } from "../findings/finding.js";
import { keywordArgument } from "../syntax/shapes.js";
import type { Span } from "../syntax/tree.js";
import { withinBudget } from "./budget.js";
import { type Fault, placeOf, type Trace } from "./interpreter/thread.js";
import { Graph } from "./luci/consistency/graph.js";
import { checkProject } from "./luci/consistency/project.js";
import type { Inspector } from "./luci/invocation.js";
import { Modules, type PackageView } from "./modules.js";
import { DEPENDS_ON_VERSION } from "./package.js";
import { indexOfRun, type RunIndex } from "./run-index.js";
import type { Site } from "./values/value.js";

/** What it takes to run entry scripts, besides the files. */
export interface ScriptOptions {
  /** 0 for no limit. */
  readonly maxSteps: number;
  /** Whether results have an index. */
  readonly withIndex?: boolean | undefined;
  readonly inspectors: readonly Inspector[];
  /** The findings that the text of a file gives by itself, the silenced ones too. */
  readonly writtenFindings: (file: string, project: Project) => readonly Finding[];
}

/** The outcome of one entry script. It is plain data. */
export interface ScriptResult {
  readonly findings: readonly Finding[];
  /** The files that it loaded or executed. */
  readonly reached: readonly string[];
  /** False if it may execute files that are not among those. */
  readonly isFollowed: boolean;
  readonly declaresProject: boolean;
  /** Whether it met no mistake at all, not even one that the text shows by itself. */
  readonly isClean: boolean;
  readonly index?: RunIndex | undefined;
}

export interface ScriptRun {
  readonly modules: Modules;
  /** Undefined if the budget ran out. */
  readonly graph: Graph | undefined;
}

/** Runs an entry script from a fresh state, and then checks its declarations against each other. */
export function runScript(
  project: Project,
  file: string,
  main: PackageView,
  { maxSteps, inspectors }: Omit<ScriptOptions, "writtenFindings">,
): ScriptRun {
  const modules = new Modules(project, main, inspectors);
  const { thread, model } = modules;
  if (!withinBudget(maxSteps, () => modules.execute({ file, package: main }))) return { modules, graph: undefined };
  const graph = new Graph(model.declarations, thread.isOpen);
  checkProject(graph);
  model.checkEmitted(graph.project);
  return { modules, graph };
}

export function resultOfScript(
  project: Project,
  file: string,
  { modules, graph }: ScriptRun,
  options: ScriptOptions,
): ScriptResult {
  const { thread, model } = modules;
  const written = memoize((each: string) => options.writtenFindings(each, project));
  // The text knows best which names are defined, since a setting can add some.
  const isCertain = ({ category }: Fault): boolean =>
    category !== "undefined-name" && !(model.wantsNewer && DEPENDS_ON_VERSION.test(category));
  const faults = thread.faults.filter(
    (fault) => isCertain(fault) && !isAmong(written(fault.trace.site.module.file), fault),
  );
  return {
    findings: [
      ...faults.map((fault) => findingOf(fault, project)),
      ...(graph ? [] : [wholeFileFinding(file, "evaluation-error", whyStopped(options.maxSteps), false)]),
    ],
    reached: [...modules.reached].filter((each) => each !== file),
    isFollowed: !!graph && modules.isFollowed,
    declaresProject: model.declarations.named("singleton").has("project"),
    isClean: thread.faults.length === 0,
    index: options.withIndex ? indexOfRun({ modules, graph }) : undefined,
  };
}

function whyStopped(maxSteps: number): string {
  if (maxSteps === 0) return "Evaluation stopped, since the program nests or grows beyond what lucifmt can hold.";
  return `Evaluation stopped at its budget of ${maxSteps.toLocaleString("en-US")} steps, so what needs the whole project is not checked. \`--max-steps N\` sets the budget, and 0 lifts it.`;
}

/** These break a call in ways that show under other names when it runs. */
const BROKEN_CALL = ["recursive-call", "duplicate-keyword", "argument-order"];

/** Whether the text of the failing code shows the same mistake. That finding then stands, in the place that it always had. */
function isAmong(findings: readonly Finding[], { category, parameter, trace: { site } }: Fault): boolean {
  const argument = site.call && parameter !== undefined ? keywordArgument(site.call, parameter) : undefined;
  const isWithin = ({ start, end }: Span, finding: Finding): boolean =>
    finding.start.index >= start && finding.end.index <= end;
  return findings.some((finding) =>
    finding.category === category
      ? isWithin(argument ?? site.call ?? site, finding)
      : BROKEN_CALL.includes(finding.category) && isWithin(site.call ?? site, finding),
  );
}

const MAX_RELATED_CALLS = 8;

/** Puts a fault where its author would mend it, with the calls that led to it. */
export function findingOf({ category, message, trace, literal, related = [] }: Fault, project: Project): Finding {
  const place = literal && !project.isRemote(literal.module.file) ? literal : placeOf(trace);
  const chain: { site: Site; message: string }[] = [];
  for (
    let step: Trace | undefined = trace;
    step && chain.length < MAX_RELATED_CALLS;
    step = step.site.isTopLevel ? undefined : step.caller
  ) {
    const { site } = step;
    const holdsPlace =
      site.module.file === place.module.file && site.start <= place.start && place.end <= (site.call ?? site).end;
    const callee = shortened(site.module.source.text.slice(site.start, site.end).split("\n")[0] ?? "", 60);
    if (!holdsPlace) chain.push({ site, message: site.call ? `In this call of \`${callee}\`.` : "It fails here." });
  }
  const locate = (site: Site): Range & { file: string } => ({
    file: site.module.file,
    ...rangeOf(site.module.source, site),
  });
  const places = [...related, ...chain].map((each) => ({ ...locate(each.site), message: each.message }));
  return { ...locate(place), category, message, actionable: true, related: places.length > 0 ? places : undefined };
}
