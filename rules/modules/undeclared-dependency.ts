import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { didYouMean } from "../../src/base/suggest.js";
import { defineCheck } from "../../src/lint/check.js";
import { respellString, SUGGESTION_FIX } from "../../src/lint/edits.js";

export const undeclaredDependency = defineCheck({
  name: "undeclared-dependency",
  group: "semantic",
  default: "advice",
  summary: "A `load` or `exec` names a package that this one does not depend on.",
  why: "Only the packages that `PACKAGE.star` lists with `pkg.depend` are visible, not their own dependencies.",
  example: {
    bad: 'load("@tools//pools.star", "POOL")',
    good: 'load("@shared//pools.star", "POOL")',
    files: {
      "PACKAGE.star":
        'pkg.declare(name = "@demo", lucicfg = "1.45.0")\npkg.depend(name = "@shared", source = pkg.source.local("../pools"))',
    },
  },
  fix: SUGGESTION_FIX,
  applies: isLucicfgModule,
  isEvaluated: true,
  visit: (file) => ({
    done() {
      for (const { literal, target } of file.facts.references) {
        if (target.kind === "opaque") file.markSuppressionsUsed(literal);
        if (target.kind !== "undeclared") continue;
        const remedy = didYouMean(target.suggestion) || " Declare it with `pkg.depend` in `PACKAGE.star`.";
        file.report(
          literal,
          `\`${target.name}\` is not a dependency of this package.${remedy}`,
          respellString(literal, target.suggestion),
        );
      }
    },
  }),
});
