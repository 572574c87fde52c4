import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const FILES = { "PACKAGE.star": 'pkg.declare(name = "@demo", lucicfg = "1.45.0")\npkg.entrypoint("main.star")' };

export const unusedExport = defineCheck({
  name: "unused-export",
  group: "semantic",
  default: "off",
  inGroup: "off",
  summary: "A public global is used neither in its own file nor by another.",
  why: "It is dead code. It runs only when named, and is silent in a package without entry scripts and where evaluation is not whole. Other repositories that depend on the package are not seen.",
  example: { bad: 'POOL = "ci"', good: 'POOL = "ci"\nprint(POOL)', files: FILES },
  applies: isLucicfgModule,
  isEvaluated: true,
  needsUsage: true,
  visit: (file) => ({
    done() {
      const { usage, facts } = file;
      if (!usage?.isUsed) return;
      for (const { name, sites, reads } of facts.scopes.file.bindings.values()) {
        const [first] = sites;
        const isDefined = first?.owner.kind === "Def" || first?.owner.kind === "Assignment";
        if (isDefined && !name.startsWith("_") && reads.length === 0 && !usage.takenNames.includes(name))
          file.report(first.at, `Nothing uses \`${name}\`. Remove it.`);
      }
    },
  }),
});
