import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { replace } from "../../src/lint/edits.js";
import { ESCAPE, escapeBytes, isBytes, isKnownEscape, stringParts } from "../../src/syntax/strings.js";

export const invalidEscape = defineCheck({
  name: "invalid-escape",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A string has a backslash escape that Starlark does not know.",
  why: "Unlike Python, `lucicfg generate` refuses the file. It is common in regular expressions, which are best written as raw strings.",
  example: { bad: 'VERSION = "v\\d+"', good: 'VERSION = "v\\\\d+"' },
  fix: { safety: "unsafe", title: () => "Double the backslash", does: "Doubles the backslash of an unknown escape." },
  applies: isLucicfgModule,
  visit: (file) => ({
    String(literal) {
      if (!literal.text.includes("\\")) return;
      const { prefix, quote, body } = stringParts(literal);
      if (prefix.includes("r")) return;
      for (const { 0: escape, index } of body.matchAll(ESCAPE)) {
        const start = literal.start + prefix.length + quote.length + index;
        const backslash = { start, end: start + 1 };
        if (!isKnownEscape(escape)) {
          const written = `\\${String.fromCodePoint(body.codePointAt(index + 1) ?? 0)}`;
          const message = `Starlark has no escape \`${written}\`. Double the backslash, or make the string raw: \`r"..."\`.`;
          file.report({ start, end: start + written.length }, message, { unsafeFix: replace(backslash, "\\\\") });
        } else if (!isBytes(literal) && /^\\[0-7x]/.test(escape) && escapeBytes(escape) > "\x7f") {
          const message = `\`${escape}\` is beyond ASCII, which only bytes may hold. Write the character, or use \`\\u\`.`;
          file.report({ start, end: start + escape.length }, message);
        }
      }
    },
  }),
});
