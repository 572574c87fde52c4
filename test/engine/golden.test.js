import { describe, expect, it } from "vitest";
import { readTopic, topicFiles } from "../support/golden.js";
import { assertFixingHolds } from "../support/promises.js";
import { actualSections, workbenchFor } from "../support/workbench.js";

describe.each(topicFiles())("$name", ({ file }) => {
  it.each(readTopic(file).cases)("$name", (testCase) => {
    expect(actualSections(testCase)).toEqual(testCase.expected);
    for (const unsafe of [false, true]) assertFixingHolds(workbenchFor(testCase), testCase.given.input, unsafe);
  });
});
