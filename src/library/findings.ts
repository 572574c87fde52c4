import { headline } from "../report/concise.js";
import { type Finding, publicFinding } from "../report/json.js";
import { PLAIN } from "../report/style.js";
import { detailed } from "../report/text.js";
import type { Detail, FileFinding } from "../run/finding.js";

export const FULL_DETAIL: Detail = { excerpts: true, replacements: true };

/** The source lines of each finding that was handed out. They stay out of the object, so that it is plain data. */
const originals = new WeakMap<Finding, FileFinding>();

export function handOut(path: string, original: FileFinding): Finding {
  const finding = publicFinding(path, original);
  originals.set(finding, original);
  return finding;
}

/** One line: `path:line:column: error category: message`. */
export function findingSummary(finding: Finding): string {
  return headline(finding, PLAIN);
}

/** The summary, then the source lines with the span marked, and whether there is a fix. A copy has no source lines. */
export function findingDetail(finding: Finding): string {
  const { excerpt, diff } = originals.get(finding) ?? {};
  return detailed({ ...finding, excerpt, diff }, PLAIN);
}

/** A text could not be formatted, or a configuration is wrong. */
export class LucifmtError extends Error {
  override readonly name = "LucifmtError";

  constructor(readonly finding: Finding) {
    super(findingSummary(finding));
  }
}
