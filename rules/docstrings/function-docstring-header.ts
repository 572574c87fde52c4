import { defineCheck } from "../../src/lint/check.js";

export const functionDocstringHeader = defineCheck({
  name: "function-docstring-header",
  group: "lucicfg",
  default: "on",
  summary: "A function's docstring does not start with a one-line summary.",
  why: "Generated documentation and editors show the first line alone.",
  example: {
    bad: 'def pool():\n    """Returns the pool in which\n    the builders run."""',
    good: 'def pool():\n    """Returns the pool.\n\n    The builders run in it.\n    """',
  },
  visit: (file) => ({
    Def(def) {
      const docstring = file.facts.docstring(def);
      if (!docstring || startsWithSummary(docstring.lines)) return;
      // lucicfg does not take a line of tabs for empty.
      if (startsWithSummary(docstring.lines.map((line) => line.trim())))
        return file.markSuppressionsUsed(docstring.literal);
      const message = `Start the docstring of \`${def.name.name}\` with a one-line summary, and leave the next line blank.`;
      file.report(docstring.literal, message);
    },
  }),
});

function startsWithSummary(lines: readonly string[]): boolean {
  const first = lines.findIndex((line) => line !== "");
  return first >= 0 && !lines[first + 1];
}
