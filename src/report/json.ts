import { shortPathInCache } from "../files/package-cache.js";
import { shownPath } from "../files/paths.js";
import type { Finding, Point, Range } from "../findings/finding.js";
import type { Position } from "../syntax/text/source.js";
import { jsonLines, safeJson } from "./escape.js";
import { type Format, publicEvaluations } from "./report.js";

interface PublicLocation {
  readonly path: string;
  readonly start: Position;
  /** Exclusive. */
  readonly end: Position;
}

/** A finding, as the `json` format and the library give it. */
export interface PublicFinding extends PublicLocation {
  /** The name of a check, or `formatting`, `syntax`, `config`, `io`, `internal` or `linter`. */
  readonly category: string;
  readonly message: string;
  /** A finding that is not actionable is shown, but never fails a run. */
  readonly actionable: boolean;
  readonly fix?: {
    readonly safe: boolean;
    /** Where several findings share one fix, only the first has its edits. */
    readonly edits: readonly { readonly start: Position; readonly end: Position; readonly text: string }[];
  };
  /** Other places that help to understand it, such as the calls that led to it. */
  readonly related?: readonly (PublicLocation & { readonly message: string })[];
}

/** @param directory What paths are relative to. */
export function publicFinding(finding: Finding, directory: string): PublicFinding {
  const { file, category, message, actionable, fix, related } = finding;
  const edits = (fix?.replacements ?? []).map((each) => ({ ...positionsOf(each), text: each.text }));
  const places = related?.map((each) => ({
    path: shortPathInCache(each.file) ?? shownPath(directory, each.file),
    ...positionsOf(each),
    message: each.message,
  }));
  return {
    path: shownPath(directory, file),
    ...positionsOf(finding),
    category,
    message,
    actionable,
    ...(fix && { fix: { safe: fix.safe, edits } }),
    ...(places?.length && { related: places }),
  };
}

function positionsOf({ start, end }: Range): { start: Position; end: Position } {
  const position = ({ line, column, offset }: Point): Position => ({ line, column, offset });
  return { start: position(start), end: position(end) };
}

export const json: Format = {
  detail: { replacements: true },
  *render({ findings, outcomes, cwd }) {
    yield '{"findings":[';
    yield* jsonLines(findings, (finding) => publicFinding(finding, cwd));
    yield `],"evaluations":${safeJson(publicEvaluations(outcomes, cwd))}}\n`;
  },
};
