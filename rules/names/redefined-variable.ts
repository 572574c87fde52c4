import { isPlainAssignment } from "../../src/syntax/scopes.js";
import { defineCheck } from "../../src/lint/check.js";

export const redefinedVariable = defineCheck({
  name: "redefined-variable",
  group: "lucicfg",
  default: "on",
  summary: "A global is assigned a second time.",
  why: "A global that changes is hard to follow, and lucicfg refuses to run the file.",
  example: { bad: 'POOL = "ci"\nPOOL = "try"', good: 'CI_POOL = "ci"\nTRY_POOL = "try"' },
  visit: (file) => ({
    done() {
      const lines = new Map<string, number>();
      for (const statement of file.facts.module.body.statements) {
        if (statement.kind !== "Assignment" || statement.target.kind !== "Name" || !isPlainAssignment(statement))
          continue;
        const { target, operator, value } = statement;
        const first = lines.get(target.name);
        lines.set(target.name, first ?? target.line);
        if (first === undefined) continue;
        if (operator === "+=" && [target, value].some((side) => file.facts.types.of(side)?.name === "list")) continue;
        file.report(target, `\`${target.name}\` is already defined on line ${first}. Give this value another name.`);
      }
    },
  }),
});
