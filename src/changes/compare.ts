import { hunksOf, splitLines } from "../base/line-diff.js";
import { utf8Bytes } from "../base/order.js";
import type { PlainData } from "../lucicfg/plain-data.js";
import { textOf } from "../starlark/values/make.js";
import {
  areSameTrees,
  childOf,
  dataOf,
  holdsThings,
  isBranch,
  isJsonField,
  isTreeList,
  parsedJson,
  type Branch,
  type Document,
  type Place,
  type Tree,
} from "./document.js";
import {
  elementName,
  elementsIn,
  isOrderedByChoice,
  movedAmong,
  partnersOf,
  withoutPlaces,
  type ListElement,
} from "./elements.js";
import type { Thing } from "./things.js";

// Lists how two states of a generated file differ. The list is empty only if they mean the same.

/** One value that has come, gone or changed. It is plain data. */
export interface OutputChange {
  /** As it is shown. */
  readonly file: string;
  readonly thing: Thing;
  /** The path inside the thing. It is empty if the thing as a whole has come or gone. */
  readonly field: string;
  /** Undefined where there is nothing. */
  readonly before?: PlainData | undefined;
  readonly after?: PlainData | undefined;
  /** For an element that has moved, `before` and `after` are positions, from 1. */
  readonly isMove?: boolean;
  /** For something new in the middle of a list whose order is by choice: what comes next. */
  readonly precedes?: string | undefined;
  /** For text: a part of a unified diff. */
  readonly lines?: readonly string[];
  readonly place?: Place | undefined;
}

export function changesIn(file: string, before: Document | undefined, after: Document | undefined): OutputChange[] {
  const changes: OutputChange[] = [];
  const spot = { file, thing: { kind: "file", name: file }, field: "", changes };
  const [old, fresh] = [before, after].map((each) =>
    typeof each === "string" && file.endsWith(".json") ? (parsedJson(each) ?? each) : each,
  );
  if (typeof old !== "string" && typeof fresh !== "string") compareTrees(old, fresh, spot);
  if (changes.length > 0 || before === after || (isBranch(before) && isBranch(after))) return changes;
  if (before === undefined || after === undefined) {
    const text = textOf(textFor(before ?? after));
    return [{ file, thing: spot.thing, field: "", ...(before === undefined ? { after: text } : { before: text }) }];
  }
  return textChanges(file, textFor(before), textFor(after));
}

/** A message is text here only if the other side is. */
function textFor(document: Document = ""): string {
  return typeof document === "string" ? document : utf8Bytes(JSON.stringify(withoutPlaces(document), undefined, 1));
}

/** @param before One byte in each character, as in `after`. */
export function textChanges(file: string, before: string, after: string): OutputChange[] {
  return hunksOf(splitLines(before), splitLines(after), 2).map(({ header, lines }) => {
    const side = (otherSign: string): string =>
      textOf(lines.flatMap((line) => (line.startsWith(otherSign) ? [] : line.slice(1))).join(""));
    const shown = lines.flatMap((line) =>
      line.endsWith("\n") ? textOf(line.slice(0, -1)) : [textOf(line), "\\ No newline at end of file"],
    );
    return {
      file,
      thing: { kind: "file", name: file },
      field: header,
      before: side("+"),
      after: side("-"),
      lines: shown,
    };
  });
}

/** Where a comparison has got to. */
interface Spot extends Pick<OutputChange, "file" | "thing" | "field" | "place" | "precedes"> {
  readonly changes: OutputChange[];
}

function note({ changes, ...spot }: Spot, change: Pick<OutputChange, "before" | "after" | "isMove">): void {
  changes.push({ ...spot, ...change });
}

function compareTrees(before: Tree | undefined, after: Tree | undefined, spot: Spot): void {
  if (areSameTrees(before, after)) return;
  if (isJsonField(before) && isJsonField(after)) return compareJson(before.json, after.json, spot);
  if (isBranch(before) && isBranch(after) && before.type === after.type) return compareFields(before, after, spot);
  const [old = [], fresh = []] = [before, after];
  // A list that has come or gone is told by element too, unless it is empty.
  const isEmptyAlone = (before === undefined || after === undefined) && JSON.stringify(before ?? after) === "[]";
  if (isTreeList(old) && isTreeList(fresh) && !isEmptyAlone && (spot.field !== "" || (before && after)))
    return compareLists(old, fresh, spot);
  const [first, second] = [before, after].map((each) => (each === undefined ? each : dataOf(each)));
  note(spot, { before: first, after: second });
  noteThingsIn(before, (list, inner) => compareLists(list, [], inner), spot);
  noteThingsIn(after, (list, inner) => compareLists([], list, inner), spot);
}

function noteThingsIn(tree: Tree | undefined, tell: (things: readonly Tree[], spot: Spot) => void, spot: Spot): void {
  if (isTreeList(tree) && holdsThings(tree)) tell(tree, { ...spot, precedes: undefined });
  if (isBranch(tree)) for (const each of Object.values(tree.fields)) noteThingsIn(each, tell, spot);
}

function compareFields(before: Branch, after: Branch, spot: Spot): void {
  for (const name of new Set([...Object.keys(after.fields), ...Object.keys(before.fields)]))
    compareTrees(childOf(before, name), childOf(after, name), { ...spot, field: pathTo(spot.field, name) });
}

export function pathTo(field: string, name: string): string {
  if (!/^[\w$/-]+$/.test(name)) return `${field}[${JSON.stringify(name)}]`;
  return field ? `${field}.${name}` : name;
}

function compareJson(before: string, after: string, spot: Spot): void {
  // The order of keys and the spelling of numbers reach the file. White space does not.
  const [old, fresh] = [before, after].map((text) => textOf(text.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1")));
  if (old === fresh) return;
  const count = spot.changes.length;
  compareTrees(parsedJson(before) ?? textOf(before), parsedJson(after) ?? textOf(after), spot);
  if (spot.changes.length === count) note(spot, { before: old, after: fresh });
}

function compareLists(before: readonly Tree[], after: readonly Tree[], spot: Spot): void {
  const old = elementsIn(before, spot.thing);
  const fresh = elementsIn(after, spot.thing);
  const partners = partnersOf(old, fresh);
  const spotOf = ({ tree, thing, label, index }: ListElement): Spot => {
    if (thing) return { ...spot, thing, field: "", place: isBranch(tree) ? tree.place : undefined };
    if (typeof tree !== "object" || tree === null) return { ...spot, field: spot.field || "[]" };
    return { ...spot, field: `${spot.field}[${label === undefined ? index : JSON.stringify(label)}]` };
  };
  const kept = new Set(partners.values());
  for (const each of old) if (!kept.has(each)) compareTrees(each.tree, undefined, spotOf(each));
  const isByChoice = isOrderedByChoice(fresh);
  for (const each of fresh) {
    const partner = partners.get(each);
    const next =
      partner || !isByChoice ? undefined : fresh.find((other) => other.index > each.index && partners.has(other));
    compareTrees(partner?.tree, each.tree, { ...spotOf(each), precedes: next && elementName(next) });
  }
  for (const [each, partner] of movedAmong(partners)) {
    const field = each.thing ? "position" : `position of ${spot.field}[${elementName(each)}]`;
    note({ ...spotOf(each), field }, { before: partner.index + 1, after: each.index + 1, isMove: true });
  }
}
