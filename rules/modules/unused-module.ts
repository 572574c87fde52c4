import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const FILES = {
  "PACKAGE.star": 'pkg.declare(name = "@demo", lucicfg = "1.45.0")\npkg.entrypoint("entry.star")',
  "entry.star": 'exec("//ci.star")',
  "ci.star": 'luci.project(name = "demo")',
};

export const unusedModule = defineCheck({
  name: "unused-module",
  group: "semantic",
  default: "off",
  inGroup: "off",
  summary: "A `.star` file of a project is neither loaded, executed nor named by any other.",
  why: "What it declares never reaches LUCI. It runs only when named, and is silent in a package without entry scripts and where evaluation is not whole.",
  example: {
    bad: 'luci.bucket(name = "try")',
    good: '# buildifier: disable=unused-module\n"""Another repository executes this file."""',
    files: FILES,
  },
  applies: isLucicfgModule,
  isEvaluated: true,
  needsUsage: true,
  visit: (file) => ({
    done() {
      if (file.usage?.isUsed === false)
        file.report(
          { start: 0, end: 0 },
          "No entry script loads or executes this file. Add an `exec` for it, or delete it.",
        );
    },
  }),
});
