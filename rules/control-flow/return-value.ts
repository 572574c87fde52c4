import { endsFunction, hasElse } from "../../src/analysis/control-flow.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Block } from "../../src/syntax/tree.js";
import { ownStatements } from "../../src/syntax/walk.js";

export const returnValue = defineCheck({
  name: "return-value",
  group: "lucicfg",
  default: "on",
  summary: "A function returns a value on some paths and nothing on others.",
  why: "The caller gets `None` without anyone having meant it. Write `return None` where it is meant.",
  example: {
    bad: 'def pool(trusted):\n    if trusted:\n        return "ci"',
    good: 'def pool(trusted):\n    if trusted:\n        return "ci"\n    return None',
  },
  visit: (file) => ({
    Def(def) {
      const returns = ownStatements(def.body).filter((statement) => statement.kind === "Return");
      if (!returns.some(({ value }) => value)) return;
      const { name } = def.name;
      for (const bare of returns.filter(({ value }) => !value)) {
        file.report(bare, `\`${name}\` returns a value elsewhere. Return one here too, if only \`None\`.`);
      }
      if (!isClosed(def.body))
        file.report(
          def,
          `\`${name}\` can reach its end without returning a value. End it with \`return\` or \`fail\`.`,
        );
    },
  }),
});

function isClosed({ statements }: Block): boolean {
  return statements.some(
    (statement) =>
      endsFunction(statement) ||
      (statement.kind === "If" && hasElse(statement) && statement.branches.every(({ body }) => isClosed(body))),
  );
}
