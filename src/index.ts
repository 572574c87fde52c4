// The library. Everything here has to keep working in every later release, so add little. docs/library.md describes it.
export { type FormatRule, ruleFor } from "./config/format-rules.js";
export { findingDetail, findingSummary, LucifmtError } from "./library/findings.js";
export { format, type FormatOptions, loadRules } from "./library/format.js";
export { lint, type LintOptions, type LintResult } from "./library/lint.js";
export { diskLoader, type Loader, memoryLoader } from "./library/loaders.js";
export { type ParsedFile, visitFiles } from "./library/visit.js";
export type { PluginCheck, PluginDeclaration } from "./lint/check-interface.js";
export type { PublicFinding as Finding } from "./report/json.js";
export type { Node } from "./syntax/tree.js";
