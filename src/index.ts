// The library. Everything here has to keep working in every later release, so add little. docs/library.md describes it.
export { ruleFor, type FormatRule } from "./config/format-rules.js";
export { LucifmtError, findingDetail, findingSummary } from "./library/findings.js";
export { format, loadRules, type FormatOptions } from "./library/format.js";
export { lint, type LintOptions, type LintResult } from "./library/lint.js";
export { diskLoader, memoryLoader, type Loader } from "./library/loaders.js";
export { visitFiles, type ParsedFile } from "./library/visit.js";
export type { PluginCheck, PluginDeclaration, PluginProject } from "./lint/check-interface.js";
export type { PublicFinding as Finding } from "./report/json.js";
export type { Node } from "./syntax/tree.js";
