// The output of `--show-declarations`.

import { diffLines } from "../base/line-diff.js";
import { memoize } from "../base/memo.js";
import { aroundDifference } from "../changes/describe.js";
import { shownPath } from "../files/paths.js";
import type { FileRange } from "../findings/finding.js";
import {
  cutTo,
  differs,
  isList,
  isPlainDict,
  isUnknownData,
  SHOWN_PARTS,
  starlarkText,
  type PlainData,
} from "../lucicfg/plain-data.js";
import { type Condition } from "../lucicfg/where.js";
import type { ListedDeclaration, Listing } from "../run/declarations.js";
import { type Filter } from "../run/declarations.js";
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
  if (!isPlainDict(before) || !isPlainDict(value)) return changesOf(before, value).map((text) => ["  ", label, text]);
  const old = new Map(Object.entries(before));
  const fresh = new Map(Object.entries(value));
  return [...new Set([...fresh.keys(), ...old.keys()])]
    .filter((key) => differs(old.get(key) ?? null, fresh.get(key) ?? null) || old.has(key) !== fresh.has(key))
    .flatMap((key) => changeRows(`${label}[${JSON.stringify(key)}]`, old.get(key) ?? null, fresh.get(key) ?? null));
}

/** What is alike at the ends of two strings or lists is left out. What differs never is. */
function changesOf(before: PlainData, value: PlainData): string[] {
  if (typeof before === "string" && typeof value === "string") return [aroundDifference(before, value).join(" -> ")];
  const textOf = (data: PlainData): string => starlarkText(shown(data));
  const [old, fresh] = [textOf(before), textOf(value)];
  if (!isList(before) || !isList(value) || Math.max(old.length, fresh.length) <= MAX_SHORT_VALUE)
    return [`${old} -> ${fresh}`];
  const changes = diffLines(before.map(textOf), value.map(textOf)).flatMap(({ oldStart, oldEnd, newStart, newEnd }) => [
    ...before.slice(oldStart, oldEnd).map((each) => `- ${textOf(each)}`),
    ...value.slice(newStart, newEnd).map((each) => `+ ${textOf(each)}`),
  ]);
  return changes.length > 0 ? changes : ["(differs deep inside a large value)"];
}

/** What stands below the head of a declaration in a short list. */
function notesOn(declaration: ListedDeclaration, conditions: readonly Condition[], cwd: string): string[][] {
  const { change, rule } = declaration;
  const matches = conditions
    .flatMap(declaration.matches)
    .map(({ name, value, place }) => [
      "  ",
      name,
      starlarkText(value),
      place ? where(place, cwd) : "(lucicfg's default)",
    ]);
  if (change === "changed")
    return [
      ...declaration.arguments().flatMap(({ name, before = null, value }) => changeRows(name, before, value)),
      ...matches,
    ];
  const grantees =
    change && rule === "luci.binding"
      ? declaration.arguments().filter(({ name }) => ["groups", "users", "projects"].includes(name))
      : [];
  return [...grantees.map(({ name, value }) => ["  ", name, starlarkText(shown(value))]), ...matches];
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

export function declarationsText({ declarations }: Listing, cwd: string, filter: Filter): string[] {
  const isFull = filter.name !== undefined;
  const heads = isFull ? [] : aligned(declarations.map((each) => headOf(each, cwd)));
  const hasSeveralScripts = new Set(declarations.map(({ script }) => script)).size > 1;
  const lines = declarations.flatMap((each, index) => {
    const startsScript = hasSeveralScripts && each.script !== declarations[index - 1]?.script;
    const own = isFull ? inFull(each, cwd) : [heads[index] ?? "", ...aligned(notesOn(each, filter.conditions, cwd))];
    return startsScript ? [visible(`# ${shownPath(cwd, each.script)}`), ...own] : own;
  });
  return lines.map((line) => `${visibleLine(line)}\n`);
}

/** Values are cut to these sizes. Once a list has had its share, the rest of them are cut short. */
const [PARTS_IN_ALL, PARTS_IN_ONE, PARTS_AT_LEAST] = [3_000_000, 200_000, 100];

export function* declarationsJson(
  { declarations, outcomes, findings, isWhole }: Listing,
  cwd: string,
  { conditions }: Filter,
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
      matches:
        conditions.length === 0
          ? undefined
          : conditions.flatMap(lazy.matches).map((each) => ({
              field: each.name,
              value: each.value,
              path: each.place && shownPath(cwd, each.place.file),
              line: each.place?.start.line,
            })),
      change,
      before: change === "changed" ? Object.fromEntries(given.map((each) => [each.name, cut(each.before)])) : undefined,
    };
  });
  const evaluations = publicEvaluations(outcomes, cwd).map((each) => (isWhole ? each : { ...each, complete: false }));
  const others = findings.map((each) => publicFinding(each, cwd));
  yield `],"evaluations":${safeJson(evaluations)},"findings":${safeJson(others)}}\n`;
}
