import path from "node:path";
import type { KeptFiles } from "../analysis/modules/source-file.js";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import type { Evaluation } from "../engine/evaluation.js";
import { Snapshot, type Observer } from "../engine/snapshot.js";
import type { FileSystem } from "../files/file-system.js";
import { isFailure } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import type { ScriptRun } from "../lucicfg/run-script.js";
import type { RunOptions } from "./run.js";
import { selectTasks } from "./select-tasks.js";
import { snapshotOptionsOf } from "./snapshot-options.js";
import { tuneV8 } from "./tuning.js";

/**
 * Runs the entry scripts that may reach the paths of a run, as some files have them. A path need not exist there.
 * `runs` lacks the scripts that are skipped, and `failures` says why some files were not looked at.
 */
export function evaluationsUnder(
  files: FileSystem,
  options: RunOptions,
  kept?: KeptFiles,
): { evaluations: Evaluation[]; runs: ScriptRun[]; failures: Finding[] } {
  const byScript = new Map<string, ScriptRun>();
  const observer: Observer = () => ({ onEnd: (run, { entry }) => byScript.set(entry.file, run) });
  const planner = new Planner(files, BUILT_IN, options);
  const paths = options.paths.filter((each) => files.kind(each) !== "missing");
  const { full, findings } = selectTasks({ ...options, paths, since: undefined }, planner, BUILT_IN);
  const snapshot = new Snapshot(files, snapshotOptionsOf(options, full, planner, []), {
    observer,
    interrupt: tuneV8,
    kept,
    catalogue: [],
  });
  const directories = new Set(full.map(({ file }) => path.dirname(file)));
  const all = [...directories].flatMap((each) => snapshot.evaluationsAround(each));
  const evaluations = [...new Map(all.map((each) => [each.entry.file, each])).values()];
  const runs = evaluations.flatMap(({ entry, outcome }) =>
    outcome.ending === "skipped" ? [] : (byScript.get(entry.file) ?? []),
  );
  return { evaluations, runs, failures: findings.filter(isFailure) };
}
