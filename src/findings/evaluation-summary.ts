import type { Finding } from "./finding.js";

/** How much of an entry script evaluation has seen. It is plain data. */
export interface EvaluationSummary {
  /** Absolute. */
  readonly file: string;
  readonly isComplete: boolean;
  readonly builders: number;
  /** Why it is not complete. Gaps that a comment silences are left out. */
  readonly gaps: readonly Finding[];
}
