// The two read-only documents that open beside the code: what a declaration generates, and what a change does.

import * as vscode from "vscode";
import type { LanguageClient } from "vscode-languageclient/node.js";

const SCHEME = "lucifmt";
const GENERATED = vscode.Uri.from({ scheme: SCHEME, path: "/Generated.textproto" });
const CHANGES = vscode.Uri.from({ scheme: SCHEME, path: "/Changes since HEAD.diff" });

export class Views implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  /** The editor with Starlark that the user was last in. */
  private source: vscode.TextEditor | undefined;

  constructor(private readonly client: () => LanguageClient | undefined) {}

  register(): vscode.Disposable[] {
    return [
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.follow(textEditor)),
      vscode.commands.registerCommand("lucifmt.showGenerated", () => this.show(GENERATED)),
      vscode.commands.registerCommand("lucifmt.showChanges", () => this.show(CHANGES)),
    ];
  }

  /** VS Code asks again only if the document is open. */
  refresh(): void {
    this.changed.fire(GENERATED);
  }

  async provideTextDocumentContent(uri: vscode.Uri, token: vscode.CancellationToken): Promise<string> {
    const client = this.client();
    const { document, selection } = this.source ?? {};
    if (!client) return "lucifmt's server is not running.";
    const source = document && client.code2ProtocolConverter.asUri(document.uri);
    if (uri.path === CHANGES.path) {
      const options = { location: vscode.ProgressLocation.Window, title: "lucifmt: generating both sides" };
      return vscode.window.withProgress(options, () => client.sendRequest<string>("lucifmt/changes", { uri: source }));
    }
    if (!selection) return "# Put the cursor on a declaration.";
    const { line, character } = selection.active;
    return client.sendRequest(
      "lucifmt/generated",
      { textDocument: { uri: source }, position: { line, character } },
      token,
    );
  }

  private follow(editor: vscode.TextEditor | undefined): void {
    if (editor?.document.languageId !== "lucicfg" || editor.document.uri.scheme !== "file") return;
    this.source = editor;
    this.refresh();
  }

  private async show(uri: vscode.Uri): Promise<void> {
    this.follow(vscode.window.activeTextEditor);
    this.changed.fire(uri);
    const document = await vscode.workspace.openTextDocument(uri);
    await vscode.window.showTextDocument(document, {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
  }
}
