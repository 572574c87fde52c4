import { digest } from "../base/digest.js";
import { type Hunk, hunksOf, splitLines } from "../base/line-diff.js";
import type { Snapshot, Task } from "../engine/snapshot.js";
import type { Content } from "../files/file-system.js";
import type { Finding } from "../findings/finding.js";
import type { Outcome } from "../findings/outcome.js";
import type { UnsafeFixes } from "../lint/compatible-fixes.js";

/** What is to be done with every file of a run. It is plain data. */
export interface Job {
  readonly mode: "check" | "fix" | "diff";
  readonly unsafeFixes?: UnsafeFixes | undefined;
}

/** What a thread hands back for a file. It is plain data, and holds no tree. */
export interface Processed {
  readonly findings: readonly Finding[];
  /** Of the entry scripts that may reach the file. */
  readonly outcomes?: readonly Outcome[] | undefined;
  /** If fixing changes the file: the new text, and the digest of the old content. */
  readonly rewrite?: { readonly text: string; readonly replaces: string };
  /** In mode `diff`, if the file would change. The lines hold one byte in each character. */
  readonly hunks?: readonly Hunk[] | undefined;
}

export function processFile(snapshot: Snapshot, task: Task, { mode, unsafeFixes }: Job): Processed {
  if (mode === "check") return checked(snapshot, task, snapshot.check(task).findings);
  const { findings, content = "", source, isChanged } = snapshot.fix(task, unsafeFixes);
  if (!isChanged) return { findings };
  return {
    findings,
    rewrite: { text: source.text, replaces: digest(content) },
    hunks: mode === "diff" ? hunksOf(byteLines(content), byteLines(source.text), 3) : undefined,
  };
}

/** What `processFile` would give, if that is known without doing the work. */
export function recallFile(snapshot: Snapshot, task: Task, { mode, unsafeFixes }: Job): Processed | undefined {
  const findings = snapshot.recall(task);
  if (!findings) return undefined;
  if (mode === "check") return checked(snapshot, task, findings);
  const needsFixing = findings.some(({ fix }) => fix && (fix.safe || unsafeFixes));
  // Fixing evaluates nothing, since other files are about to change.
  return needsFixing ? undefined : { findings: findings.filter(({ isEvaluated }) => !isEvaluated) };
}

export function byteLines(content: Content): string[] {
  return splitLines(Buffer.from(content).toString("latin1"));
}

function checked(snapshot: Snapshot, task: Task, findings: readonly Finding[]): Processed {
  const hasFault = findings.some(({ category }) => category === "internal");
  return { findings, outcomes: hasFault ? undefined : snapshot.outcomesFor(task) };
}
