import { FORMATTING } from "../findings/categories.js";
import { type Finding, rangeOf } from "../findings/finding.js";
import type { Parsed } from "../syntax/parse/parse.js";
import { walk } from "../syntax/walk.js";

/** The one finding of a file that is not as the formatter prints it. It lies at the first difference. */
export function formattingFinding(file: string, parsed: Parsed, formatted: string): Finding {
  const { source } = parsed;
  const { text, stored, encoding } = source;
  const hasMark = stored.startsWith("\ufeff");
  const firstReturn = stored.indexOf("\r");
  const isAdvice = differsOnlyInStrings(parsed, formatted);
  const lineEnds = `has ${stored[firstReturn + 1] === "\n" ? "CRLF" : "CR"} line ends`;
  const differences = [
    encoding === "UTF-16" ? "is UTF-16, not UTF-8" : hasMark && "starts with a byte order mark",
    firstReturn >= 0 && `${lineEnds}${isAdvice ? " inside a string" : ""}, not LF`,
    formatted !== text &&
      (formatted === `${text}\n` && !text.endsWith("\n") ? "does not end in a line feed" : "is not formatted"),
  ];
  let start = 0;
  const limit = hasMark ? 0 : firstReturn < 0 ? text.length : firstReturn;
  while (start < limit && text[start] === formatted[start]) start++;
  if ((text.codePointAt(start - 1) ?? 0) > 0xffff) start--;
  return {
    file,
    category: FORMATTING,
    message: `The file ${differences.filter(Boolean).join(", and ")}.`,
    ...rangeOf(source, { start, end: source.lineEnd(source.lineAt(start)) }),
    actionable: !isAdvice,
    fix: { safe: true, edits: [] },
  };
}

/** Whether the only difference is CR inside strings, which lucicfg leaves there. */
export function differsOnlyInStrings({ source, module }: Parsed, formatted: string): boolean {
  if (formatted !== source.text || source.stored.startsWith("\ufeff")) return false;
  const linesInStrings = new Set<number>();
  walk(module.body.statements, (node) => {
    if (node.kind === "String") for (let line = node.line; line < node.endLine; line++) linesInStrings.add(line);
  });
  const lineEnds = source.stored.match(/\r\n?|\n/g) ?? [];
  return lineEnds.every((lineEnd, index) => lineEnd === "\n" || linesInStrings.has(index + 1));
}
