import path from "node:path";
import { BUILT_IN } from "../engine/catalogue.js";
import { Engine, type Result, type Task } from "../engine/engine.js";
import type { Content } from "../files/file-system.js";
import { fileSystemOf, type Loader, LOADER_ROOT, memoryLoader } from "./loaders.js";

/** The engine as the library uses it: on the files of a loader, and with all the detail that a caller may print. */
export function engineOn(loader: Loader): Engine {
  return new Engine(BUILT_IN, fileSystemOf(loader), {
    withAdvice: true,
    evaluation: { otherPackages: [] },
    detail: { excerpts: true, replacements: true },
  });
}

export function taskFor(name: string, checks: readonly string[], argumentOrder?: readonly string[]): Task {
  return { file: path.join(LOADER_ROOT, name), config: { root: LOADER_ROOT, checks, argumentOrder, globals: [] } };
}

/** Runs the engine on one text that has no files around it. */
export function runOnText(
  mode: "check" | "fix",
  content: Content,
  checks: readonly string[],
  argumentOrder?: readonly string[],
): Result {
  return engineOn(memoryLoader({ "text.star": content })).run(mode, taskFor("text.star", checks, argumentOrder));
}
