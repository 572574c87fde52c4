import { repeats } from "../../src/base/repeats.js";
import { defineCheck } from "../../src/lint/check.js";
import type { Def, Lambda } from "../../src/syntax/tree.js";

export const duplicateParameter = defineCheck({
  name: "duplicate-parameter",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A function has two parameters of one name.",
  why: "Starlark refuses the file, even if the name is `_`.",
  example: { bad: "def pool(name, *name):\n    pass", good: "def pool(name, *hosts):\n    pass" },
  visit(file) {
    const check = ({ parameters }: Def | Lambda): void => {
      for (const { item, key } of repeats(parameters, ({ name }) => name?.name)) {
        file.report(item.name ?? item, `There is already a parameter \`${key}\`. Rename one of them.`);
      }
    };
    return { Def: check, Lambda: check };
  },
});
