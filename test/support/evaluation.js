// Checks whole projects in memory.
import { BUILT_IN } from "../../src/engine/catalogue.js";
import { Engine } from "../../src/engine/engine.js";
import { withoutRepeats } from "../../src/findings/repeats.js";
import { taskFor } from "../../src/library/engine.js";
import { fileSystemOf, memoryLoader } from "../../src/library/loaders.js";

export const SCRIPT = "#!/usr/bin/env lucicfg\n";

/** The semantic findings, each with its `place` as "path:line". */
export function findingsOf(files, maxSteps) {
  const options = { withAdvice: true, evaluation: { otherPackages: [], maxSteps }, detail: {} };
  const engine = new Engine(BUILT_IN, fileSystemOf(memoryLoader(files)), options);
  const findingsIn = (name) =>
    engine
      .run("check", taskFor(name, ["none", "+semantic", "-api-deprecated"]))
      .findings.map((finding) => ({ ...finding, place: `${name}:${finding.start.line}` }));
  return withoutRepeats(
    Object.keys(files)
      .filter((name) => name.endsWith(".star"))
      .flatMap(findingsIn),
  );
}

/** The same without those that only say what was not checked. */
export function mistakesOf(files) {
  return findingsOf(files).filter(({ isGap }) => !isGap);
}
