import type { Source } from "../syntax/text/source.js";
import type { Module } from "../syntax/tree.js";
import { FORMATTING, STALE_OUTPUT } from "./categories.js";
import { editsBetween, replacementsOf } from "./edits.js";
import { excerptOf, startOfDiff } from "./excerpt.js";
import {
  compareFindings,
  FILE_START,
  rangeOf,
  spanOf,
  type Edit,
  type Finding,
  type Fix,
  type Replacement,
} from "./finding.js";
import { identifier } from "./identity.js";

/** What a reader needs besides positions and messages. Nothing else is worked out or kept. */
export interface Detail {
  readonly excerpts?: boolean;
  readonly edits?: boolean;
  readonly replacements?: boolean;
  readonly identities?: boolean;
}

/** A text and what was found in it. */
export interface CheckedText {
  /** The text that the findings are about. */
  readonly source: Source;
  /** Undefined if the text does not parse. */
  readonly module: Module | undefined;
  readonly findings: readonly Finding[];
  /** The formatted text, if there is a `formatting` finding. */
  readonly formatted?: string | undefined;
}

/** The findings in order, with the detail that is asked for. */
export function withDetail({ source, module, findings, formatted = "" }: CheckedText, detail: Detail): Finding[] {
  const identify = detail.identities && findings.length > 0 ? identifier(source, module) : undefined;
  const seen = new Set<readonly Edit[]>();
  const replacements = ({ category }: Finding, { edits }: Fix): Replacement[] => {
    if (!detail.replacements || seen.has(edits)) return [];
    seen.add(edits);
    if (category !== FORMATTING) return replacementsOf(source, edits);
    if (source.isPlain) return replacementsOf(source, editsBetween(source, formatted));
    // Line ends and the byte order mark are not part of the text that edits apply to.
    return [{ start: FILE_START, end: rangeOf(source, { start: 0, end: Infinity }).end, text: formatted }];
  };
  return findings.toSorted(compareFindings).map((finding) => {
    const { category, fix } = finding;
    return {
      ...finding,
      fix: fix && { safe: fix.safe, edits: detail.edits ? fix.edits : [], replacements: replacements(finding, fix) },
      excerpt:
        detail.excerpts && category !== FORMATTING && category !== STALE_OUTPUT
          ? excerptOf(source, spanOf(finding))
          : undefined,
      diff: detail.excerpts && category === FORMATTING ? startOfDiff(source, formatted) : finding.diff,
      identity: identify?.(category, finding.call ?? spanOf(finding)),
    };
  });
}
