import { describe, expect, it } from "vitest";
import { readTopic, topicFiles } from "../support/golden.js";
import { assertFixingHolds } from "../support/promises.js";
import { actualSections, workbenchFor } from "../support/workbench.js";

describe.each(topicFiles())("$name", ({ file }) => {
  it.each(readTopic(file).cases)("$name", (testCase) => {
    const bench = workbenchFor(testCase);
    expect(actualSections(testCase, bench)).toEqual(testCase.expected);
    for (const unsafe of [false, true]) assertFixingHolds(bench, testCase.given.input, unsafe);
  });
});
