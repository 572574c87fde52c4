import type { Finding } from "./finding.js";

export const FORMATTING = "formatting";

/** The categories that are no check, and that no check list turns off. */
export const FIXED_CATEGORIES: readonly string[] = ["syntax", "config", "io", "internal", "linter"];

/** Whether the finding means that lucifmt could not do its job, as opposed to a fault in the code it checked. */
export function isFailure({ category, actionable }: Finding): boolean {
  return actionable && (category === "config" || category === "io" || category === "internal");
}

/** Whether the finding means that its file was not checked. */
export function preventsChecking(finding: Finding): boolean {
  return isFailure(finding) || finding.category === "syntax";
}

/** The checks whose findings can come from running a project. */
export const EVALUATED_CHECKS = [
  "api-missing-argument",
  "api-unknown-argument",
  "api-unknown-member",
  "call-signature",
  "conflicting-arguments",
  "duplicate-declaration",
  "duplicate-dict-key",
  "evaluation-error",
  "format-mismatch",
  "incomplete-arguments",
  "incomplete-evaluation",
  "inconsistent-declarations",
  "invalid-module-path",
  "invalid-name",
  "invalid-ref-pattern",
  "invalid-regexp",
  "invalid-schedule",
  "invalid-url",
  "invalid-value",
  "misplaced-role",
  "missing-export",
  "missing-module",
  "out-of-range",
  "repeated-entry",
  "undeclared-dependency",
  "undefined-name",
  "unknown-reference",
  "wrong-literal-type",
] as const;

export type EvaluatedCheck = (typeof EVALUATED_CHECKS)[number];
