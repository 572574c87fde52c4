import fs from "node:fs";
import { readTopic, topicFiles, writeTopic } from "../support/golden.js";
import { findingsOfProgram, findingsOfProject, PROGRAM_TOPICS, PROJECT_TOPICS, RECORDED, sectionsOf } from "../support/recorded.js";
import { actualSections } from "../support/workbench.js";

function update(file, expectedOf) {
  const { header, cases } = readTopic(file);
  writeTopic(file, { header, cases: cases.map((each) => ({ ...each, expected: expectedOf(each) })) });
}

for (const { file } of topicFiles()) update(file, actualSections);
for (const file of PROJECT_TOPICS) update(file, (testCase) => sectionsOf(findingsOfProject(testCase)));
for (const file of PROGRAM_TOPICS) {
  const record = (_, head, written) => {
    const program = `${written.replace(RECORDED, "").trimEnd()}\n`;
    return head + program + findingsOfProgram(program);
  };
  const text = fs.readFileSync(file, "utf8");
  fs.writeFileSync(file, text.replace(/^(# === fails:.*\n)([^]*?)(?=\n# === |$(?![^]))/gm, record));
}
