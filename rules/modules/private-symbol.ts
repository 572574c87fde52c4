import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { stringValue } from "../../src/syntax/strings.js";

export const privateSymbol = defineCheck({
  name: "private-symbol",
  group: "semantic",
  default: "advice",
  refusesFile: true,
  summary: "A `load` asks for a name that starts with `_`.",
  why: "Such names are private to their file, and Starlark refuses to load them.",
  example: { bad: 'load("//lib.star", "_pool")', good: 'load("//lib.star", _pool = "pool")' },
  applies: isLucicfgModule,
  visit: (file) => ({
    LoadItem({ symbol }) {
      const name = stringValue(symbol);
      if (name.startsWith("_"))
        file.report(symbol, `\`${name}\` is private to its file. Export it under a name without \`_\`.`);
    },
  }),
});
