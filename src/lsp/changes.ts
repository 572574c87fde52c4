// Formatting and code actions.
import type * as Lsp from "vscode-languageserver";
import { replacementsOf } from "../findings/edits.js";
import { type Action, actionsFor } from "../ide/actions.js";
import { type LoadOffer, loadsFor } from "../ide/add-load.js";
import { replacementsFor } from "../ide/rewrite.js";
import type { Source } from "../syntax/text/source.js";
import type { Generated } from "./generated.js";
import type { Session } from "./session.js";

export const FIX_ALL = "source.fixAll.lucifmt";
/** The command that applies its argument, for an editor whose code actions cannot hold an edit. */
export const APPLY = "lucifmt.apply";
const MAX_FINDINGS = 100;

export class Changes {
  constructor(
    private readonly session: Session,
    private readonly generated: Generated,
  ) {}

  codeActions(params: Lsp.CodeActionParams): (Lsp.CodeAction | Lsp.Command)[] {
    const actions = this.actionsAt(params);
    if (this.session.client.text.codeAction?.codeActionLiteralSupport) return actions;
    return actions.map(({ title, edit, command }) => command ?? { title, command: APPLY, arguments: [edit] });
  }

  private actionsAt({ textDocument: { uri }, range, context: { only } }: Lsp.CodeActionParams): Lsp.CodeAction[] {
    const { documents, diagnostics } = this.session;
    const wants = (kind: string): boolean => only?.some((prefix) => `${kind}.`.startsWith(`${prefix}.`)) ?? true;
    const { workspace, file } = documents.locate(uri);
    const { result, findings = [] } =
      documents.get(uri) && documents.isChecked(uri) ? diagnostics.diagnose(workspace, file) : {};
    if (!result) return [];
    const inRange = findings.filter(
      ({ start, end }) => start.line <= range.end.line + 1 && end.line >= range.start.line + 1,
    );
    const loadsOf = (name: string): LoadOffer[] => {
      const document = workspace.document(file);
      return document
        ? loadsFor(workspace, document, this.session.checker.lastIntact.result.loadable, (each) => each === name)
        : [];
    };
    const quickFixes = actionsFor(result, wants("quickfix") ? inRange.slice(0, MAX_FINDINGS) : [], loadsOf).map(
      ({ title, finding, change, isPreferred }) => ({
        title,
        kind: "quickfix",
        diagnostics: [diagnostics.diagnosticOf(finding, workspace, file)],
        isPreferred,
        edit: { changes: { [uri]: this.textEdits(result.source, change) } },
      }),
    );
    const edits = wants(FIX_ALL) && result.findings.some(({ fix }) => fix?.safe) ? this.rewrite(uri, "fix") : [];
    const fixAll = { title: "Apply all safe fixes and format", kind: FIX_ALL, edit: { changes: { [uri]: edits } } };
    const commands = (wants("quickfix") ? inRange : []).flatMap((finding) => {
      const command = this.generated.commandFor(finding, uri);
      const about = [diagnostics.diagnosticOf(finding, workspace, file)];
      return command ? { title: command.title, kind: "quickfix", diagnostics: about, command } : [];
    });
    return [...commands, ...quickFixes, ...(edits.length > 0 ? [fixAll] : [])];
  }

  rewrite(uri: string, what: "format" | "fix"): Lsp.TextEdit[] {
    const { documents } = this.session;
    if (!documents.get(uri)) return [];
    const { workspace, file } = documents.locate(uri);
    const result = workspace.rewrite(file, what);
    return result ? this.textEdits(result.source, result.text) : [];
  }

  private textEdits(source: Source, change: Action["change"]): Lsp.TextEdit[] {
    const replacements = typeof change === "string" ? replacementsFor(source, change) : replacementsOf(source, change);
    return replacements.map((each) => ({
      range: this.session.documents.rangeOf(each, () => source),
      newText: each.text,
    }));
  }
}
