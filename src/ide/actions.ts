import { shortened } from "../base/wording.js";
import { BUILT_IN } from "../engine/catalogue.js";
import type { Result } from "../engine/engine.js";
import { FIXED_CATEGORIES, FORMATTING } from "../findings/categories.js";
import type { Edit, Finding, Fix } from "../findings/finding.js";
import { insert } from "../lint/edits.js";
import { fixTitle } from "../report/report.js";
import type { Source } from "../syntax/text/source.js";
import type { Block, Module, Statement } from "../syntax/tree.js";
import { blocksOf } from "../syntax/walk.js";

/** A change to one document that the user may choose. */
export interface Action {
  readonly title: string;
  readonly finding: Finding;
  /** The edits, or the whole new text. */
  readonly change: readonly Edit[] | string;
  readonly isPreferred: boolean;
}

/** For each finding its own fix, and a comment that silences it. */
export function actionsFor({ source, module, formatted = "" }: Result, findings: readonly Finding[]): Action[] {
  return findings.flatMap((finding): Action[] => {
    const { category, fix } = finding;
    if (category === FORMATTING)
      return fix ? [{ title: "Format the file", finding, change: formatted, isPreferred: true }] : [];
    const silencing = module && !FIXED_CATEGORIES.includes(category) ? silence(source, module, finding) : undefined;
    return [
      ...(fix
        ? [
            {
              title: titleOfFix(source, finding, fix),
              finding,
              change: withOwnLineEnds(source, fix.edits),
              isPreferred: fix.safe,
            },
          ]
        : []),
      ...(silencing
        ? [
            {
              title: `Silence ${category} on this line`,
              finding,
              change: withOwnLineEnds(source, silencing),
              isPreferred: false,
            },
          ]
        : []),
    ];
  });
}

function titleOfFix({ text }: Source, finding: Finding, fix: Fix): string {
  const short = (part: string): string => shortened(part.split("\n")[0]?.replace(/^["']|["']$/g, "") ?? "", 60);
  const title = BUILT_IN.find(({ name }) => name === finding.category)?.fix?.title;
  const own = title?.(short(text.slice(finding.start.index, finding.end.index)), short(fix.edits[0]?.text ?? ""));
  return own === undefined ? fixTitle(finding.category, fix) : `${own}${fix.safe ? "" : " (could change behaviour)"}`;
}

function withOwnLineEnds({ stored }: Source, edits: readonly Edit[]): readonly Edit[] {
  return stored.includes("\r\n") ? edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", "\r\n") })) : edits;
}

/** Puts a directive above the innermost statement that holds the finding and starts its line. */
function silence(source: Source, module: Module, { category, start: { index: start } }: Finding): Edit[] | undefined {
  const indentBefore = (offset: number): string | undefined => {
    const lineStart = source.lineStart(source.lineAt(offset));
    const indent = source.text.slice(lineStart, offset);
    return /^[ \t]*$/.test(indent) && source.text[lineStart - 2] !== "\\" ? indent : undefined;
  };
  const ownLine = module.comments.find((comment) => comment.start === start && comment.placement === "line");
  let anchor = ownLine?.start;
  for (let block: Block | undefined = ownLine ? undefined : module.body; block;) {
    const holders: Statement[] = block.statements.filter((statement) => statement.start <= start);
    anchor = holders.findLast((statement) => indentBefore(statement.start) !== undefined)?.start ?? anchor;
    block = holders
      .slice(-1)
      .flatMap(blocksOf)
      .findLast(
        ({ statements }) =>
          (statements[0]?.start ?? Infinity) <= start && start <= source.lineEnd(statements.at(-1)?.endLine ?? 0),
      );
  }
  // A `#!` line has to stay first.
  if (anchor === undefined || source.text.startsWith("#!", anchor)) return undefined;
  return insert(anchor, `# buildifier: disable=${category}\n${indentBefore(anchor) ?? ""}`);
}
