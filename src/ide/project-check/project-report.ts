import path from "node:path";
import { memoize } from "../../base/memo.js";
import type { Finding } from "../../findings/finding.js";
import { Source } from "../../syntax/text/source.js";
import { Declared } from "../declared.js";
import { TextShift } from "../text-shift.js";
import type { CheckedScript, CheckResult, FindingsByFile } from "./project-check.js";
import type { RunIndex } from "./run-index.js";

const parseFindings: (json: string) => Finding[] = JSON.parse;
const parseIndex: (json: string) => RunIndex = JSON.parse;

/** What a project check has found, and the texts that it saw. */
export class ProjectReport {
  constructor(
    readonly texts: ReadonlyMap<string, string>,
    readonly result: CheckResult,
  ) {}

  /** This report with later findings in some files, and the texts that those are about. */
  amendedBy(findings: FindingsByFile, texts: ReadonlyMap<string, string>): ProjectReport {
    const kept = [...this.texts].filter(([file]) => !findings.has(file));
    const amended = { ...this.result, findings: new Map([...this.result.findings, ...findings]) };
    return new ProjectReport(new Map([...kept, ...[...texts].filter(([file]) => findings.has(file))]), amended);
  }

  findingsIn(file: string): Finding[] {
    return parseFindings(this.result.findings.get(file) ?? "[]");
  }

  /** The scripts that may reach a file, or without a file all. */
  scriptsAround(file?: string): CheckedScript[] {
    const all = [...this.result.runs.values()];
    const reaching = file === undefined ? undefined : (this.result.scripts.get(path.dirname(file)) ?? []);
    return all.filter(
      (script) => !reaching || reaching.includes(script.file) || script.files.some((each) => each === file),
    );
  }

  /** What those have declared. @param texts The open documents as they are now. */
  declaredAround(texts: ReadonlyMap<string, string>, file?: string): Declared {
    const scripts = this.scriptsAround(file);
    const shifts = memoize((each: string) => {
      const before = this.texts.get(each);
      const now = texts.get(each);
      return before === undefined || now === undefined || before === now
        ? undefined
        : new TextShift(Source.of(before).text, Source.of(now).text);
    });
    // A mistake leaves the other declarations known, so names can be completed and renamed beside one.
    const seesAll = scripts.length > 0 && scripts.every(({ outcome }) => outcome.gaps.length === 0);
    return new Declared(scripts.map(this.indexOf), seesAll, shifts);
  }

  /** Whether some open file does not parse. */
  get isHalfTyped(): boolean {
    return [...this.texts.keys()].some((file) => this.findingsIn(file).some(({ category }) => category === "syntax"));
  }

  private readonly indexOf = memoize(({ index }: CheckedScript) => parseIndex(index));
}

export const NO_REPORT = new ProjectReport(new Map(), {
  findings: new Map(),
  files: [],
  runs: new Map(),
  scripts: new Map(),
  unchecked: [],
  loadable: new Map(),
});
