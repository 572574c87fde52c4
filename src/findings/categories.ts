import type { Finding } from "./finding.js";

export const FORMATTING = "formatting";
export const STALE_OUTPUT = "stale-output";
export const INCOMPLETE = "incomplete-evaluation";

/** The categories that are no check, and that no check list turns off. */
export const FIXED_CATEGORIES: readonly string[] = [
  "syntax",
  "config",
  "io",
  "internal",
  "linter",
] satisfies Category[];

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
  "argument-order",
  "call-signature",
  "conflicting-arguments",
  "cyclic-load",
  "duplicate-declaration",
  "duplicate-dict-key",
  "duplicate-keyword",
  "duplicate-parameter",
  "evaluation-error",
  "format-mismatch",
  "global-reassignment",
  "incomplete-arguments",
  "incomplete-evaluation",
  "inconsistent-declarations",
  "invalid-escape",
  "invalid-module-path",
  "invalid-name",
  "invalid-ref-pattern",
  "invalid-regexp",
  "invalid-schedule",
  "invalid-url",
  "invalid-value",
  "misplaced-role",
  "misplaced-statement",
  "missing-export",
  "missing-module",
  "out-of-range",
  "private-symbol",
  "repeated-entry",
  "reserved-word",
  "undeclared-dependency",
  "undefined-name",
  "unknown-reference",
  "wrong-literal-type",
] as const;

export type EvaluatedCheck = (typeof EVALUATED_CHECKS)[number];

/** The checks that judge a run which lucicfg accepts. */
type JudgingCheck =
  | "stale-output"
  | "rejected-by-service"
  | "wrong-principal"
  | "misspelt-name"
  | "unmatchable-pattern"
  | "impossible-dimensions"
  | "console-mismatch"
  | "unknown-template-field"
  | "untriggered-builder";

/** The checks that look only at the text. */
type TextCheck =
  | "api-deprecated"
  | "confusing-name"
  | "deprecated-function"
  | "depset-items"
  | "depset-iteration"
  | "depset-union"
  | "dict-concatenation"
  | "function-docstring"
  | "function-docstring-args"
  | "function-docstring-header"
  | "function-docstring-return"
  | "integer-division"
  | "keyword-positional-params"
  | "list-append"
  | "load"
  | "load-on-top"
  | "module-docstring"
  | "name-conventions"
  | "no-effect"
  | "out-of-order-load"
  | "overly-nested-depset"
  | "package-on-top"
  | "recursive-call"
  | "redefined-variable"
  | "return-value"
  | "same-origin-load"
  | "skylark-comment"
  | "skylark-docstring"
  | "string-iteration"
  | "uninitialized"
  | "unknown-suppression"
  | "unreachable"
  | "unsorted-dict-items"
  | "unused-export"
  | "unused-module"
  | "unused-suppression"
  | "unused-variable";

/** The name of a plugin's check. Only `isPluginName` makes one, so a misspelt category is a type error. */
type PluginName = string & { readonly ofPlugin: true };

export function isPluginName(name: string): name is PluginName {
  return /^[a-z][a-z0-9-]*$/.test(name);
}

/** What a finding is about: a check, or something that kept a file from being checked. */
export type Category =
  | EvaluatedCheck
  | TextCheck
  | PluginName
  | JudgingCheck
  | "formatting"
  | "syntax"
  | "config"
  | "io"
  | "internal"
  | "linter"
  | "visitor";
