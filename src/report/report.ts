import { count } from "../base/wording.js";
import { shownPath } from "../files/paths.js";
import type { Detail } from "../findings/detail.js";
import type { Finding, Fix } from "../findings/finding.js";
import { isWhole, type Outcome } from "../findings/outcome.js";
import type { Catalogue } from "../lint/check-list.js";
import type { Style } from "./style.js";

export interface Report {
  readonly findings: readonly Finding[];
  readonly outcomes: readonly Outcome[];
  readonly catalogue: Catalogue;
  readonly cwd: string;
  /** The root of the repository that holds the working directory, or else that directory. */
  readonly repository: string;
  /** Whether a file belongs to that repository, and not to another one in or beside it. */
  readonly isInRepository: (file: string) => boolean;
  /** Whether a file can be part of a change under review: git tracks it, and with `--since` lists it as changed. */
  readonly isInChange: (file: string) => boolean;
  readonly rootOf: (file: string) => string;
  readonly style: Style;
}

export interface Format {
  readonly detail: Detail;
  /** The output in pieces, so that no string has to hold all of a large report. */
  readonly render: (report: Report) => Iterable<string>;
}

/** The order in which to keep findings where a reader takes only so many. */
export function errorsFirst(findings: readonly Finding[]): Finding[] {
  return findings.toSorted((a, b) => Number(b.actionable) - Number(a.actionable));
}

export function fixTitle(category: string, { safe }: Fix): string {
  return `Fix ${category}${safe ? "" : " (could change behaviour)"}`;
}

export function fixFlags({ safe }: Pick<Fix, "safe">): string {
  return safe ? "--fix" : "--fix --unsafe-fixes";
}

/** A sentence that names the entry scripts that were not evaluated whole, if there are any. */
export function incompleteScripts(outcomes: readonly Outcome[], directory: string): string | undefined {
  const names = outcomes
    .filter((outcome) => !isWhole(outcome))
    .map(({ file, builders, ending }) => {
      const note = ending === "skipped" ? "skipped" : `${count(builders, "builder")} seen`;
      return `${shownPath(directory, file)} (${note})`;
    });
  return names.length > 0 ? `Not evaluated whole, so mistakes may be missed: ${names.join(", ")}.` : undefined;
}

/** As JSON and SARIF give them. */
export function publicEvaluations(outcomes: readonly Outcome[], directory: string): object[] {
  return outcomes.map((outcome) => ({
    path: shownPath(directory, outcome.file),
    complete: isWhole(outcome),
    builders: outcome.builders,
  }));
}
