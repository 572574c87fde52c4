import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { Nesting } from "../../src/analysis/nesting.js";
import { defineCheck } from "../../src/lint/check.js";
import { calledName, keywordSpan } from "../../src/syntax/shapes.js";
import type { Def, For, If, Node } from "../../src/syntax/tree.js";

export const misplacedStatement = defineCheck({
  name: "misplaced-statement",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A statement stands where lucicfg does not allow it.",
  why: "`if`, `for` and `return` need a function, `break` and `continue` a loop, and `load` the top level. `PACKAGE.star` can neither load nor exec.",
  example: { bad: 'for name in ["ci", "try"]:\n    print(name)', good: '[print(name) for name in ["ci", "try"]]' },
  visit(file) {
    const blocks = new Nesting<Def | For | If>();
    const { isPackageFile } = file.facts;
    const report = (node: Node, keyword: string, rule: string): void =>
      file.report(keywordSpan(node, keyword), `\`${keyword}\` ${rule}`);
    const needFunction = (node: Node, keyword: string, remedy: string): void => {
      if (blocks.around(node).some(({ kind }) => kind === "Def")) return;
      // Other hosts of Starlark may allow `if` and `for` at top level.
      if (keyword !== "return" && !isLucicfgModule(file.facts)) file.markSuppressionsUsed(keywordSpan(node, keyword));
      else report(node, keyword, `is only allowed in a function. ${remedy}`);
    };
    return {
      Def: (def) => blocks.enter(def),
      If(node) {
        needFunction(node, "if", "Move it into one, or write `a if condition else b`.");
        blocks.enter(node);
      },
      For(node) {
        needFunction(node, "for", "Move it into one, or write a comprehension.");
        blocks.enter(node);
      },
      Return: (node) => needFunction(node, "return", "Remove it."),
      KeywordStatement(node) {
        if (node.keyword === "pass" || blocks.around(node).findLast(({ kind }) => kind !== "If")?.kind === "For")
          return;
        report(node, node.keyword, "is only allowed in a loop of the same function. Remove it, or use `return`.");
      },
      Load(node) {
        if (isPackageFile) report(node, "load", "is not allowed in `PACKAGE.star`. Write the values out.");
        else if (blocks.around(node).length > 0) report(node, "load", "is only allowed at top level. Move it there.");
      },
      Call(call) {
        if (!isPackageFile || calledName(call) !== "exec" || file.facts.scopes.file.bindings.has("exec")) return;
        report(call, "exec", "is not allowed in `PACKAGE.star`. Move it to an entry script.");
      },
    };
  },
});
