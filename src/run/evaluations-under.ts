import path from "node:path";
import { Planner } from "../config/planner.js";
import { BUILT_IN } from "../engine/catalogue.js";
import type { Evaluation } from "../engine/evaluation.js";
import { Snapshot, type Surroundings } from "../engine/snapshot.js";
import type { FileSystem } from "../files/file-system.js";
import type { RunOptions } from "./run.js";
import { selectTasks } from "./select-tasks.js";
import { snapshotOptionsOf } from "./snapshot-options.js";

/** The entry scripts that may reach the paths of a run, as some files have them. A path need not exist there. */
export function evaluationsUnder(files: FileSystem, options: RunOptions, surroundings: Surroundings): Evaluation[] {
  const planner = new Planner(files, BUILT_IN, options);
  const paths = options.paths.filter((each) => files.kind(each) !== "missing");
  const { full } = selectTasks({ ...options, paths, since: undefined }, planner, BUILT_IN);
  const snapshot = new Snapshot(files, snapshotOptionsOf(options, full, planner, BUILT_IN), surroundings);
  const directories = new Set(full.map(({ file }) => path.dirname(file)));
  const all = [...directories].flatMap((each) => snapshot.evaluationsAround(each));
  return [...new Map(all.map((each) => [each.entry.file, each])).values()];
}
