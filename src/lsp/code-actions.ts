import type * as Lsp from "vscode-languageserver";
import { insert } from "../lint/edits.js";
import { FORMATTING } from "../lint/check-list.js";
import type { Problem } from "../lint/run-checks.js";
import { fixDescription } from "../report/gerrit.js";
import { rangeOf } from "../run/describe.js";
import type { Examination } from "../run/examine.js";
import type { FileFinding } from "../run/finding.js";
import type { Edit } from "../lint/check.js";
import type { Source } from "../syntax/source.js";
import type { Block, Module, Statement } from "../syntax/tree.js";
import { blocksOf } from "../syntax/walk.js";
import { lspRange, rewriteEdits, textEdits } from "./edits.js";

export function diagnosticOf(
  finding: Pick<FileFinding, "start" | "end" | "category" | "message" | "actionable">,
): Lsp.Diagnostic {
  return {
    range: lspRange(finding),
    severity: finding.actionable ? 1 : 2,
    code: finding.category,
    source: "lucifmt",
    message: finding.message,
  };
}

/** The quick fixes for the problems on the lines of a range: each one's own fix, and a comment that silences it. */
export function quickFixes(
  uri: string,
  { source, module, problems, formatted = "" }: Examination,
  range: Lsp.Range,
): Lsp.CodeAction[] {
  const isInRange = ({ start, end }: Problem): boolean =>
    source.lineAt(start) <= range.end.line + 1 && source.lineAt(end) >= range.start.line + 1;
  return problems
    .filter(isInRange)
    .slice(0, 100)
    .flatMap((problem) => {
      const { category, fix } = problem;
      const diagnostics = [diagnosticOf({ ...problem, ...rangeOf(source, problem) })];
      const action = (title: string, edits: Lsp.TextEdit[], isPreferred = false): Lsp.CodeAction => ({
        title,
        kind: "quickfix",
        diagnostics,
        isPreferred,
        edit: { changes: { [uri]: edits } },
      });
      if (category === FORMATTING) return [action("Format the file", rewriteEdits(source, formatted), true)];
      const silencing = module && category !== "internal" ? silence(source, module, problem) : undefined;
      return [
        ...(fix
          ? [
              action(
                fixDescription(category, fix.safe),
                textEdits(source, withOwnLineEnds(source, fix.edits)),
                fix.safe,
              ),
            ]
          : []),
        ...(silencing
          ? [action(`Silence ${category} here`, textEdits(source, withOwnLineEnds(source, silencing)))]
          : []),
      ];
    });
}

function withOwnLineEnds({ stored }: Source, edits: readonly Edit[]): readonly Edit[] {
  return stored.includes("\r\n") ? edits.map((edit) => ({ ...edit, text: edit.text.replaceAll("\n", "\r\n") })) : edits;
}

/** Puts a directive above the innermost statement that holds the problem and starts its line. */
function silence(source: Source, module: Module, { category, start }: Problem): Edit[] | undefined {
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
