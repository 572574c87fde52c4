import { isPlainAssignment, targetNames } from "../../src/syntax/scopes.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Expression, Name, Span } from "../../src/syntax/tree.js";

export const confusingName = defineCheck({
  name: "confusing-name",
  group: "lucicfg",
  default: "on",
  summary: "Something is named `l`, `I` or `O`.",
  why: "In many fonts these look like the digits 1 and 0.",
  example: { bad: "l = [1]", good: "limits = [1]" },
  visit(file) {
    const check = ({ name }: Name, span: Span): void => {
      if (name === "l" || name === "I" || name === "O")
        file.report(span, `The name \`${name}\` looks like a digit. Choose a longer one.`);
    };
    const checkTarget = ({ target }: { target: Expression }): void => {
      for (const name of targetNames(target)) check(name, name);
    };
    return {
      Assignment: (assignment) => (isPlainAssignment(assignment) ? checkTarget(assignment) : undefined),
      For: checkTarget,
      ForClause: checkTarget,
      Def(def) {
        check(def.name, def);
        for (const parameter of def.parameters) if (parameter.name) check(parameter.name, parameter);
      },
    };
  },
});
