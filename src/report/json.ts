import type { FileFinding, Point } from "../run/finding.js";
import type { Position } from "../syntax/source.js";
import { jsonLines } from "./escape.js";
import type { Format } from "./report.js";

/** A finding, as the `json` format and the library give it. */
export interface Finding {
  readonly path: string;
  readonly start: Position;
  /** Exclusive. */
  readonly end: Position;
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
}

export function publicFinding(path: string, { start, end, category, message, actionable, fix }: FileFinding): Finding {
  const finding = { path, start: positionOf(start), end: positionOf(end), category, message, actionable };
  if (!fix) return finding;
  const edits = fix.replacements.map((each) => ({
    start: positionOf(each.start),
    end: positionOf(each.end),
    text: each.text,
  }));
  return { ...finding, fix: { safe: fix.safe, edits } };
}

export function positionOf({ line, column, offset }: Point): Position {
  return { line, column, offset };
}

export const json: Format = {
  detail: { replacements: true },
  *render({ findings }) {
    yield '{"findings":[';
    yield* jsonLines(findings, (finding) => publicFinding(finding.path, finding));
    yield "]}\n";
  },
};
