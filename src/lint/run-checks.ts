import type { FileFacts } from "../analysis/file-facts.js";
import type { NodeKind, NodesByKind, Span } from "../syntax/tree.js";
import type { Check, CheckedFile, Edit, ReportOptions, Visitor } from "./check.js";
import { Suppressions } from "./suppression.js";
import { messageOf } from "../analysis/wording.js";

/** A finding before its offsets are turned into positions. */
export interface Problem extends Span {
  readonly category: string;
  readonly message: string;
  readonly actionable: boolean;
  readonly fix?: { readonly safe: boolean; readonly edits: readonly Edit[] } | undefined;
}

export interface ActiveCheck {
  readonly check: Check;
  readonly actionable: boolean;
}

/** The checks to run on a file. */
export interface Selection {
  readonly active: readonly ActiveCheck[];
  readonly checkNames: ReadonlySet<string>;
}

type Handlers = { [Kind in NodeKind]?: { run: CheckRun; handle: (node: NodesByKind[Kind]) => void }[] };

/** Runs all checks in one pass over the nodes. A check that throws gives one `internal` problem and is dropped. */
export function runChecks(facts: FileFacts, { active, checkNames }: Selection): Problem[] {
  const selection = { checkNames, active: active.filter(({ check }) => check.applies?.(facts) ?? true) };
  const lint: Lint = { facts, selection, suppressions: new Suppressions(facts.module.comments), problems: [] };
  const runs = selection.active.map((active) => new CheckRun(lint, active));
  const handlers: Handlers = {};
  for (const run of runs) {
    for (const key in run.visitor) if (isNodeKind(key)) addHandler(handlers, key, run);
  }
  for (const node of facts.nodes) dispatch(handlers, node.kind, node);
  for (const run of runs) run.finish();
  return lint.problems;
}

function isNodeKind(key: string): key is NodeKind {
  return key !== "done";
}

function addHandler<Kind extends NodeKind>(handlers: Handlers, kind: Kind, run: CheckRun): void {
  const byKind: { readonly [Each in NodeKind]?: (node: NodesByKind[Each]) => void } = run.visitor;
  const handle = byKind[kind];
  const list: Handlers[Kind] & {} = (handlers[kind] ??= []);
  if (handle) list.push({ run, handle });
}

function dispatch<Kind extends NodeKind>(handlers: Handlers, kind: Kind, node: NodesByKind[Kind]): void {
  const list = handlers[kind];
  if (!list) return;
  for (const { run, handle } of list) {
    try {
      if (!run.hasFailed) handle(node);
    } catch (error) {
      run.fail(error, node.start);
    }
  }
}

interface Lint {
  readonly facts: FileFacts;
  readonly selection: Selection;
  readonly suppressions: Suppressions;
  readonly problems: Problem[];
}

/** One check at work on one file. */
class CheckRun implements CheckedFile {
  readonly facts: FileFacts;
  readonly checkNames: ReadonlySet<string>;
  readonly visitor: Visitor = {};
  hasFailed = false;
  private readonly name: string;
  private lastEdits: readonly Edit[] | undefined;

  constructor(
    private readonly lint: Lint,
    private readonly active: ActiveCheck,
  ) {
    this.facts = lint.facts;
    this.checkNames = lint.selection.checkNames;
    this.name = active.check.name;
    try {
      this.visitor = active.check.visit(this);
    } catch (error) {
      this.fail(error, 0);
    }
  }

  text({ start, end }: Span): string {
    return this.facts.source.text.slice(start, end);
  }

  report(span: Span, message: string, { safeFix, unsafeFix, advice }: ReportOptions = {}): void {
    const edits = safeFix ?? unsafeFix;
    this.requireInText(span);
    // Findings often share one fix, which may be as long as the file.
    if (edits && edits !== this.lastEdits) for (const edit of edits) this.requireInText(edit);
    this.lastEdits = edits;
    if (this.isSilenced(span)) return this.excuse({ start: span.start, end: span.start });
    const fix = edits?.length ? { safe: safeFix !== undefined, edits } : undefined;
    const actionable = this.active.actionable && !advice;
    this.lint.problems.push({ category: this.name, message, start: span.start, end: span.end, actionable, fix });
  }

  isSilenced({ start }: Span): boolean {
    const { suppressions } = this.lint;
    return !suppressions.isEmpty && suppressions.hides(this.name, this.facts.source.lineAt(start));
  }

  excuse({ start, end }: Span): void {
    const { source } = this.facts;
    const { suppressions } = this.lint;
    if (!suppressions.isEmpty) suppressions.need(this.name, { first: source.lineAt(start), last: source.lineAt(end) });
  }

  get hasDirectives(): boolean {
    return !this.lint.suppressions.isEmpty;
  }

  reportedBy(checkName: string): readonly Span[] {
    return this.lint.problems.filter(({ category }) => category === checkName);
  }

  runs(checkName: string): boolean {
    return this.lint.selection.active.some(({ check }) => check.name === checkName);
  }

  idleDirectives(): ReturnType<Suppressions["idle"]> {
    return this.lint.suppressions.idle();
  }

  finish(): void {
    try {
      if (!this.hasFailed) this.visitor.done?.();
    } catch (error) {
      this.fail(error, 0);
    }
  }

  fail(error: unknown, offset: number): void {
    this.hasFailed = true;
    this.excuse({ start: 0, end: this.facts.source.text.length });
    const message = `The check \`${this.name}\` failed here: ${messageOf(error)}`;
    this.lint.problems.push({ category: "internal", message, start: offset, end: offset, actionable: true });
  }

  private requireInText({ start, end }: Span): void {
    if (!(start >= 0 && start <= end && end <= this.facts.source.text.length)) {
      throw new RangeError("it reported a span or an edit that is not in the file");
    }
  }
}
