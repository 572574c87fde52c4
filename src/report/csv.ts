import { shownPath } from "../files/paths.js";
import { visible } from "./escape.js";
import type { Format } from "./report.js";

export const csv: Format = {
  detail: {},
  *render({ findings, cwd, rootOf }) {
    yield row(["root", "path", "line", "column", "category", "message", "actionable", "fixable"]);
    for (const { file, start, category, message, actionable, fix } of findings) {
      yield row([
        shownPath(cwd, file === undefined ? cwd : rootOf(file)),
        shownPath(cwd, file),
        start.line,
        start.column,
        category,
        message,
        actionable,
        fix !== undefined,
      ]);
    }
  },
};

function row(cells: readonly (string | number | boolean)[]): string {
  return `${cells.map((each) => cell(String(each))).join(",")}\r\n`;
}

function cell(raw: string): string {
  // A spreadsheet would run a cell that starts like a formula.
  const text = raw.replace(/[^\t\r\n]+/g, visible).replace(/^[=+\-@\t\r]/, "'$&");
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
