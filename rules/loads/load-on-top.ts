import { defineCheck } from "../../src/lint/check.js";
import { moveAbove } from "../../src/lint/edits.js";
import { isLoneString, topLevelLoads } from "../../src/syntax/shapes.js";

export const loadOnTop = defineCheck({
  name: "load-on-top",
  summary: "A `load` comes after other code.",
  why: "Readers look for a file's dependencies at its top.",
  example: { bad: 'POOL = "ci"\n\nload("//lib.star", "ci")', good: 'load("//lib.star", "ci")\n\nPOOL = "ci"' },
  fix: "Unsafe: moves the statement up, so the module runs earlier.",
  visit: (file) => ({
    done() {
      const { module } = file.facts;
      const code = module.body.statements.find((statement) => statement.kind !== "Load" && !isLoneString(statement));
      if (!code) return;
      for (const statement of topLevelLoads(module).filter(({ start }) => start > code.start)) {
        file.report(statement, `Move this \`load\` above the code on line ${code.line}.`, {
          unsafeFix: moveAbove(file.facts, statement, code),
        });
      }
    },
  }),
});
