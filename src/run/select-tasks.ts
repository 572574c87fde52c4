import { catching } from "../base/catching.js";
import { ConfigError } from "../config/config-file.js";
import type { Overrides, Plan, Planner } from "../config/planner.js";
import type { Task } from "../engine/snapshot.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { type Catalogue, unknownCheck } from "../lint/check-list.js";
import { findFiles } from "./find-files.js";
import type { RunOptions } from "./run.js";
import { Since } from "./since/since.js";

export type SearchOptions = Overrides & Pick<RunOptions, "paths" | "since" | "plugins">;
export type PlannedTask = Task & Plan;

export interface Selection {
  readonly full: readonly PlannedTask[];
  /** With `--since`: unchanged files, with only the checks that look at other files. */
  readonly partial: readonly PlannedTask[];
  /** Files under a broken configuration. */
  readonly skipped: readonly string[];
  /** About the search, the configuration and the command line. */
  readonly findings: readonly Finding[];
  readonly since: Since | undefined;
  /** How many files the search found, changed or not. */
  readonly found: number;
}

/** Finds the files of a run, and the configuration of each. @throws UsageError */
export function selectTasks(options: SearchOptions, planner: Planner, catalogue: Catalogue): Selection {
  const found = findFiles(options.paths, planner, !!options.asLucicfg);
  const since =
    options.since === undefined ? undefined : new Since(options.since, options, found.files, planner, catalogue);
  const isWanted = (file: string): boolean => since?.needsFullCheck(file) ?? true;
  const [full, partial, skipped] = [new Array<PlannedTask>(), new Array<PlannedTask>(), new Array<string>()];
  const findings = new Set(found.findings.filter(({ file = "", actionable }) => actionable || isWanted(file)));
  for (const file of found.files) {
    const plan = catching(ConfigError, () => planner.of(file));
    if (!isWanted(file)) {
      const config = plan instanceof ConfigError ? undefined : since?.narrowed(plan.config);
      if (config && !(plan instanceof ConfigError)) partial.push({ ...plan, file, config });
    } else if (plan instanceof ConfigError) {
      skipped.push(file);
      findings.add(plan.finding);
    } else {
      full.push({ ...plan, file });
      for (const warning of plan.warnings) findings.add(warning);
    }
  }
  for (const item of new Set(options.checks)) {
    const message = unknownCheck(item, catalogue);
    if (message !== undefined) findings.add(wholeFileFinding(undefined, "linter", message, false));
  }
  return { full, partial, skipped, findings: [...findings], since, found: found.files.length };
}
