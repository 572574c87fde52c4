// The projects under generated/ have the form of the golden cases. Each section `generates PATH` is what lucicfg 1.46.6
// wrote for a model-written input, so `npm run golden` leaves these alone. With `unknown:`, lucifmt must write nothing.
import fs from "node:fs";
import path from "node:path";
import { expect, it } from "vitest";
import { keptOutputsOf } from "../../src/engine/freshness.js";
import { destinationOfRun } from "../../src/engine/script-outputs.js";
import { relativePath } from "../../src/files/paths.js";
import { LOADER_ROOT } from "../../src/library/loaders.js";
import { snapshotOf } from "../support/evaluation.js";
import { readTopic } from "../support/golden.js";
import { filesOfProject } from "../support/recorded.js";

const directory = path.join(import.meta.dirname, "generated");
const cases = fs
  .readdirSync(directory)
  .flatMap((topic) => readTopic(path.join(directory, topic)).cases.map((each) => [topic, each.name, each]));

it.each(cases)("%s: %s", (_topic, _name, testCase) => {
  const files = filesOfProject(testCase);
  const file = path.join(LOADER_ROOT, testCase.options.script ?? "main.star");
  const snapshot = snapshotOf(files);
  const root = snapshot.graph.ancestry.holding("PACKAGE.star", path.dirname(file)) ?? path.dirname(file);
  const destination = destinationOfRun(snapshot.run({ file, root }, { variables: new Map() }));
  const whyUnknown = typeof destination === "string" ? destination : destination.whyUnknown;
  if (testCase.options.unknown) return expect(whyUnknown).toContain(testCase.options.unknown);
  expect(whyUnknown).toBeUndefined();
  const sections = destination.files.map(([output, { bytes }]) => [
    `generates ${relativePath(LOADER_ROOT, output)}`,
    Buffer.from(bytes, "latin1").toString(),
  ]);
  expect(Object.fromEntries(sections)).toEqual(testCase.expected);
});

it("reads each generated file once, so that what is cached is of one content", () => {
  const reads = [];
  const disk = { kind: () => "file", list: () => new Map(), read: (file) => (reads.push(file), "old\n") };
  const destination = { directory: "/g", tracked: [], spared: [], files: [["/g/a.txt", { bytes: "new\n" }]] };
  expect(keptOutputsOf(destination, "/", disk).compared.freshness.stale).toEqual([
    { file: "/g/a.txt", how: "differs" },
  ]);
  expect(reads).toEqual(["/g/a.txt"]);
});
