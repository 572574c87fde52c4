import { shownPath } from "../files/paths.js";
import type { Finding } from "../findings/finding.js";
import { visible } from "./escape.js";
import type { Format, Report } from "./report.js";

export const github: Format = {
  detail: {},
  render: (report) => report.findings.map((finding) => command(finding, report)),
};

function command({ file, start, end, category, message, actionable }: Finding, { repository }: Report): string {
  const path = file === undefined ? undefined : shownPath(repository, file);
  const place = path === undefined ? {} : { file: path, line: start.line, endLine: end.line };
  const columns = path !== undefined && start.line === end.line ? { col: start.column, endColumn: end.column } : {};
  const properties = Object.entries({ title: category, ...place, ...columns }).map(
    ([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`,
  );
  // GitHub annotates only ten of each level, and its log shows the message alone.
  const text = path === undefined ? message : `${path}:${start.line}:${start.column}: ${category}: ${message}`;
  return `::${actionable ? "error" : "warning"} ${properties.join(",")}::${escape(text, /[%\r\n]/g)}\n`;
}

function escape(text: string, special: RegExp): string {
  return visible(text.replace(special, encodeURIComponent));
}
