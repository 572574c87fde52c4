import { diffLines, splitLines } from "../format/line-diff.js";
import type { Edit } from "../lint/check.js";
import { FORMATTING } from "../lint/check-list.js";
import type { Problem } from "../lint/run-checks.js";
import type { Source } from "../syntax/source.js";

/** The one problem of a file that is not as the formatter prints it. It lies at the first difference. */
export function formattingProblem(source: Source, formatted: string): Problem {
  const { text, stored, encoding } = source;
  const hasMark = stored.startsWith("\ufeff");
  const firstReturn = stored.indexOf("\r");
  const storage = [
    encoding === "UTF-16" ? "is UTF-16, not UTF-8" : hasMark && "starts with a byte order mark",
    firstReturn >= 0 && `has ${stored[firstReturn + 1] === "\n" ? "CRLF" : "CR"} line ends, not LF`,
    formatted !== text &&
      (formatted === `${text}\n` && !text.endsWith("\n") ? "does not end in a line feed" : "is not formatted"),
  ];
  let start = 0;
  const limit = hasMark ? 0 : firstReturn < 0 ? text.length : firstReturn;
  while (start < limit && text[start] === formatted[start]) start++;
  if ((text.codePointAt(start - 1) ?? 0) > 0xffff) start--;
  const message = `The file ${storage.filter(Boolean).join(", and ")}.`;
  return {
    category: FORMATTING,
    message,
    start,
    end: source.lineEnd(source.lineAt(start)),
    actionable: true,
    fix: { safe: true, edits: [] },
  };
}

/** The edits of whole lines that turn one text into another. */
export function editsBetween(source: Source, result: string): Edit[] {
  const after = splitLines(result);
  return diffLines(splitLines(source.text), after).map(({ oldStart, oldEnd, newStart, newEnd }) => ({
    start: source.lineStart(oldStart + 1),
    end: source.lineStart(oldEnd + 1),
    text: after.slice(newStart, newEnd).join(""),
  }));
}
