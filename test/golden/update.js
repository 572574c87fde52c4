import { actualSections, readTopic, topicFiles, writeTopic } from "../support/golden.js";

for (const { file } of topicFiles()) {
  const { header, cases } = readTopic(file);
  writeTopic(file, { header, cases: cases.map((each) => ({ ...each, expected: actualSections(each) })) });
}
