import type { SeenFunction } from "../../analysis/seen-function.js";
import { memoize } from "../../base/memo.js";
import type { SeenDeclaration } from "../../lucicfg/declarations.js";
import { KINDS } from "../../lucicfg/graph/kinds.js";
import { ownCallsOf, spanAt } from "../../lucicfg/places.js";
import type { ScriptRun } from "../../lucicfg/run-script.js";
import type { Site } from "../../starlark/trace.js";
import { textIn } from "../../starlark/values/make.js";
import type { Value } from "../../starlark/values/value.js";
import { encloses } from "../../syntax/shapes.js";
import type { Call, Module } from "../../syntax/tree.js";
import type { DeclaredName } from "../declared-name.js";
import { Guesser } from "./guesses.js";
import { SeenFunctions } from "./seen-function.js";
import { positionsOf, type SeenPosition } from "./seen-positions.js";
import { valueText } from "./value-text.js";

// What an editor wants to know of a run: the names that it declared, the strings that name them, and its values.

export interface ModuleIndex {
  /** By the offset at which a callee ends, the functions that it was seen to be. */
  readonly callees: Readonly<Record<number, readonly SeenFunction[]>>;
  /** By dotted name, the globals and the fields of global structs that hold a function. */
  readonly functions: Readonly<Record<string, SeenFunction>>;
  /** Likewise those that hold other values, as text. It is empty if the value cannot be shown. */
  readonly values: Readonly<Record<string, string>>;
}

/** It is plain data. */
export interface RunIndex {
  readonly project: string | undefined;
  readonly declared: readonly DeclaredName[];
  readonly positions: readonly (readonly [callee: SeenFunction, positions: readonly SeenPosition[]])[];
  /** Of the files that have run. */
  readonly modules: Readonly<Record<string, ModuleIndex>>;
}

export const EMPTY_INDEX: RunIndex = { project: undefined, declared: [], positions: [], modules: {} };

const MAX_CALLEES = 4;
/** The fields of structs are listed to this depth. */
const MAX_DEPTH = 2;

/** Notes which functions each call has called. */
export class CallLog {
  readonly callees = new Map<Site, Value[]>();

  readonly note = (site: Site, callee: Value): void => {
    if (callee.type !== "function" && callee.type !== "host") return;
    const known = this.callees.get(site);
    if (known?.[0] === callee) return;
    const isSame = (other: Value): boolean =>
      other.type === "function" && callee.type === "function" ? other.site === callee.site : other === callee;
    if (!known) this.callees.set(site, [callee]);
    else if (known.length < MAX_CALLEES && !known.some(isSame)) known.push(callee);
  };
}

/** The globals of a module and the fields of its structs, by their dotted names. */
function membersIn(fields: ReadonlyMap<string, Value>, prefix = "", depth = 0): (readonly [string, Value])[] {
  return [...fields].flatMap(([name, value]) => [
    [prefix + name, value] as const,
    ...(value.type === "struct" && depth < MAX_DEPTH ? membersIn(value.fields, `${prefix}${name}.`, depth + 1) : []),
  ]);
}

/** The innermost call on the way to a declaration that holds the place of its name. */
export function declaringCall({ place, node }: SeenDeclaration): Site | undefined {
  return ownCallsOf(node.declaration.trace).find(
    ({ module, call }) => module === place.module && encloses(call, place),
  );
}

function declaredName(declaration: SeenDeclaration): DeclaredName {
  const { node, rule, name, place, uses } = declaration;
  const { container, id } = node.key;
  return {
    name,
    shortName: textIn(id) ?? name,
    bucket: container?.kind === KINDS.BUCKET ? textIn(container.id) : undefined,
    rule,
    kinds: [node.kind],
    place: spanAt(place, place),
    whole: spanAt(place, declaringCall(declaration)?.call ?? place),
    uses: [...new Set(uses.map(({ site }) => site))].map((site) => spanAt(site, site)),
  };
}

/** @param trees Of the files that belong to the script, whether or not they have run. */
export function indexOfRun(
  { script: { graph, modules } }: ScriptRun,
  declarations: readonly SeenDeclaration[],
  log: CallLog,
  trees: ReadonlyMap<string, Module>,
): RunIndex {
  const callees = memoize<string, Map<number, Value[]>>(() => new Map());
  for (const [{ module, end }, values] of log.callees) callees(module.file).set(end, values);
  const calleesOf = (file: string, { callee }: Call): Value[] => callees(file).get(callee.end) ?? [];

  const seen = declarations.filter(({ hasOwnName }) => hasOwnName).map(declaredName);
  const guesser = new Guesser(seen, (file) => trees.get(file));
  const guessed = [...trees].flatMap(([file, tree]) =>
    guesser.declarationsIn(file, tree, (call) => calleesOf(file, call).length > 0),
  );
  const declared = [...seen, ...guessed];

  const members = new Map(modules.globals.map(([file, globals]) => [file, membersIn(globals)]));
  const functions = new SeenFunctions([...members.values()].flat().map(([, value]) => value));
  const moduleIndex = (file: string): ModuleIndex => {
    const own = (members.get(file) ?? []).map(([name, value]) => ({ name, value, seen: functions.of(value) }));
    return {
      callees: Object.fromEntries(
        Array.from(callees(file), ([end, all]) => [end, all.flatMap((each) => functions.of(each) ?? [])]),
      ),
      functions: Object.fromEntries(own.flatMap(({ name, seen }) => (seen ? [[name, seen]] : []))),
      values: Object.fromEntries(
        own.flatMap(({ name, value, seen }) => (seen ? [] : [[name, valueText(value) ?? ""]])),
      ),
    };
  };
  return {
    project: textIn(graph.ofKind(KINDS.PROJECT)[0]?.prop("name")),
    declared,
    positions: [...positionsOf(trees, declared, calleesOf)].flatMap(([value, positions]) => {
      const callee = functions.of(value);
      return callee ? [[callee, positions] as const] : [];
    }),
    modules: Object.fromEntries([...modules.reached].map((file) => [file, moduleIndex(file)])),
  };
}
