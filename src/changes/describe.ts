import { splitLines } from "../base/line-diff.js";
import { addTo, tally } from "../base/multimap.js";
import { count } from "../base/wording.js";
import { isPlainDict, starlarkText, type PlainData } from "../lucicfg/plain-data.js";
import { itemAt } from "../starlark/values/indexing.js";
import { pathTo, type OutputChange } from "./compare.js";
import type { Thing } from "./things.js";

// Tells changes to a reader: by thing, and equal ones once. The lines are not yet safe for a terminal.

export interface Telling {
  /** Whether to name all the things that share a change, and not only the first few. */
  readonly namesAll?: boolean;
  /** Without it, no places are given. */
  readonly shownPath?: (file: string) => string;
}

const WIDTH = 110;
const FIRST_NAMES = 3;
/** So much of two long strings is shown on either side of what differs. */
const CONTEXT = 24;

/** One list of lines for each thing, or each group of things. A line that starts with `+`, `-` or `~` is its heading. */
export function describeChanges(changes: readonly OutputChange[], telling: Telling = {}): string[][] {
  const sections = new Map<string, OutputChange[]>();
  for (const change of changes)
    addTo(sections, change.thing.kind === "file" ? "" : `${change.file}\0${change.thing.kind}`, change);
  const inOrder = [...sections].sort(([a], [b]) => Number(a === "") - Number(b === ""));
  return inOrder.flatMap(([, section]) => [
    ...changedBlocks(
      section.filter((each) => !isAdded(each) && !isRemoved(each)),
      telling,
    ),
    ...addedBlocks(section.filter(isAdded), telling),
    ...removedBlocks(section.filter(isRemoved)),
  ]);
}

export function isAdded({ field, before }: OutputChange): boolean {
  return field === "" && before === undefined;
}

export function isRemoved({ field, after }: OutputChange): boolean {
  return field === "" && after === undefined;
}

/** The things that have the same changes share a block. */
function changedBlocks(changes: readonly OutputChange[], telling: Telling): string[][] {
  const byText = new Map<string, OutputChange[]>();
  for (const change of changes) addTo(byText, JSON.stringify(rowsOf(change)), change);
  const byThings = new Map<string, OutputChange[][]>();
  for (const equal of byText.values()) addTo(byThings, JSON.stringify(namesOf(equal)), equal);
  const blocks = [...byThings.values()].sort((a, b) => namesOf(itemAt(b, 0)).length - namesOf(itemAt(a, 0)).length);
  return blocks.map((groups) => {
    const rows = groups.flatMap((equal) => {
      const first = itemAt(equal, 0);
      const repeats = equal.filter(({ thing }) => thing.name === first.thing.name);
      return repeats.flatMap((each) => [...(each.lines ? [each.field] : []), ...rowsOf(each)]);
    });
    return [...headingOf("~", itemAt(groups, 0), telling), ...indented(rows)];
  });
}

function namesOf(changes: readonly OutputChange[]): string[] {
  return [...new Set(changes.map(({ thing }) => thing.name))];
}

function headingOf(sign: string, changes: readonly OutputChange[], { namesAll, shownPath }: Telling): string[] {
  const { thing, file, place, precedes, field } = itemAt(changes, 0);
  const names = namesOf(changes);
  const inFile = thing.kind === "file" ? [] : [file];
  if (names.length === 1) {
    const declared = place && shownPath && sign === "+" ? [`declared at ${shownPath(place.file)}:${place.line}`] : [];
    const notes = [...inFile, ...declared, ...(precedes && field === "" ? [`before ${precedes}`] : [])];
    return [`${sign} ${thing.kind} ${thing.name}${inParentheses(notes)}`];
  }
  const counted = `${sign} ${count(names.length, thing.kind)}${inParentheses(inFile)}:`;
  const shown = namesAll || names.length === FIRST_NAMES + 1 ? names : names.slice(0, FIRST_NAMES);
  const list = shown.join(", ") + (shown.length < names.length ? ` and ${names.length - shown.length} more` : "");
  if (!namesAll || counted.length + list.length < WIDTH) return [`${counted} ${list}`];
  return [counted, ...names.map((name) => `  | ${name}`)];
}

function inParentheses(notes: readonly string[]): string {
  return notes.length > 0 ? ` (${notes.join(", ")})` : "";
}

function indented(rows: readonly string[]): string[] {
  return rows.map((row) => `    ${row}`);
}

function rowsOf({ field, before, after, lines, isMove, precedes }: OutputChange): readonly string[] {
  if (lines) return lines;
  if (before === undefined) return valueRows(`+ ${field}: `, after ?? null, precedes ? `  (before ${precedes})` : "");
  if (after === undefined) return valueRows(`- ${field}: `, before);
  const [old, fresh] =
    typeof before === "string" && typeof after === "string"
      ? aroundDifference(before, after)
      : [starlarkText(before), starlarkText(after)];
  const line = `${isMove ? ">" : "~"} ${field}: ${old} -> ${fresh}`;
  if (line.length <= WIDTH) return [line];
  return typeof before === "string" && typeof after === "string"
    ? [`~ ${field}:`, `  - ${old}`, `  + ${fresh}`]
    : [...valueRows(`- ${field}: `, before), ...valueRows(`+ ${field}: `, after)];
}

/** Two strings in quotes, less the most of what they start and end with alike, if they are long. */
export function aroundDifference(before: string, after: string): [string, string] {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  let end = 0;
  while (start < shorter && before[start] === after[start]) start++;
  while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
  const cut = (length: number): number => (shorter > 3 * CONTEXT && length > CONTEXT + 3 ? length - CONTEXT : 0);
  const part = (text: string): string =>
    `${cut(start) ? "..." : ""}${JSON.stringify(text.slice(cut(start), text.length - cut(end)).toWellFormed())}${cut(end) ? "..." : ""}`;
  return [part(before), part(after)];
}

function valueRows(label: string, value: PlainData, note = ""): string[] {
  const [first = "", ...rest] = starlarkText(value, Math.max(40, WIDTH - label.length)).split("\n");
  return [label + first + note, ...rest.map((line) => `  ${line}`)];
}

/** The values of a new thing, each as its rows. */
function valuesOf(value: PlainData, field = ""): string[][] {
  if (typeof value === "string" && field === "")
    return [splitLines(value).map((line) => `+${line.replace(/\n$/, "")}`)];
  const entries = isPlainDict(value) ? Object.entries(value) : [];
  if (field === "" && isPlainDict(value) && entries.length === 0) return [];
  const isShort = field !== "" && field.length + starlarkText(value).length < WIDTH;
  if (entries.length === 0 || isShort) return [valueRows(field && `${field}: `, value)];
  return entries.flatMap(([name, each]) => valuesOf(each, pathTo(field, name)));
}

/** The heading of a thing has its name already. */
function withoutName(value: PlainData, { kind, name }: Thing): PlainData {
  if (kind === "file" || !isPlainDict(value)) return value;
  const isName = (key: string, each: PlainData): boolean =>
    ["name", "id", "role"].includes(key) && typeof each === "string" && name.includes(each);
  return Object.fromEntries(Object.entries(value).filter(([key, each]) => !isName(key, each)));
}

/** What several new things all have is told once. */
function addedBlocks(changes: readonly OutputChange[], telling: Telling): string[][] {
  const values = changes.map(({ after = null, thing }) => valuesOf(withoutName(after, thing)));
  const counts = tally(values.flatMap((each) => each.map((rows) => rows.join("\n"))));
  const isShared = (rows: readonly string[]): boolean =>
    changes.length > 1 && counts.get(rows.join("\n")) === changes.length;
  const blocks = changes.map((change, index) => {
    const own = itemAt(values, index).filter((rows) => !isShared(rows));
    return [...headingOf("+", [change], telling), ...indented(own.flat())];
  });
  const [first] = changes;
  const shared = values[0]?.filter(isShared) ?? [];
  if (!first || shared.length === 0) return blocks;
  return [[`+ The next ${count(changes.length, first.thing.kind)} all have:`, ...indented(shared.flat())], ...blocks];
}

/** Each is named. Who loses a role is said too. */
function removedBlocks(changes: readonly OutputChange[]): string[][] {
  const [first] = changes;
  if (first?.thing.kind !== "binding") return first ? [headingOf("-", changes, { namesAll: true })] : [];
  return changes.map((change) => [
    ...headingOf("-", [change], {}),
    ...indented(valuesOf(withoutName(change.before ?? null, change.thing)).flat()),
  ]);
}
