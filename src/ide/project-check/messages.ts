import type { Question } from "./answers.js";
import type { RenameTrial, Verdict } from "./compare-runs.js";
import type { Errand, ErrandResult } from "./errands.js";
import type { CheckRequest, CheckResult, FindingsByFile } from "./project-check.js";

// What the server and its thread say to each other. The thread has one job at a time, and answers questions meanwhile.

export type Job =
  | { readonly kind: "check"; readonly request: CheckRequest }
  | { readonly kind: "trial"; readonly request: CheckRequest; readonly trial: RenameTrial }
  | { readonly kind: "errand"; readonly errand: Errand };

export type ToThread =
  /** `isCancelled` is shared with the thread, which gives up when it becomes 1. */
  | (Job & { readonly isCancelled: Int32Array })
  | { readonly kind: "question"; readonly id: number; readonly question: Question };

/** It is empty if the job was cancelled. */
export interface JobResult {
  readonly check?: CheckResult;
  readonly verdict?: Verdict;
  readonly errand?: ErrandResult;
}

export type FromThread =
  | { readonly kind: "done"; readonly result: JobResult }
  | { readonly kind: "early"; readonly findings: FindingsByFile }
  | { readonly kind: "answer"; readonly id: number; readonly text: string };
