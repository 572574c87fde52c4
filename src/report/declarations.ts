// The output of `--show-declarations`.

import { memoize } from "../base/memo.js";
import { shortened } from "../base/wording.js";
import { shownPath } from "../files/paths.js";
import type { FileRange } from "../findings/finding.js";
import {
  cutTo,
  differs,
  isPlainDict,
  isUnknownData,
  type PlainData,
  SHOWN_PARTS,
  starlarkText,
} from "../lucicfg/plain-data.js";
import type { ListedDeclaration, Listing } from "../run/declarations.js";
import { jsonLines, safeJson, visible, visibleLine } from "./escape.js";
import { publicFinding } from "./json.js";
import { publicEvaluations } from "./report.js";

const WIDTH = 100;
const MAX_SHORT_VALUE = 60;
const MAX_NAME_COLUMN = 60;

function where({ file, start }: FileRange, cwd: string): string {
  return `${shownPath(cwd, file)}:${start.line}`;
}

function shown(data: PlainData): PlainData {
  return cutTo(data, SHOWN_PARTS).data;
}

/** Pads each column but the last to the widest of its cells that are not too wide. */
function aligned(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map(visible));
  const widthAt = memoize((column: number) =>
    cells.reduce(
      (width, row) =>
        (row[column]?.length ?? 0) > MAX_NAME_COLUMN ? width : Math.max(width, row[column]?.length ?? 0),
      0,
    ),
  );
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthAt(column)))
      .join("  ")
      .trimEnd(),
  );
}

function headOf({ change, rule, name, place }: ListedDeclaration, cwd: string): string[] {
  return [...(change ? [change] : []), rule, name, where(place, cwd)];
}

/** A row for each key at which two dicts differ, however deep it lies, or else one for the values as a whole. */
function changeRows(label: string, before: PlainData, value: PlainData): string[][] {
  if (!isPlainDict(before) || !isPlainDict(value)) return [["  ", label, changeOf(before, value)]];
  const old = new Map(Object.entries(before));
  const fresh = new Map(Object.entries(value));
  return [...new Set([...fresh.keys(), ...old.keys()])]
    .filter((key) => differs(old.get(key) ?? null, fresh.get(key) ?? null) || old.has(key) !== fresh.has(key))
    .flatMap((key) => changeRows(`${label}[${JSON.stringify(key)}]`, old.get(key) ?? null, fresh.get(key) ?? null));
}

/** Two values cut to a line each, around the first place at which they differ. */
function changeOf(before: PlainData, value: PlainData): string {
  const old = starlarkText(shown(before));
  const fresh = starlarkText(shown(value));
  let same = 0;
  while (same < old.length && old[same] === fresh[same]) same++;
  const from = Math.max(old.length, fresh.length) > MAX_SHORT_VALUE ? Math.max(0, same - 25) : 0;
  const part = (text: string): string =>
    shortened((from > 0 ? "..." : "") + text.slice(from).toWellFormed(), MAX_SHORT_VALUE);
  return `${part(old)} -> ${part(fresh)}`;
}

function inFull(declaration: ListedDeclaration, cwd: string): string[] {
  const listed = declaration.arguments();
  const nameWidth = Math.max(0, ...listed.map(({ name }) => name.length));
  const rows = (label: string, value: PlainData, note: string): [text: string, note: string][] => {
    const [first = "", ...rest] = starlarkText(shown(value), WIDTH - nameWidth - 30)
      .split("\n")
      .map(visible);
    const more = rest.map((line): [string, string] => [" ".repeat(nameWidth + 4) + line, ""]);
    return [[`  ${visible(label).padEnd(nameWidth)}  ${first}`, visible(note)], ...more];
  };
  const noteOnUnwritten = (value: PlainData): string =>
    value === null || isUnknownData(value) ? "" : "(lucicfg's default)";
  const all = listed.flatMap(({ name, value, before, place }) => [
    ...rows(name, value, place ? where(place, cwd) : noteOnUnwritten(value)),
    ...(before === undefined ? [] : rows("", before, "(before)")),
  ]);
  // A long string cannot be wrapped, and does not push the other notes to the right.
  const widths = all.flatMap(([text, note]) => (note && text.length <= WIDTH - 26 ? text.length : []));
  const textWidth = widths.reduce((a, b) => Math.max(a, b), 0);
  const given = all.map(([text, note]) => `${text.padEnd(textWidth)}  ${note}`.trimEnd());
  const uses = [...new Set(aligned(declaration.uses().map(({ by, place }) => ["  ", where(place, cwd), by])))];
  return [
    visible(headOf(declaration, cwd).join("  ")),
    ...given,
    ...(uses.length > 0 ? ["  Referred to at:", ...uses] : []),
    "",
  ];
}

export function declarationsText({ declarations }: Listing, cwd: string, isFull: boolean): string[] {
  const heads = isFull ? [] : aligned(declarations.map((each) => headOf(each, cwd)));
  const hasSeveralScripts = new Set(declarations.map(({ script }) => script)).size > 1;
  const lines = declarations.flatMap((each, index) => {
    const startsScript = hasSeveralScripts && each.script !== declarations[index - 1]?.script;
    const changes =
      each.change === "changed"
        ? aligned(each.arguments().flatMap(({ name, before = null, value }) => changeRows(name, before, value)))
        : [];
    const own = isFull ? inFull(each, cwd) : [heads[index] ?? "", ...changes];
    return startsScript ? [visible(`# ${shownPath(cwd, each.script)}`), ...own] : own;
  });
  return lines.map((line) => `${visibleLine(line)}\n`);
}

/** Values are cut to these sizes. Once a list has had its share, the rest of them are cut short. */
const [PARTS_IN_ALL, PARTS_IN_ONE, PARTS_AT_LEAST] = [3_000_000, 200_000, 100];

export function* declarationsJson(
  { declarations, outcomes, findings, isWhole }: Listing,
  cwd: string,
): Iterable<string> {
  yield '{"declarations":[';
  let left = PARTS_IN_ALL;
  const cut = (whole: PlainData = null): PlainData => {
    const { data, parts } = cutTo(whole, Math.min(PARTS_IN_ONE, Math.max(PARTS_AT_LEAST, left)));
    left -= parts;
    return data;
  };
  yield* jsonLines(declarations, ({ script, rule, name, place, change, ...lazy }) => {
    const given = lazy.arguments();
    return {
      rule,
      name,
      path: shownPath(cwd, place.file),
      start: { line: place.start.line, column: place.start.column, offset: place.start.offset },
      script: shownPath(cwd, script),
      arguments: Object.fromEntries(given.map((each) => [each.name, cut(each.value)])),
      change,
      before: change === "changed" ? Object.fromEntries(given.map((each) => [each.name, cut(each.before)])) : undefined,
    };
  });
  const evaluations = publicEvaluations(outcomes, cwd).map((each) => (isWhole ? each : { ...each, complete: false }));
  const others = findings.map((each) => publicFinding(each, cwd));
  yield `],"evaluations":${safeJson(evaluations)},"findings":${safeJson(others)}}\n`;
}
