import { hasElse, leavesBlock } from "../../src/analysis/control-flow.js";
import { type CheckedFile, defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import type { Block, Statement } from "../../src/syntax/tree.js";

export const unreachable = defineCheck({
  name: "unreachable",
  group: "lucicfg",
  default: "on",
  summary: "A statement follows `return`, `break`, `continue` or `fail`.",
  why: "It never runs, so it is either dead or in the wrong place.",
  example: {
    bad: 'def pool():\n    return "ci"\n    log("done")',
    good: 'def pool():\n    log("done")\n    return "ci"',
  },
  fix: {
    safety: "unsafe",
    title: () => "Remove the unreachable code",
    does: "Removes the rest of the block. Without an assignment in it, a name may refer to a global.",
  },
  visit: (file) => ({ Def: ({ body }) => void scan(file, body) }),
});

/** Reports the first dead statement of a block, and returns whether the block always exits. */
function scan(file: CheckedFile, block: Block): boolean {
  const index = block.statements.findIndex((statement) => leaves(file, statement));
  const [leaving, dead, last] = [block.statements[index], block.statements[index + 1], block.statements.at(-1)];
  if (!leaving || !last) return false;
  // lucicfg reports a comment that stands here.
  const next = block.entries[block.entries.indexOf(leaving) + 1];
  if (next?.kind === "CommentGroup") file.markSuppressionsUsed(next);
  if (!dead) return true;
  const { source } = file.facts;
  const lines = { start: source.lineStart(dead.line) - 1, end: source.lineEnd(source.lineAt(last.end)) };
  const startsLine =
    /^\s*$/.test(file.text({ start: lines.start, end: dead.start })) && source.text[lines.start - 1] !== "\\";
  // lucicfg takes any `fail` for the built-in one, but the file's own may return.
  const mayReturn = leaving.kind !== "Return" && leaving.kind !== "KeywordStatement" && file.facts.scopes.binds("fail");
  const unsafeFix = mayReturn ? undefined : replace(startsLine ? lines : { start: leaving.end, end: last.end }, "");
  file.report(dead, `This never runs, because of line ${leaving.line}. Remove it or move it up.`, { unsafeFix });
  return true;
}

function leaves(file: CheckedFile, statement: Statement): boolean {
  if (statement.kind === "For") scan(file, statement.body);
  if (statement.kind !== "If") return leavesBlock(statement);
  return statement.branches.map(({ body }) => scan(file, body)).every(Boolean) && hasElse(statement);
}
