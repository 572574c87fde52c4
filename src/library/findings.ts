import type { Finding } from "../findings/finding.js";
import { headline } from "../report/concise.js";
import { type PublicFinding, publicFinding } from "../report/json.js";
import { PLAIN } from "../report/style.js";
import { detailed } from "../report/text.js";
import { LOADER_ROOT } from "./loaders.js";

/** The source lines of each finding that was handed out. They stay out of the object, so that it is plain data. */
const originals = new WeakMap<PublicFinding, Finding>();

/** The public form of a finding, under the path by which the caller knows its file. */
export function handOut(path: string, original: Finding): PublicFinding {
  const finding = { ...publicFinding(original, LOADER_ROOT), path };
  originals.set(finding, original);
  return finding;
}

/** One line: `path:line:column: error category: message`. */
export function findingSummary(finding: PublicFinding): string {
  return headline(finding, PLAIN);
}

/** The summary, then the source lines with the span marked, and whether there is a fix. A copy has no source lines. */
export function findingDetail(finding: PublicFinding): string {
  return detailed(finding, originals.get(finding) ?? {}, PLAIN);
}

/** A text could not be formatted, or a configuration is wrong. */
export class LucifmtError extends Error {
  override readonly name = "LucifmtError";

  constructor(readonly finding: PublicFinding) {
    super(findingSummary(finding));
  }
}
