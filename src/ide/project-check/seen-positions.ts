import { addTo } from "../../base/multimap.js";
import type { FileSpan } from "../../findings/finding.js";
import type { Value } from "../../starlark/values/value.js";
import { encloses } from "../../syntax/shapes.js";
import type { Call, Module } from "../../syntax/tree.js";
import { keyOfPlace, type DeclaredName } from "../declared-name.js";
import { passedStringsIn, type Passing } from "../passings.js";

// Which arguments of which functions a run has seen to declare something, to refer to something, or to do neither.

/** One argument of one function, and the kinds of node that the literals there have stood for. */
export interface SeenPosition extends Pick<Passing, "label" | "part"> {
  readonly declares: string[];
  readonly refersTo: string[];
}

/** @param calleesOf Gives the functions that a call has called. */
export function positionsOf(
  modules: ReadonlyMap<string, Module>,
  declared: readonly DeclaredName[],
  calleesOf: (file: string, call: Call) => readonly Value[],
): Map<Value, SeenPosition[]> {
  const declaring = new Map<string, DeclaredName[]>();
  const referring = new Map<string, DeclaredName[]>();
  const switchedOff = new Map<string, FileSpan[]>();
  for (const each of declared) {
    if (each.isGuessed) addTo(switchedOff, each.whole.file, each.whole);
    else addTo(declaring, keyOfPlace(each.place), each);
    for (const use of each.uses) addTo(referring, keyOfPlace(use), each);
  }

  const positions = new Map<Value, SeenPosition[]>();
  for (const [file, module] of modules) {
    for (const { value, text, call, label, part } of passedStringsIn(module)) {
      const key = keyOfPlace({ file, start: value.start });
      // A literal that is only a part of a name says nothing about its position.
      const kindsIn = (table: typeof declaring): string[] =>
        (table.get(key) ?? []).flatMap(({ shortName, kinds }) => (text.endsWith(shortName) ? kinds : []));
      const declares = kindsIn(declaring);
      const refersTo = declares.length > 0 ? [] : kindsIn(referring);
      if (declares.length + refersTo.length === 0 && switchedOff.get(file)?.some((each) => encloses(each, value)))
        continue;

      for (const callee of calleesOf(file, call)) {
        const known = positions.get(callee)?.find((each) => each.label === label && each.part === part);
        const position = known ?? { label, part, declares: [], refersTo: [] };
        if (!known) addTo(positions, callee, position);
        addNew(position.declares, declares);
        addNew(position.refersTo, refersTo);
      }
    }
  }
  return positions;
}

function addNew(list: string[], items: readonly string[]): void {
  for (const item of items) if (!list.includes(item)) list.push(item);
}
