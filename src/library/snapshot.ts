import path from "node:path";
import { type Result, Snapshot, type Task } from "../engine/snapshot.js";
import type { Content } from "../files/file-system.js";
import { fileSystemOf, type Loader, LOADER_ROOT, memoryLoader } from "./loaders.js";

/** The files of a loader, with all the detail that a caller may print. */
export function snapshotOf(loader: Loader): Snapshot {
  return new Snapshot(fileSystemOf(loader), {
    withAdvice: true,
    evaluation: { otherPackages: [] },
    detail: { excerpts: true, replacements: true },
  });
}

export function taskFor(name: string, checks: readonly string[], argumentOrder?: readonly string[]): Task {
  return { file: path.join(LOADER_ROOT, name), config: { root: LOADER_ROOT, checks, argumentOrder, globals: [] } };
}

/** Checks or fixes one text that has no files around it. */
export function runOnText(
  mode: "check" | "fix",
  content: Content,
  checks: readonly string[],
  argumentOrder?: readonly string[],
): Result {
  return snapshotOf(memoryLoader({ "text.star": content }))[mode](taskFor("text.star", checks, argumentOrder));
}
