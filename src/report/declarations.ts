// The output of `--show-declarations`.

import { memoize } from "../base/memo.js";
import { shortened } from "../base/wording.js";
import { shownPath } from "../files/paths.js";
import type { FileRange } from "../findings/finding.js";
import { differs, isPlainDict, isUnknownData, type PlainData, starlarkText } from "../lucicfg/plain-data.js";
import type { ListedDeclaration, Listing } from "../run/declarations.js";
import { jsonLines, safeJson, visible } from "./escape.js";
import { publicFinding } from "./json.js";
import { publicEvaluations } from "./report.js";

const WIDTH = 100;
const MAX_SHORT_VALUE = 60;
const MAX_NAME_COLUMN = 60;

function where({ file, start }: FileRange, cwd: string): string {
  return `${shownPath(cwd, file)}:${start.line}`;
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
  const old = starlarkText(before);
  const fresh = starlarkText(value);
  let same = 0;
  while (same < old.length && old[same] === fresh[same]) same++;
  const from = Math.max(old.length, fresh.length) > MAX_SHORT_VALUE ? Math.max(0, same - 25) : 0;
  const part = (text: string): string =>
    shortened((from > 0 ? "..." : "") + text.slice(from).toWellFormed(), MAX_SHORT_VALUE);
  return `${part(old)} -> ${part(fresh)}`;
}

function inFull(declaration: ListedDeclaration, cwd: string): string[] {
  const nameWidth = Math.max(0, ...declaration.arguments.map(({ name }) => name.length));
  const rows = (label: string, value: PlainData, note: string): [text: string, note: string][] => {
    const [first = "", ...rest] = starlarkText(value, WIDTH - nameWidth - 30)
      .split("\n")
      .map(visible);
    const more = rest.map((line): [string, string] => [" ".repeat(nameWidth + 4) + line, ""]);
    return [[`  ${visible(label).padEnd(nameWidth)}  ${first}`, visible(note)], ...more];
  };
  const noteOnUnwritten = (value: PlainData): string =>
    value === null || isUnknownData(value) ? "" : "(lucicfg's default)";
  const all = declaration.arguments.flatMap(({ name, value, before, place }) => [
    ...rows(name, value, place ? where(place, cwd) : noteOnUnwritten(value)),
    ...(before === undefined ? [] : rows("", before, "(before)")),
  ]);
  // A long string cannot be wrapped, and does not push the other notes to the right.
  const widths = all.flatMap(([text, note]) => (note && text.length <= WIDTH - 26 ? text.length : []));
  const textWidth = widths.reduce((a, b) => Math.max(a, b), 0);
  const given = all.map(([text, note]) => `${text.padEnd(textWidth)}  ${note}`.trimEnd());
  const uses = [...new Set(aligned(declaration.uses.map(({ by, place }) => ["  ", where(place, cwd), by])))];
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
        ? aligned(each.arguments.flatMap(({ name, before = null, value }) => changeRows(name, before, value)))
        : [];
    const own = isFull ? inFull(each, cwd) : [heads[index] ?? "", ...changes];
    return startsScript ? [visible(`# ${shownPath(cwd, each.script)}`), ...own] : own;
  });
  return lines.map((line) => `${line}\n`);
}

export function* declarationsJson({ declarations, evaluations, findings }: Listing, cwd: string): Iterable<string> {
  yield '{"declarations":[';
  yield* jsonLines(declarations, ({ script, rule, name, place, change, arguments: given }) => ({
    rule,
    name,
    path: shownPath(cwd, place.file),
    start: { line: place.start.line, column: place.start.column, offset: place.start.offset },
    script: shownPath(cwd, script),
    arguments: Object.fromEntries(given.map((each) => [each.name, each.value])),
    change,
    before: change === "changed" ? Object.fromEntries(given.map((each) => [each.name, each.before])) : undefined,
  }));
  const others = findings.map((each) => publicFinding(each, cwd));
  yield `],"evaluations":${safeJson(publicEvaluations(evaluations, cwd))},"findings":${safeJson(others)}}\n`;
}
