// What a run has to say about what it could not check, beyond the findings of its files.

import { memoize } from "../base/memo.js";
import type { FileConfig } from "../config/planner.js";
import { Engine } from "../engine/engine.js";
import type { FileSystem } from "../files/file-system.js";
import { type Finding, wholeFileFinding } from "../findings/finding.js";
import { type Catalogue, selectChecks } from "../lint/check-list.js";
import { gapUnder } from "../lint/gaps.js";
import type { TaskResult } from "./batch.js";
import type { RunOptions } from "./run.js";

/** The gaps that must fail the run although their own file is not checked, or under `--since` is unchanged. */
export function gapsElsewhere(
  results: readonly TaskResult[],
  reported: readonly Finding[],
  catalogue: Catalogue,
): Finding[] {
  const checksOf = memoize(({ checks }: FileConfig) => selectChecks(catalogue, checks));
  const keyOf = ({ file, start, message }: Finding): string => [file, start.index, message].join("\0");
  const seen = new Set(reported.filter(({ isGap }) => isGap).map(keyOf));
  const failing: Finding[] = [];
  for (const { task, evaluations = [] } of results) {
    for (const gap of evaluations.flatMap(({ gaps }) => gaps).map((each) => gapUnder(checksOf(task.config), each))) {
      if (!gap.actionable || seen.has(keyOf(gap))) continue;
      seen.add(keyOf(gap));
      failing.push(...(task.baseline?.apply(gap.file ?? task.file, [gap]) ?? [gap]));
    }
  }
  return failing;
}

/** A warning for each `--package` whose name is not the one that its directory declares. */
export function misnamedPackages({ packages = {} }: Pick<RunOptions, "packages">, files: FileSystem): Finding[] {
  return Object.entries(packages).flatMap(([name, root]) => {
    const declared = new Engine([], files, { withAdvice: false, detail: {} }).graph.manifest(root)?.name ?? name;
    const message = `\`--package ${name}\` names a package that calls itself \`${declared}\`. Write \`--package ${declared}=DIR\`.`;
    return declared === name ? [] : [wholeFileFinding(undefined, "config", message, false)];
  });
}
