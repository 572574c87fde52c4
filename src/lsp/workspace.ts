import path from "node:path";
import { BUILT_IN } from "../../rules/index.js";
import { ModuleGraph, type Shortcuts } from "../analysis/modules/module-graph.js";
import { ConfigError } from "../config/config-file.js";
import { selectChecks } from "../lint/check-list.js";
import type { Baseline } from "../run/baseline.js";
import { describe } from "../run/describe.js";
import { diskFiles, MAX_FILE_SIZE, TOO_LARGE } from "../run/disk.js";
import { checkText, type Examination, fixText, type Setup } from "../run/examine.js";
import { type FileFinding, wholeFileFinding } from "../run/finding.js";
import { overlay } from "../run/overlay.js";
import { Planner } from "../run/plan.js";
import { Source } from "../syntax/source.js";

export interface Diagnosis {
  readonly findings: readonly FileFinding[];
  /** Undefined if the file is excluded, too large, or under a broken configuration. */
  readonly examination?: Examination;
}

const MAX_REMEMBERED_SUMMARIES = 2000;

/**
 * The project at one moment, with the open documents in place of their files. It reads the configuration afresh, so
 * it gives what the command line would, even if the editor tells of no changes on disk.
 */
export class Workspace {
  private readonly planner: Planner;
  private readonly graph: ModuleGraph;

  /** @param summaries Kept from one moment to the next, so that only changed files are parsed again. */
  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    summaries: NonNullable<Shortcuts["summaries"]>,
  ) {
    if (summaries.size > MAX_REMEMBERED_SUMMARIES) summaries.clear();
    const files = overlay(diskFiles(), texts);
    this.planner = new Planner(files, BUILT_IN, { cwd: process.cwd() });
    this.graph = new ModuleGraph(files, { summaries });
  }

  diagnose(file: string): Diagnosis {
    const plan = this.planFor(file);
    const own = this.remarksOn(file);
    if (!plan) return { findings: [] };
    if (typeof plan === "string")
      return { findings: own.length > 0 ? own : [wholeFileFinding(plan === TOO_LARGE ? "io" : "config", plan)] };
    const examination = checkText(plan.source, plan.setup);
    const findings = describe(examination, { identities: !!plan.baseline });
    return { findings: [...own, ...(plan.baseline?.apply(file, findings) ?? findings)], examination };
  }

  /** What is wrong with a file as configuration. */
  remarksOn(file: string): FileFinding[] {
    this.planner.of(path.dirname(file));
    return this.planner.findings(false).flatMap((each) => (each.file === file ? [each.finding] : []));
  }

  /** The text before and after formatting, or after all safe fixes as well. Undefined if there is nothing to do. */
  rewrite(file: string, what: "format" | "fix"): { source: Source; text: string } | undefined {
    const plan = this.planFor(file);
    if (typeof plan !== "object") return undefined;
    const { source, setup } = plan;
    const checks = what === "fix" ? setup.checks : { ...setup.checks, active: [], formatting: true };
    const result = fixText(source, { ...setup, checks }, false).source;
    return result === source ? undefined : { source, text: result.text };
  }

  /** Or why the file cannot be checked, or undefined if it is excluded. */
  private planFor(file: string): { source: Source; setup: Setup; baseline: Baseline | undefined } | string | undefined {
    const text = this.texts.get(file) ?? "";
    if (this.planner.isExcluded(file, false)) return undefined;
    if (text.length > MAX_FILE_SIZE) return TOO_LARGE;
    const plan = this.planner.of(path.dirname(file));
    if (plan instanceof ConfigError)
      return `${plan.file.path}:${plan.file.source.lineAt(plan.span.start)}: ${plan.message}`;
    const { root, globals, checks, argumentOrder } = plan.config;
    const setup = {
      place: { path: file, root, globals, project: this.graph },
      checks: selectChecks(BUILT_IN, checks),
      argumentOrder,
    };
    return { source: Source.of(text), setup, baseline: plan.baseline };
  }
}
