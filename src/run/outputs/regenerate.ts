import { catching } from "../../base/catching.js";
import { hunksOf, splitLines, type Hunk } from "../../base/line-diff.js";
import { type Evaluation } from "../../engine/evaluation.js";
import { storedAt } from "../../engine/freshness.js";
import { reportedFindings } from "../../engine/report-findings.js";
import type { Snapshot } from "../../engine/snapshot.js";
import { type FileSystem } from "../../files/file-system.js";
import { relativePath } from "../../files/paths.js";
import { STALE_OUTPUT } from "../../findings/categories.js";
import { wholeFileFinding, type Finding } from "../../findings/finding.js";
import { activeCheck } from "../../lint/check-list.js";
import { type EntryPoint } from "../../lucicfg/script.js";
import { byteLines } from "../process-file.js";
import type { RunOptions } from "../run.js";
import { type PlannedTask } from "../select-tasks.js";
import { boundaryOf, planWrites, WriteRefusal, type WritePlan } from "./plan.js";
import { carryOut } from "./write.js";

// The fix of `stale-output`, for `--fix` and `--diff`.

/** A generated file that was changed, or under `--diff` would be. */
export interface Regenerated {
  /** Absolute. */
  readonly file: string;
  readonly change: "added" | "changed" | "deleted";
  /** Undefined if it is deleted. */
  readonly content: Buffer | undefined;
  readonly hunks?: readonly Hunk[] | undefined;
}

export interface Regeneration {
  readonly files: readonly Regenerated[];
  /** Why some scripts' files were left as they are. */
  readonly findings: readonly Finding[];
}

/** The entry scripts for which `stale-output` has a finding with a fix. */
function scriptsToRegenerate(snapshot: Snapshot, tasks: readonly PlannedTask[]): Evaluation[] {
  const asking = tasks.filter(({ config }) => activeCheck(snapshot.checkSet(config.checks), STALE_OUTPUT)?.actionable);
  const files = asking.map((task) => ({ task, findings: [], outcomes: snapshot.outcomesFor(task) }));
  const stale = reportedFindings(snapshot, files).filter(
    ({ category, fix, actionable }) => category === STALE_OUTPUT && fix && actionable,
  );
  const evaluations = new Set(asking.flatMap((task) => snapshot.evaluationsFor(task) ?? []));
  return [...evaluations].filter(({ entry }) => stale.some(({ file }) => file === entry.file));
}

/** @param snapshot With the other fixes applied. */
export async function regenerate(
  snapshot: Snapshot,
  tasks: readonly PlannedTask[],
  { mode, cwd }: Pick<RunOptions, "mode" | "cwd">,
): Promise<Regeneration> {
  const { ancestry } = snapshot.graph;
  const files: Regenerated[] = [];
  const findings: Finding[] = [];
  const planned: [EntryPoint, WritePlan][] = [];
  const fail = ({ file }: EntryPoint, message: string): void =>
    void findings.push(wholeFileFinding(file, "io", message));
  for (const { entry, reached, read } of scriptsToRegenerate(snapshot, tasks)) {
    const destination = snapshot.outputs.destinationOf(entry);
    const bounds = { entry, sources: [...reached, ...read], boundary: boundaryOf(entry, ancestry, cwd) };
    const plan =
      typeof destination === "string"
        ? new WriteRefusal(destination)
        : catching(WriteRefusal, () => planWrites(destination, ancestry.files, bounds));
    if (plan instanceof WriteRefusal) fail(entry, `Nothing is regenerated. ${plan.message}`);
    else planned.push([entry, plan]);
  }
  for (const [entry, plan] of planned) {
    const rival = rivalOf(plan, planned);
    const changes = changesOf(plan, ancestry.files, mode === "diff");
    if (rival)
      fail(
        entry,
        `Nothing is regenerated. ${relativePath(entry.root, rival)} is also changed by another entry script, in another way. Give each its own \`tracked_files\` or \`config_dir\`.`,
      );
    else if (mode === "diff") files.push(...changes);
    else {
      const { written, deleted, failure } = await carryOut(plan, entry.root);
      const done = new Set([...written, ...deleted]);
      files.push(...changes.filter(({ file }) => done.has(file)));
      if (failure) fail(entry, failure);
    }
  }
  // The entry scripts of one package share its lock.
  return { files: [...new Map(files.map((each) => [each.file, each])).values()], findings };
}

/** A file on which two entry scripts disagree. Then neither could ever be fresh. */
function rivalOf(plan: WritePlan, planned: readonly [EntryPoint, WritePlan][]): string | undefined {
  const others = planned.map(([, each]) => each).filter((each) => each !== plan);
  const theirs = new Map(others.flatMap(({ writes }) => writes.map(({ file, content }) => [file, content] as const)));
  const kept = new Set(others.flatMap(({ unchanged }) => unchanged));
  return (
    plan.deletions.find((file) => theirs.has(file) || kept.has(file)) ??
    plan.writes.find(({ file, content }) => theirs.get(file)?.equals(content) === false)?.file
  );
}

function changesOf({ writes, deletions }: WritePlan, disk: FileSystem, withHunks: boolean): Regenerated[] {
  return [...writes, ...deletions.map((file) => ({ file, content: undefined }))].map(({ file, content }) => {
    const before = disk.kind(file) === "missing" ? "added" : "changed";
    const old = withHunks ? storedAt(file, disk) : undefined;
    const hunks = withHunks
      ? hunksOf(splitLines(typeof old === "string" ? old : ""), byteLines(content ?? ""), 3)
      : undefined;
    return { file, change: content ? before : "deleted", content, hunks };
  });
}
