import { type FileFacts, isLucicfgModule } from "../analysis/file-facts.js";
import { messageOf } from "../base/wording.js";
import type { Category } from "../findings/categories.js";
import { type Edit, type Finding, rangeOf, spanOf } from "../findings/finding.js";
import { isNodeKind } from "../syntax/node-kinds.js";
import type { Node, NodeKind, NodesByKind, Span } from "../syntax/tree.js";
import type { ReportOptions, Visitor } from "./check-interface.js";
import { type ActiveCheck, type CheckSet, SEMANTIC } from "./check-list.js";
import type { Check, CheckedFile } from "./check.js";
import { beyondText, type Evaluated, type ModuleUsage } from "./merge.js";
import { Suppressions } from "./suppression.js";

export interface LintResult {
  readonly findings: readonly Finding[];
  /** Those that a comment hides. */
  readonly silenced: readonly Finding[];
}

type Handlers = { [Kind in NodeKind]?: { run: CheckRun; handle: (node: NodesByKind[Kind]) => void }[] };

/**
 * Runs all checks in one pass over the nodes. A check that throws gives one `internal` finding and is dropped.
 * @param evaluated What evaluation has found in this very text, if it has run.
 * @param textFindingsIn For the other files, in which a mistake that is reported here may fail.
 */
export function runChecks(
  facts: FileFacts,
  checks: CheckSet,
  evaluated?: Evaluated,
  textFindingsIn: (file: string) => readonly Finding[] = () => [],
): LintResult {
  const active = checks.active.filter(({ check }) => check.applies?.(facts) ?? true);
  const suppressions = new Suppressions(facts.module.comments);
  const lint: Lint = { facts, checks: { ...checks, active }, suppressions, evaluated, findings: [], silenced: [] };
  const runs = active.map((each) => new CheckRun(lint, each));
  visitNodes(facts.nodes, runs);
  for (const run of runs) if (!run.check.finishesLast) run.finish();
  const own = [...lint.findings, ...lint.silenced];
  const inText = (file: string): readonly Finding[] => (file === facts.place.path ? own : textFindingsIn(file));
  const met = beyondText(evaluated?.findings ?? [], inText, lint.checks);
  for (const finding of met) runs.find(({ check }) => check.name === finding.category)?.adopt(finding);
  for (const run of runs) if (run.check.finishesLast) run.finish();
  const faults = met.filter(({ category }) => category === "internal");
  return { findings: [...withoutDeferred(lint), ...unreadModules(lint), ...faults], silenced: lint.silenced };
}

function withoutDeferred({ findings, checks }: Lint): Finding[] {
  const places = new Set(findings.map(({ category, start }) => `${category} ${start.index}`));
  const defersTo = new Map(checks.active.map(({ check }) => [check.name, check.defersTo]));
  return findings.filter(
    ({ category, start }) => !defersTo.get(category)?.some(({ name }) => places.has(`${name} ${start.index}`)),
  );
}

/** A finding for each loaded file that a check wanted to look into, and that was too large for it. */
function unreadModules({ facts, checks }: Lint): Finding[] {
  const actionable = checks.active.some((each) => each.actionable && each.check.group === SEMANTIC);
  if (!checks.active.some(({ check }) => check.group === SEMANTIC) || !isLucicfgModule(facts)) return [];
  return facts.references.flatMap(({ literal, target }) => {
    const cause = target.kind === "file" ? facts.place.project.whyTooLarge(target.path) : undefined;
    if (cause === undefined) return [];
    const message = `What comes from this module is not checked. ${cause}`;
    return [
      { file: facts.place.path, category: "io" as const, message, actionable, ...rangeOf(facts.source, literal) },
    ];
  });
}

function visitNodes(nodes: readonly Node[], runs: readonly CheckRun[]): void {
  const handlers: Handlers = {};
  for (const run of runs) {
    for (const key in run.visitor) if (isNodeKind(key)) addHandler(handlers, key, run);
  }
  nodes.forEach((node) => dispatch(handlers, node.kind, node));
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
  readonly checks: CheckSet;
  readonly suppressions: Suppressions;
  readonly evaluated: Evaluated | undefined;
  readonly findings: Finding[];
  readonly silenced: Finding[];
}

/** One check at work on one file. */
class CheckRun implements CheckedFile {
  readonly facts: FileFacts;
  readonly checkNames: ReadonlySet<string>;
  readonly visitor: Visitor = {};
  hasFailed = false;
  readonly check: Check;
  private lastEdits: readonly Edit[] | undefined;

  constructor(
    private readonly lint: Lint,
    private readonly active: ActiveCheck,
  ) {
    this.facts = lint.facts;
    this.checkNames = lint.checks.checkNames;
    this.check = active.check;
    try {
      this.visitor = active.check.visit?.(this) ?? {};
    } catch (error) {
      this.fail(error, 0);
    }
  }

  text({ start, end }: Span): string {
    return this.facts.source.text.slice(start, end);
  }

  report(span: Span, message: string, options: ReportOptions = {}): void {
    const { safeFix, unsafeFix, advice, force } = options;
    const edits = safeFix ?? unsafeFix;
    this.requireInText(span);
    // Findings often share one fix, which may be as long as the file.
    if (edits && edits !== this.lastEdits) for (const edit of edits) this.requireInText(edit);
    this.lastEdits = edits;
    const fix = edits?.length ? { safe: safeFix !== undefined, force, edits } : undefined;
    const finding = this.findingAt(span, this.check.name, message, this.active.actionable && !advice);
    this.add({ ...finding, fix, ...(this.check.needsUsage && { isEvaluated: true }) });
  }

  /** Takes a finding of evaluation as one of this check's own. */
  adopt(finding: Finding): void {
    this.add(finding.isGap ? finding : { ...finding, actionable: this.active.actionable });
  }

  private add(finding: Finding): void {
    const silenced = [spanOf(finding), finding.call].find((each) => each && this.isSilenced(each));
    if (silenced) this.markSuppressionsUsed({ start: silenced.start, end: silenced.start });
    this.lint[silenced ? "silenced" : "findings"].push(finding);
  }

  isSilenced({ start }: Span): boolean {
    const { suppressions } = this.lint;
    return !suppressions.isEmpty && suppressions.hides(this.check.name, this.facts.source.lineAt(start));
  }

  markSuppressionsUsed({ start, end }: Span): void {
    const { source } = this.facts;
    const { suppressions } = this.lint;
    if (!suppressions.isEmpty)
      suppressions.need(this.check.name, { first: source.lineAt(start), last: source.lineAt(end) });
  }

  get usage(): ModuleUsage | undefined {
    return this.lint.evaluated?.usage;
  }

  get hasDirectives(): boolean {
    return !this.lint.suppressions.isEmpty;
  }

  runs(checkName: string): boolean {
    return this.lint.checks.active.some(({ check }) => check.name === checkName);
  }

  idleDirectives(): ReturnType<Suppressions["idle"]> {
    return this.lint.suppressions.idle();
  }

  finish(): void {
    try {
      if (!this.hasFailed) this.visitor.done?.();
      if (this.check.isEvaluated) this.reportArguments();
    } catch (error) {
      this.fail(error, 0);
    }
  }

  private reportArguments(): void {
    const { evaluated } = this.lint;
    const { name } = this.check;
    for (const { category, span, message } of this.facts.argumentFaults)
      if (category === name) this.report(span, message);
    // Where evaluation has not run or has not seen everything, a directive may be needed for what it would find.
    if (!evaluated?.isWhole || (this.check.needsUsage && !evaluated.usage))
      this.markSuppressionsUsed({ start: 0, end: this.facts.source.text.length });
  }

  fail(error: unknown, offset: number): void {
    this.hasFailed = true;
    this.markSuppressionsUsed({ start: 0, end: this.facts.source.text.length });
    const message = `The check \`${this.check.name}\` failed here: ${messageOf(error)}`;
    this.lint.findings.push(this.findingAt({ start: offset, end: offset }, "internal", message, true));
  }

  private findingAt(span: Span, category: Category, message: string, actionable: boolean): Finding {
    return { file: this.facts.place.path, category, message, actionable, ...rangeOf(this.facts.source, span) };
  }

  private requireInText({ start, end }: Span): void {
    if (!(start >= 0 && start <= end && end <= this.facts.source.text.length)) {
      throw new RangeError("it reported a span or an edit that is not in the file");
    }
  }
}
