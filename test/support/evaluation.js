// Checks whole projects in memory. The cases under test/evaluate are model-written; what they expect was seen with
// lucicfg 1.46.6, except where a case says `unconfirmed`, and their checks and places are model-labelled.
import fs from "node:fs";
import path from "node:path";
import { BUILT_IN } from "../../src/engine/catalogue.js";
import { DEFAULT_EVALUATION, Engine } from "../../src/engine/engine.js";
import { taskFor } from "../../src/library/engine.js";
import { fileSystemOf, memoryLoader } from "../../src/library/loaders.js";

export const SCRIPT = "#!/usr/bin/env lucicfg\n";

export function casesIn(name) {
  const text = fs.readFileSync(path.join(import.meta.dirname, "..", "evaluate", name), "utf8");
  return text.trim().split("\n").map(JSON.parse);
}

/** The semantic findings, each with its `place` as "path:line". */
export function findingsOf(files, maxSteps = DEFAULT_EVALUATION.maxSteps) {
  const options = { withAdvice: true, evaluation: { ...DEFAULT_EVALUATION, maxSteps }, detail: {} };
  const engine = new Engine(BUILT_IN, fileSystemOf(memoryLoader(files)), options);
  return Object.keys(files)
    .filter((name) => name.endsWith(".star"))
    .flatMap((name) =>
      engine
        .run("check", taskFor(name, ["none", "+semantic", "-api-deprecated"]))
        .findings.map((finding) => ({ ...finding, place: `${name}:${finding.start.line}` })),
    );
}
