import path from "node:path";
import type * as Lsp from "vscode-languageserver";
import { faultReport } from "../base/wording.js";
import { BUILT_IN } from "../engine/catalogue.js";
import { isWithin } from "../files/paths.js";
import { STALE_OUTPUT } from "../findings/categories.js";
import { compareFindings, type Finding, wholeFileFinding } from "../findings/finding.js";
import { carriedOver } from "../ide/text-shift.js";
import type { Diagnosis, Workspace } from "../ide/workspace.js";
import { Source } from "../syntax/text/source.js";
import { linkTo } from "./client.js";
import { fileOf } from "./documents.js";
import type { Session } from "./session.js";

/** Findings that an editor shows faded or struck out. */
const TAGS: Readonly<Record<string, Lsp.DiagnosticTag>> = {
  "unused-variable": 1,
  unreachable: 1,
  load: 1,
  "api-deprecated": 2,
};

/**
 * Keeps the editor's diagnostics up to date: an edited file's at once, and all others when a project check has ended.
 */
export class Diagnostics {
  private readonly stale = new Set<string>();
  /** What has been sent for each closed file, or last checked for an open one. */
  private readonly shown = new Map<string, string>();

  constructor(private readonly session: Session) {}

  /** Waits for the messages that have already arrived, so that a burst of edits is checked once. */
  refresh(uris: readonly string[]): void {
    if (this.stale.size === 0 && uris.length > 0) setImmediate(() => setImmediate(() => this.publishStale()));
    for (const uri of uris) this.stale.add(uri);
  }

  closed(uri: string): void {
    const file = fileOf(uri);
    if (file !== undefined) this.shown.delete(file);
    void this.session.connection.sendDiagnostics({ uri, diagnostics: [] });
  }

  onChecked(): void {
    const { documents, checker, folders, connection } = this.session;
    const { texts } = documents;
    const latest = checker.newestFindings;
    const workspace = documents.workspace();
    for (const file of new Set([...latest.result.findings.keys(), ...this.shown.keys()])) {
      const isListed = texts.has(file) || folders.some((folder) => isWithin(folder, file));
      const found = (isListed && latest.result.findings.get(file)) || "[]";
      if (found === (this.shown.get(file) ?? "[]")) continue;
      this.shown.set(file, found);
      const uri = documents.uriOf(file);
      if (texts.has(file)) this.refresh([uri]);
      else
        void connection.sendDiagnostics({
          uri,
          diagnostics: (isListed ? latest.findingsIn(file) : []).map((each) =>
            this.diagnosticOf(each, workspace, file),
          ),
        });
    }
  }

  /** What the text shows by itself, and what the last evaluation found in the parts that have not changed since. */
  diagnose(workspace: Workspace, file: string): Diagnosis {
    try {
      const { findings, result } = workspace.diagnose(file);
      const latest = this.session.checker.newestFindings;
      const checkedText = latest.texts.get(file);
      const evaluated = latest.findingsIn(file).filter(({ isEvaluated }) => isEvaluated);
      if (!result?.module || evaluated.length === 0) return { findings, result };
      const before =
        checkedText === undefined ? (workspace.savedSource(file) ?? result.source) : Source.of(checkedText);
      return {
        findings: [...findings, ...carriedOver(evaluated, before, result.source)].sort(compareFindings),
        result,
      };
    } catch (error) {
      return {
        findings: [wholeFileFinding(undefined, "internal", `lucifmt failed on this file: ${faultReport(error)}`)],
      };
    }
  }

  diagnosticOf(finding: Finding, workspace: Workspace, file: string): Lsp.Diagnostic {
    const { documents, client } = this.session;
    const { relatedInformation, codeDescriptionSupport, tagSupport } = client.text.publishDiagnostics ?? {};
    const { category, related = [], actionable } = finding;
    const href = BUILT_IN.some(({ name }) => name === category) ? linkTo(category) : undefined;
    const tags = (tagSupport?.valueSet ?? []).filter((tag) => tag === TAGS[category]);
    const trail = related.map((each) => `\n${path.basename(each.file)}:${each.start.line}: ${each.message}`);
    return {
      range: documents.rangeOf(finding, () => workspace.source(file)),
      severity: actionable ? 1 : 2,
      code: category,
      ...(codeDescriptionSupport && href && { codeDescription: { href } }),
      source: "lucifmt",
      message:
        [finding.message, ...(category === STALE_OUTPUT ? (finding.diff ?? []) : [])].join("\n") +
        (relatedInformation ? "" : trail.join("")),
      ...(tags.length > 0 && { tags }),
      ...(relatedInformation &&
        related.length > 0 && {
          relatedInformation: related.map((each) => ({
            location: documents.locationIn(each, () => workspace.source(each.file)),
            message: each.message,
          })),
        }),
    };
  }

  private publishStale(): void {
    const { documents, connection } = this.session;
    const stale = [...this.stale];
    this.stale.clear();
    const shared = documents.workspace();
    for (const uri of stale) {
      const version = documents.get(uri)?.version;
      if (version === undefined) continue;
      const { workspace, file } = documents.locate(uri, shared);
      const findings = documents.isChecked(uri) ? this.diagnose(workspace, file).findings : [];
      const diagnostics = findings.map((each) => this.diagnosticOf(each, workspace, file));
      void connection.sendDiagnostics({ uri, version, diagnostics });
    }
  }
}
