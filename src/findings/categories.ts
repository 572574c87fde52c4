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
