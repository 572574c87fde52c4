import type { Catalogue } from "../lint/check-list.js";
import type { Detail, RunFinding } from "../run/finding.js";
import type { Style } from "./style.js";

export interface Report {
  readonly findings: readonly RunFinding[];
  readonly cwd: string;
  readonly catalogue: Catalogue;
  /** The root of the repository that holds a file. */
  readonly repositoryOf: (file: string) => string;
  readonly style: Style;
}

export interface Format {
  readonly detail: Detail;
  /** The output in pieces, so that no string has to hold all of a large report. */
  readonly render: (report: Report) => Iterable<string>;
}
