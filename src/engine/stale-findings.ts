import path from "node:path";
import { count } from "../base/wording.js";
import { relativePath } from "../files/paths.js";
import { INCOMPLETE, STALE_OUTPUT } from "../findings/categories.js";
import { wholeFileFinding, type Finding } from "../findings/finding.js";
import { gapAt, isWhole, type Outcome } from "../findings/outcome.js";
import { activeCheck, type CheckSet } from "../lint/check-list.js";
import { gapUnder } from "../lint/merge.js";

const FIRST_FILES = 3;

/**
 * What `stale-output` has to say of one entry script: that files are stale, and that some were not compared.
 * @param directory From which the script is named in a command.
 */
export function staleFindings(outcome: Outcome, checks: CheckSet, directory = path.dirname(outcome.file)): Finding[] {
  const { file, freshness } = outcome;
  const check = activeCheck(checks, STALE_OUTPUT);
  if (!check || !freshness || (freshness.isUngenerated && !check.actionable)) return [];
  const { stale, preview, whyUnknown } = freshness;
  const findings: Finding[] = [];
  // As advice, it adds nothing to what is already said of a run that is not whole.
  if (whyUnknown !== undefined && (check.actionable || (isWhole(outcome) && activeCheck(checks, INCOMPLETE))))
    findings.push(gapUnder(checks, gapAt(file, `The generated files were not all compared. ${whyUnknown}`)));
  if (stale.length === 0) return findings;
  const first = stale.slice(0, FIRST_FILES).map((each) => `${relativePath(path.dirname(file), each.file)} ${each.how}`);
  const more = stale.length > FIRST_FILES ? `, and ${stale.length - FIRST_FILES} more` : "";
  const canWrite = whyUnknown === undefined && isWhole(outcome);
  const command = `${canWrite ? "lucifmt" : "lucicfg"} generate ${relativePath(directory, file)}`;
  const message = `${count(stale.length, "generated file")} ${stale.length === 1 ? "is" : "are"} stale: ${first.join(", ")}${more}. Run \`${command}\`.`;
  const fix = check.actionable && canWrite ? { safe: true, edits: [] } : undefined;
  return [
    ...findings,
    { ...wholeFileFinding(file, STALE_OUTPUT, message, check.actionable), isEvaluated: true, fix, diff: preview },
  ];
}
