import { docstringOf } from "../../src/analysis/docstrings.js";
import { defineCheck } from "../../src/lint/check.js";

export const moduleDocstring = defineCheck({
  name: "module-docstring",
  group: "lucicfg",
  default: "on",
  summary: "A file does not start with a docstring.",
  why: "One line at the top tells a reader what the file is for.",
  example: { bad: 'POOL = "ci"', good: '"""Pools of machines."""\n\nPOOL = "ci"' },
  visit: (file) => ({
    done() {
      const { module, source } = file.facts;
      const [first] = module.body.statements;
      if (!first || docstringOf(module.body)) return;
      const width = (source.text.codePointAt(first.start) ?? 0) > 0xffff ? 2 : 1;
      const message = 'The file has no docstring. Start it with a `"""..."""` that says what it is for.';
      file.report({ start: first.start, end: first.start + width }, message);
    },
  }),
});
