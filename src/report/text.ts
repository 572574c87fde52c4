import { loadPackage } from "../base/packages.js";
import type { ExcerptLine } from "../findings/excerpt.js";
import type { Finding } from "../findings/finding.js";
import { headline } from "./concise.js";
import { visible, visibleLine } from "./escape.js";
import { publicFinding, type PublicFinding } from "./json.js";
import { fixFlags, type Format } from "./report.js";
import { diffLine, type Style } from "./style.js";

export const text: Format = {
  detail: { excerpts: true },
  *render({ findings, cwd, style }) {
    // The summary counts what a baseline knows.
    for (const finding of findings)
      if (!finding.isKnown) yield `${detailed(publicFinding(finding, cwd), finding, style)}\n\n`;
  },
};

export function detailed(
  finding: PublicFinding,
  { excerpt = [], diff = [] }: Pick<Finding, "excerpt" | "diff">,
  style: Style,
): string {
  const { fix, actionable, related = [] } = finding;
  const width = String(excerpt.at(-1)?.line ?? "").length + 2;
  const gutter = (label: string | number): string => style.dim(`${String(label).padStart(width)} |`);
  const lines = [headline(finding, style)];
  excerpt.forEach((each, index) => {
    lines.push(`${gutter(each.line)} ${shown(each.before + each.marked + each.after)}`.trimEnd());
    const marks = marksUnder(each, index === 0);
    if (marks) lines.push(`${gutter("")} ${(actionable ? style.red : style.yellow)(marks)}`);
  });
  for (const line of diff) lines.push(`  ${diffLine(style, visibleLine(shown(line)))}`);
  const note = (text: string): string => style.dim(`${" ".repeat(width + Math.min(excerpt.length, 1))}= ${text}`);
  for (const { path, start, message } of related)
    lines.push(note(visible(`${path}:${start.line}:${start.column}: ${message}`)));
  if (fix) lines.push(note(`fix: ${fixFlags(fix)}`));
  return lines.join("\n");
}

function shown(source: string): string {
  return visible(source.replaceAll("\t", "    "));
}

function marksUnder({ before, marked }: ExcerptLine, isFirst: boolean): string {
  const code = isFirst ? marked : marked.trimStart();
  const indent = widthOf(before + marked.slice(0, marked.length - code.length));
  return isFirst || code ? " ".repeat(indent) + "^".repeat(Math.max(1, widthOf(code))) : "";
}

/** The columns that a text takes on a terminal. */
function widthOf(source: string): number {
  const text = shown(source);
  return /^[ -~]*$/.test(text) ? text.length : loadPackage("string-width")(text.replace(/[\p{M}\p{Cf}]/gu, ""));
}
