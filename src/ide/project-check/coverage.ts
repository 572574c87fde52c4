import path from "node:path";
import type { Evaluation } from "../../engine/evaluation.js";
import type { Snapshot } from "../../engine/snapshot.js";
import { isWithin } from "../../files/paths.js";
import { activeCheck } from "../../lint/check-list.js";
import type { Selection } from "../../run/select-tasks.js";

// Which parts of a workspace were not checked by evaluation, although no run says so.

export interface Unchecked {
  /** A file or a directory. */
  readonly file: string;
  readonly cause: string;
}

export function uncheckedIn(
  snapshot: Snapshot,
  { full, skipped, findings }: Selection,
  evaluations: readonly Evaluation[],
): Unchecked[] {
  const { graph } = snapshot;
  const broken =
    skipped.length > 0 ? findings.filter(({ category, actionable }) => category === "config" && actionable) : [];
  const reached = new Set(evaluations.flatMap(({ entry, reached: files }) => [entry.file, ...files]));
  const switchedOff = full.filter(
    ({ file, config }) => reached.has(file) && !activeCheck(snapshot.checkSet(config.checks), "evaluation-error"),
  );
  const roots = new Set(full.flatMap(({ file }) => graph.environment(path.dirname(file)).packageRoot ?? []));
  const idle = [...roots].filter((root) => ![...reached].some((file) => isWithin(root, file)));
  return [
    ...broken.map(({ file = "", message }) => ({
      file,
      cause: `The files under this configuration are not checked. ${message}`,
    })),
    ...[...new Set(switchedOff.map(({ config }) => config.root))].map((file) => ({
      file,
      cause: "The check list turns `semantic` off, so mistakes are not reported.",
    })),
    ...idle.map((file) => ({ file, cause: "No entry script runs the files of this package." })),
  ];
}
