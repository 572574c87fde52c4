import { docstringOf } from "../../src/analysis/docstrings.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringValue } from "../../src/syntax/strings.js";
import { mentionsOldName, renameLanguage } from "./old-language-name.js";

export const skylarkDocstring = defineCheck({
  name: "skylark-docstring",
  group: "lucicfg",
  default: "on",
  summary: "The docstring of a file or top-level function calls the language Skylark.",
  why: "It was renamed to Starlark in 2018, and that is the name to search for.",
  example: { bad: '"""Skylark helpers."""', good: '"""Starlark helpers."""' },
  fix: {
    safety: "safe",
    title: () => "Write Starlark for Skylark",
    does: "Replaces the word, but not in an address, a path or a name.",
  },
  visit: (file) => ({
    done() {
      const { body } = file.facts.module;
      const bodies = [
        body,
        ...body.statements.flatMap((statement) => (statement.kind === "Def" ? [statement.body] : [])),
      ];
      for (const literal of bodies.map(docstringOf)) {
        if (!literal || !mentionsOldName(stringValue(literal))) continue;
        const safeFix = renameLanguage(file.facts, literal);
        file.report(literal, "The language is called Starlark now. Use that name in this docstring.", { safeFix });
      }
    },
  }),
});
