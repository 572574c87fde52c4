import { visible, visiblePath } from "./escape.js";
import { type PublicFinding, publicFinding } from "./json.js";
import type { Format } from "./report.js";
import type { Style } from "./style.js";

export function headline({ path, start, category, message, actionable }: PublicFinding, style: Style): string {
  const level = actionable ? style.red("error") : style.yellow("warning");
  return `${style.bold(`${visiblePath(path)}:${start.line}:${start.column}:`)} ${level} ${style.bold(`${category}:`)} ${visible(message)}`;
}

export const concise: Format = {
  detail: {},
  render: ({ findings, cwd, style }) => findings.map((finding) => `${headline(publicFinding(finding, cwd), style)}\n`),
};
