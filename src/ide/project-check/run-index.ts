// What an editor wants to know of a run: the names that it declared, the strings that name them, and its values.

import type { SeenFunction } from "../../analysis/seen-function.js";
import { addTo } from "../../base/multimap.js";
import { shortened } from "../../base/wording.js";
import type { FileSpan } from "../../findings/finding.js";
import { argumentsOf, declarationsOf, namedEndsOf, type SeenDeclaration } from "../../lucicfg/declarations.js";
import type { Graph } from "../../lucicfg/graph/graph.js";
import { ownCallsOf, ownLiteralOf, spanAt } from "../../lucicfg/places.js";
import { plainDataOf, starlarkText } from "../../lucicfg/plain-data.js";
import type { ScriptRun } from "../../lucicfg/run-script.js";
import { Budget, limitReachedBy } from "../../starlark/budget.js";
import { ifKnown } from "../../starlark/errors.js";
import type { Site, Trace } from "../../starlark/trace.js";
import { textIn, textOf } from "../../starlark/values/make.js";
import { reprOf } from "../../starlark/values/print.js";
import type { Value } from "../../starlark/values/value.js";
import { encloses } from "../../syntax/shapes.js";
import { seenFunction } from "./seen-function.js";

export interface DeclaredName {
  /** With its bucket, for a builder or poller. */
  readonly name: string;
  /** Without that. */
  readonly shortName: string;
  readonly rule: string;
  /** Empty if it is only guessed from the text. */
  readonly kind: string;
  /** Where its name is written. */
  readonly place: FileSpan;
  /** The call around that place, if it was made through one, or else that place. */
  readonly whole: FileSpan;
  /** The literals, or else the calls, that refer to it. */
  readonly uses: readonly FileSpan[];
  /** Its arguments after defaults, as lines of Starlark. */
  readonly details: string;
}

export interface ModuleIndex {
  /** By the offset at which a callee ends, the functions that it was seen to be. */
  readonly callees: Readonly<Record<number, readonly SeenFunction[]>>;
  /** By dotted name, the globals and the fields of global structs that hold a function. */
  readonly functions: Readonly<Record<string, SeenFunction>>;
  /** The globals that hold known data, as text. */
  readonly values: Readonly<Record<string, string>>;
}

/** It is plain data. */
export interface RunIndex {
  readonly declared: readonly DeclaredName[];
  /** For each keyword, the kinds of node that the strings in its value were seen to name. */
  readonly expected: readonly (readonly [keyword: string, kinds: readonly string[]])[];
  readonly modules: Readonly<Record<string, ModuleIndex>>;
}

const LINE_WIDTH = 80;
const MAX_LINES = 12;
const MAX_CALLEES = 4;

/** Notes which functions each call has called. */
export class CallLog {
  readonly callees = new Map<Site, Value[]>();

  readonly note = (site: Site, callee: Value): void => {
    if (callee.type !== "function" && callee.type !== "host") return;
    const known = this.callees.get(site) ?? [];
    const isSame = (other: Value): boolean =>
      other.type === "function" && callee.type === "function" ? other.site === callee.site : other === callee;
    if (known.length < MAX_CALLEES && !known.some(isSame)) this.callees.set(site, [...known, callee]);
  };
}

function cut(text: string): string {
  const lines = text.split("\n").map((line) => shortened(line, 2 * LINE_WIDTH));
  return (lines.length > MAX_LINES ? [...lines.slice(0, MAX_LINES - 2), "    ...", ...lines.slice(-1)] : lines).join(
    "\n",
  );
}

function functionsIn(
  fields: ReadonlyMap<string, Value>,
  prefix: string,
  depth: number,
): (readonly [string, SeenFunction])[] {
  return [...fields].flatMap(([name, value]) => {
    if (value.type === "struct") return depth > 0 ? functionsIn(value.fields, `${prefix}${name}.`, depth - 1) : [];
    const seen = seenFunction(value);
    return seen ? [[prefix + name, seen] as const] : [];
  });
}

function valueText(value: Value): string | undefined {
  let text: string | undefined;
  // A value that is too large to print is not worth showing.
  if (value.type !== "function") limitReachedBy(() => (text = ifKnown(() => reprOf(value, new Budget(20_000)))));
  if (text === undefined || text.length <= LINE_WIDTH) return text && textOf(text);
  return cut(starlarkText(plainDataOf(value), LINE_WIDTH));
}

/** The innermost call on the way to a declaration or edge that holds a place. */
function callAround(place: Site, trace: Trace): Site["call"] {
  const holds = ({ module, call }: Site): boolean => module === place.module && encloses(call, place);
  return ownCallsOf(trace).find(holds)?.call;
}

function declaredName({ node, rule, name, place, uses }: SeenDeclaration): DeclaredName {
  const shown = node.declaration.rule ? argumentsOf(node).filter((each) => each.name !== "name") : [];
  const lines = shown.map((each) => `${each.name} = ${cut(starlarkText(each.value, LINE_WIDTH))}`);
  // A hover shows about twelve lines, so what fits on one comes first.
  lines.sort((a, b) => Number(a.includes("\n")) - Number(b.includes("\n")));
  return {
    name,
    shortName: textIn(node.key.id) ?? name,
    rule,
    kind: node.kind,
    place: spanAt(place, place),
    whole: spanAt(place, callAround(place, node.declaration.trace) ?? place),
    uses: [...new Set(uses.map(({ site }) => site))].map((site) => spanAt(site, site)),
    details: lines.join("\n"),
  };
}

function expectedKinds({ edges }: Graph): RunIndex["expected"] {
  const kinds = new Map<string, Set<string>>();
  for (const edge of edges) {
    for (const { written, kind } of namedEndsOf(edge)) {
      const literal = ownLiteralOf(written);
      const argument = literal && callAround(literal, edge.trace)?.args.findLast(({ start }) => start <= literal.start);
      const keyword = argument?.kind === "KeywordArgument" ? argument.keyword.name : "name";
      if (keyword !== "name") kinds.set(keyword, (kinds.get(keyword) ?? new Set<string>()).add(kind));
    }
  }
  return Array.from(kinds, ([keyword, each]) => [keyword, [...each]]);
}

export function indexOfRun({ script: { graph, modules } }: ScriptRun, log: CallLog): RunIndex {
  const callees = new Map<string, (readonly [number, SeenFunction[]])[]>();
  for (const [{ module, end }, values] of log.callees)
    addTo(callees, module.file, [end, values.flatMap((each) => seenFunction(each) ?? [])]);
  const moduleIndex = (file: string, globals: ReadonlyMap<string, Value> = new Map()): [string, ModuleIndex] => [
    file,
    {
      callees: Object.fromEntries(callees.get(file) ?? []),
      functions: Object.fromEntries(functionsIn(globals, "", 2)),
      values: Object.fromEntries(
        [...globals].flatMap(([name, value]) => [valueText(value) ?? []].flat().map((text) => [name, text])),
      ),
    },
  ];
  const globals = new Map(modules.globals);
  return {
    declared: declarationsOf(graph)
      .filter(({ hasOwnName }) => hasOwnName)
      .map(declaredName),
    expected: expectedKinds(graph),
    modules: Object.fromEntries([...modules.reached].map((file) => moduleIndex(file, globals.get(file)))),
  };
}
