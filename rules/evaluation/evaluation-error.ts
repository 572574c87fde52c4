import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";
import { visitRefusedSyntax } from "./refused-syntax.js";

const POOLS =
  '#!/usr/bin/env lucicfg\nPOOLS = {"linux": "ci", "mac": "ci.mac"}\n\ndef pool(os):\n    return POOLS[os]\n\n';

export const evaluationError = defineCheck({
  name: "evaluation-error",
  group: "semantic",
  default: "advice",
  summary:
    "The program would stop here: a wrong type, a missing key or field, a change to a frozen value, a call of `fail`.",
  why: "lucicfg would give a stack trace. The finding is reported at the literal that is wrong, or else at the call at top level that leads there. Syntax that `lucicfg fmt` accepts and Starlark lacks is reported even in code that does not run: type annotations, `a < b < c`, `{a, b}`, `0755`, or more than 255 keywords in a call. As a warning, it says that evaluation stopped at its budget.",
  example: { bad: `${POOLS}pool("linx")`, good: `${POOLS}pool("linux")` },
  applies: isLucicfgModule,
  isEvaluated: true,
  refusesFile: true,
  visit: visitRefusedSyntax,
});
