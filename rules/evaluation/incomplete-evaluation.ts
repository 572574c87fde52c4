import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const START = "#!/usr/bin/env lucicfg\n";

export const incompleteEvaluation = defineCheck({
  name: "incomplete-evaluation",
  group: "semantic",
  default: "advice",
  inGroup: "advice",
  summary: "Evaluation lost track here, so a part of the project is not checked.",
  why: "The cause is a remote package that is not available, a part of lucicfg that lucifmt does not model, or a limit. It is advice even under `+semantic`. Name it, as `+incomplete-evaluation`, to make it fail a run.",
  example: {
    bad: `${START}DEV = lucicfg.var(expose_as = "dev").get()\nPOOL = "dev" if DEV else "ci"`,
    good: `${START}DEV = False\nPOOL = "dev" if DEV else "ci"`,
  },
  applies: isLucicfgModule,
  isEvaluated: true,
});
