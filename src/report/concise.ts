import type { RunFinding } from "../run/finding.js";
import { visible } from "./escape.js";
import type { Format } from "./report.js";
import type { Style } from "./style.js";

export type Headline = Pick<RunFinding, "path" | "category" | "message" | "actionable"> & {
  readonly start: { readonly line: number; readonly column: number };
};

export function headline({ path, start, category, message, actionable }: Headline, style: Style): string {
  const level = actionable ? style.red("error") : style.yellow("warning");
  return `${style.bold(`${visible(path)}:${start.line}:${start.column}:`)} ${level} ${style.bold(`${category}:`)} ${visible(message)}`;
}

export const concise: Format = {
  detail: {},
  render: ({ findings, style }) => findings.map((finding) => `${headline(finding, style)}\n`),
};
