// The projects of test/lucicfg and the programs of test/starlark, and the findings that are recorded for them.
import fs from "node:fs";
import path from "node:path";
import { findingsOf, reportOf, SCRIPT } from "./evaluation.js";
import { readTopic } from "./golden.js";

const filesIn = (...parts) => {
  const directory = path.join(import.meta.dirname, "..", ...parts);
  return fs.readdirSync(directory).map((name) => path.join(directory, name));
};
export const PROJECT_TOPICS = filesIn("lucicfg", "projects");
export const PROGRAM_TOPICS = filesIn("starlark", "programs");
const [{ given: COMMON }] = readTopic(path.join(import.meta.dirname, "..", "lucicfg", "common.txt")).cases;

/** A case's files, with the parts that it takes from common.txt. */
export function filesOfProject({ options, given }) {
  const shared = (options.with?.split(" ") ?? []).map((file) => [file, COMMON[`file ${file}`]]);
  const own = Object.entries(given).map(([section, text]) => {
    const [, name, isBinary] = /^file (.*?)( in base64)?$/.exec(section);
    if (isBinary) return [name, Buffer.from(text, "base64")];
    return [name, text.replace(/^(<\w+ project>)\n/gm, (_, part) => COMMON[`file ${part}`])];
  });
  return Object.fromEntries([...own, ...shared]);
}

export function findingsOfProject(testCase) {
  return reportOf(filesOfProject(testCase), { checks: testCase.options.checks?.split(",") }).findings;
}

/** The sections that record a project's findings. */
export function sectionsOf(findings) {
  const line = ({ place, category, actionable, message }) =>
    `${place} ${category}${actionable ? "" : "?"}: ${message}\n`;
  return findings.length > 0 ? { findings: findings.map(line).join("") } : {};
}

export const RECORDED = /^# finds line .*\n/gm;

/** The lines that record a program's findings, as lucifmt gives them now. */
export function findingsOfProgram(program) {
  const line = ({ start, category, message }) => `# finds line ${start.line - 1} ${category}: ${message}\n`;
  return findingsOf({ "main.star": SCRIPT + program.replace(RECORDED, "") })
    .map(line)
    .join("");
}
