import { describe, expect, it } from "vitest";
import { actualSections, readTopic, topicFiles, workbenchFor } from "../support/golden.js";
import { assertFixingHolds } from "../support/promises.js";

describe.each(topicFiles())("$name", ({ file }) => {
  it.each(readTopic(file).cases)("$name", (testCase) => {
    expect(actualSections(testCase)).toEqual(testCase.expected);
    for (const unsafe of [false, true]) assertFixingHolds(workbenchFor(testCase), testCase.given.input, unsafe);
  });
});
