// Runs the interpreter on the test scripts of starlark-go, and counts the assertions that hold.
//
//   npm run starlark-tests -- DIRECTORY      its `starlark/testdata`, as Debian's golang-starlark-dev installs it

import fs from "node:fs";
import path from "node:path";
import { tally } from "../../src/base/multimap.js";
import { parseIfValid } from "../../src/syntax/parse/parse.js";
import { Source } from "../../src/syntax/text/source.js";
import { runAssertions } from "./assertions.js";

/** These test what lucicfg does not offer, or measure time. */
const SKIPPED = /^(?:benchmark|math|module|proto|recursion|time|while)\.star$/;

const [directory] = process.argv.slice(2);
if (directory === undefined) throw new Error("Usage: npm run starlark-tests -- DIRECTORY");
const outcomes: string[] = [];
for (const name of fs.readdirSync(directory).filter((each) => each.endsWith(".star") && !SKIPPED.test(each))) {
  let linesAbove = 0;
  for (const chunk of fs.readFileSync(path.join(directory, name), "utf8").split(/^---$/m)) {
    const source = Source.of("\n".repeat(linesAbove) + chunk);
    linesAbove += chunk.split("\n").length - 1;
    const module = parseIfValid(source);
    if (!module) outcomes.push("chunks that do not parse");
    for (const { outcome, line, message } of module ? runAssertions(name, { source, module }) : []) {
      // `###` marks a line that has to fail.
      if (message !== undefined && (chunk.includes("###") || message.includes("is not defined"))) continue;
      outcomes.push(outcome);
      if (outcome !== "holds") console.log(`${outcome}: ${name}:${line}: ${source.text.split("\n")[line - 1]?.trim()}`);
    }
  }
}
console.table(Object.fromEntries(tally(outcomes)));
