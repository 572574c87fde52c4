import { isLucicfgModule } from "../../src/analysis/file-facts.js";
import { defineCheck } from "../../src/lint/check.js";

const SCRIPT = '#!/usr/bin/env lucicfg\nlucicfg.emit(dest = "pool.txt", data = "';

export const staleOutput = defineCheck({
  name: "stale-output",
  group: "validate",
  default: "advice",
  summary: "The generated files on disk are not what the entry script generates.",
  why: "The services read the generated files, so an edit has no effect until they are regenerated, and `lucicfg validate` fails. As advice it is silent while none of the files exists, and has no fix.",
  example: { files: { "generated/pool.txt": "ci" }, bad: `${SCRIPT}try")`, good: `${SCRIPT}ci")` },
  fix: { safety: "safe", does: "Regenerates, as `lucifmt generate` does." },
  applies: isLucicfgModule,
  isEvaluated: true,
  // The finding is made once for a run, after all files have been checked.
  visit: (file) => ({ done: () => file.markSuppressionsUsed({ start: 0, end: file.facts.source.text.length }) }),
});
