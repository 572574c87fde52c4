import type { ExcerptLine, RunFinding } from "../run/finding.js";
import { type Headline, headline } from "./concise.js";
import { visible } from "./escape.js";
import type { Format } from "./report.js";
import { diffLine, type Style } from "./style.js";

export const text: Format = {
  detail: { excerpts: true },
  *render({ findings, style }) {
    for (const finding of findings) yield `${detailed(finding, style)}\n\n`;
  },
};

type Detailed = Headline &
  Pick<RunFinding, "excerpt" | "diff"> & { readonly fix?: { readonly safe: boolean } | undefined };

export function detailed(finding: Detailed, style: Style): string {
  const { excerpt = [], diff = [], fix, actionable } = finding;
  const width = String(excerpt.at(-1)?.line ?? "").length + 2;
  const gutter = (label: string | number): string => style.dim(`${String(label).padStart(width)} |`);
  const lines = [headline(finding, style)];
  excerpt.forEach((each, index) => {
    lines.push(`${gutter(each.line)} ${shown(each.before + each.marked + each.after)}`.trimEnd());
    const marks = marksUnder(each, index === 0);
    if (marks) lines.push(`${gutter("")} ${(actionable ? style.red : style.yellow)(marks)}`);
  });
  for (const line of diff) lines.push(`  ${diffLine(style, shown(line))}`);
  if (fix)
    lines.push(
      style.dim(
        `${" ".repeat(width)}${excerpt.length > 0 ? " " : ""}= fix: ${fix.safe ? "--fix" : "--fix --unsafe-fixes"}`,
      ),
    );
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

const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}\u3000-\u303f\uff01-\uff60]/gu;

/** The columns that a text takes on a terminal. */
function widthOf(source: string): number {
  const text = shown(source);
  return /^[ -~]*$/.test(text)
    ? text.length
    : Array.from(text.replace(/[\p{M}\p{Cf}]/gu, "").replace(WIDE, "..")).length;
}
