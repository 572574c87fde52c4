import { docstringOf } from "../../src/analysis/docstrings.js";
import { defineCheck } from "../../src/lint/check.js";
import { isPlainAssignment } from "../../src/syntax/scopes.js";
import { unparenthesized } from "../../src/syntax/shapes.js";
import type { Expression } from "../../src/syntax/tree.js";

export const noEffect = defineCheck({
  name: "no-effect",
  group: "lucicfg",
  default: "on",
  summary: "The value of an expression is thrown away.",
  why: "Usually something is missing: an assignment, a `return`, or the parentheses of a call. Or a stray comma made a tuple.",
  example: { bad: "def setup():\n    register", good: "def setup():\n    register()" },
  visit(file) {
    const { body } = file.facts.module;
    const allowed = new Set<Expression | undefined>([docstringOf(body)]);
    for (const statement of body.statements) {
      const expression = statement.kind === "ExpressionStatement" ? statement.expression : undefined;
      if (expression?.kind === "Comprehension" && expression.body.kind !== "DictEntry") allowed.add(expression);
    }
    return {
      Def: (def) => void allowed.add(docstringOf(def.body)),
      // lucicfg also reports `n &= 1` and a call in parentheses.
      Assignment: (assignment) => (isPlainAssignment(assignment) ? undefined : file.markSuppressionsUsed(assignment)),
      ExpressionStatement({ expression }) {
        if (expression.kind === "Call" || allowed.has(expression)) return;
        if (unparenthesized(expression).kind === "Call") file.markSuppressionsUsed(expression);
        else file.report(expression, messageFor(expression));
      },
    };
  },
});

function messageFor({ kind }: Expression): string {
  if (kind === "String")
    return "This string is not a docstring, which must come first. Move it up or make it a comment.";
  if (kind === "Tuple") return "This tuple is thrown away. Is there a stray comma?";
  if (kind === "Comprehension")
    return "The result of this comprehension is thrown away. Use it, or write a `for` loop in a function.";
  return "The value of this expression is thrown away. Use it or remove it.";
}
