import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { relativePath } from "../../src/files/paths.js";
import { defineCheck } from "../../src/lint/check.js";

export const cyclicLoad = defineCheck({
  name: "cyclic-load",
  group: "semantic",
  default: "advice",
  summary: "A `load` leads, perhaps through other files, back to this file.",
  why: "A module has to run to its end before another can load from it, so none of them can start.",
  example: {
    bad: 'load("//ci.star", "POOL")\n\nPROJECT = "demo"',
    good: 'load("//pools.star", "POOL")\n\nPROJECT = "demo"',
    files: { "ci.star": 'load("//main.star", "PROJECT")\n\nPOOL = PROJECT + ".ci"', "pools.star": 'POOL = "demo.ci"' },
  },
  applies: isLucicfgModule,
  visit: (file) => ({
    done() {
      const { references, place, environment, directory } = file.facts;
      for (const { literal, load, target } of references) {
        if (target.kind === "opaque") file.markSuppressionsUsed(literal);
        const chain = load && target.kind === "file" && place.project.cycle(place.path, target.path);
        if (!chain) continue;
        const names = [place.path, ...chain.files].map((each) =>
          relativePath(environment.packageRoot ?? directory, each),
        );
        if (chain.length > chain.files.length) names.push(`${chain.length - chain.files.length} more`);
        file.report(
          literal,
          `These loads form a cycle: ${names.join(" -> ")}. Move what is shared into a file of its own.`,
        );
      }
    },
  }),
});
