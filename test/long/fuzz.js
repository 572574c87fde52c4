// The long run, outside CI: the promises on many programs, and a comparison with buildifier 6.0.0.
//
//   npm run fuzz -- [COUNT] [SEED]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setImmediate } from "node:timers/promises";
import fc from "fast-check";
import { buildifier, outputOf, writeFile } from "../../scripts/reference.js";
import { PACKAGE } from "../support/golden.js";
import { lintablePrograms } from "../support/lintable.js";
import { mutated } from "../support/mutations.js";
import { programs } from "../support/programs.js";
import { assertFixingHolds, commentsOf } from "../support/promises.js";
import { workbench } from "../support/workbench.js";

const [count = 100_000, firstSeed = 1] = process.argv.slice(2).map(Number);
const BATCH = 1000;
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "lucifmt-fuzz-"));
const formatter = workbench({});
const everything = workbench({ checks: "all", files: { "PACKAGE.star": PACKAGE } });
const tally = new Map();

/** Counts an outcome, and keeps the shortest text that had it. */
function note(outcome, text) {
  const { total = 0, shortest = text } = tally.get(outcome) ?? {};
  tally.set(outcome, { total: total + 1, shortest: text.length < shortest.length ? text : shortest });
}

function attempt(text, action) {
  try {
    return action();
  } catch (error) {
    return note(`FAULT: ${String(error.actual?.[0] ?? error.message).slice(0, 70)}`, text);
  }
}

/** What the reference makes of each text after some passes, or undefined where it refuses one. */
function reference(texts, passes) {
  const directory = fs.mkdtempSync(path.join(scratch, "batch-"));
  const run = (...args) => outputOf(buildifier(6), ["-type=default", ...args, "-r", "."], directory);
  texts.forEach((text, index) => writeFile(path.join(directory, `${index}.star`), text));
  for (let pass = 0; pass < passes; pass++) run("-mode=fix");
  const refused = new Set(
    JSON.parse(run("-mode=check", "-format=json")).files.flatMap(({ valid, filename }) =>
      valid ? [] : [parseInt(path.basename(filename))],
    ),
  );
  const results = texts.map((_, index) =>
    refused.has(index) ? undefined : fs.readFileSync(path.join(directory, `${index}.star`), "utf8"),
  );
  fs.rmSync(directory, { recursive: true });
  return results;
}

function verdict(input, ours, theirs, again) {
  if (ours === theirs) return "the same bytes";
  const why =
    theirs === undefined
      ? "the reference refuses it, or its own output"
      : commentsOf(input).some((comment) => !theirs.includes(comment))
        ? "the reference drops a comment"
        : "other bytes";
  return `${why}; it ${again === ours ? "keeps" : again === undefined ? "refuses" : "CHANGES"} our output`;
}

async function main() {
  for (let seed = firstSeed; (seed - firstSeed) * BATCH < count; seed++) {
    const sample = (arbitrary, numRuns) => fc.sample(arbitrary, { seed, numRuns });
    const inputs = sample(programs({ hard: false }), BATCH);
    const outputs = inputs.map(
      (text) => attempt(text, () => assertFixingHolds(formatter, text, false) ?? note("FAULT: refused", text)) ?? "",
    );
    const [theirs, again] = [reference(inputs, 4), reference(outputs, 1)];
    inputs.forEach((input, index) => note(verdict(input, outputs[index], theirs[index], again[index]), input));
    for (const text of sample(programs({ hard: true }), BATCH / 10))
      attempt(text, () => assertFixingHolds(workbench({ sort: ["name"] }), text, false));
    for (const text of sample(mutated(programs({ hard: true })), BATCH / 5))
      attempt(text, () => assertFixingHolds(everything, text, false));
    for (const text of sample(lintablePrograms, BATCH / 20))
      for (const unsafe of [false, true]) attempt(text, () => assertFixingHolds(everything, text, unsafe));
    await setImmediate();
  }
  [...tally].forEach(([outcome, { total, shortest }], index) => {
    writeFile(path.join(scratch, `${index}.star`), shortest);
    console.log(`${String(total).padStart(7)}  ${outcome} (${index}.star)`);
  });
  console.log(`The shortest input of each kind is in ${scratch}.`);
  process.exitCode = [...tally.keys()].some((outcome) => outcome.startsWith("FAULT")) ? 1 : 0;
}

main();
