import type { Parsed } from "./parse/parse.js";

/** The statements of a file without its comments, and without the blank lines between those at top level. */
export function codeText({ source: { text }, module }: Parsed): string {
  const comments = module.comments.toReversed();
  let code = "";
  for (const { start, end } of module.body.statements) {
    let at = start;
    for (let comment = comments.at(-1); comment && comment.start < end; comments.pop(), comment = comments.at(-1)) {
      if (comment.start < start) continue;
      const before = text.slice(at, comment.start).trimEnd();
      // After a backslash, a comment ends the statement.
      code += before.endsWith("\\") ? `${before}#` : before;
      at = comment.end;
    }
    code += `${text.slice(at, end)}\n`;
  }
  return code;
}
