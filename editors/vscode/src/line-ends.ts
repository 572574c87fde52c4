// In VS Code a text edit cannot change line ends. It takes an edit of a kind of its own.
import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node.js";
import { keepCursor } from "./keep-cursor.js";

function withLineFeeds(document: vscode.TextDocument, edits: readonly vscode.TextEdit[]): vscode.TextEdit[] {
  const isNeeded = document.eol === vscode.EndOfLine.CRLF && edits.length > 0;
  return isNeeded ? [...edits, vscode.TextEdit.setEndOfLine(vscode.EndOfLine.LF)] : [...edits];
}

function rewritesAll({ kind, diagnostics }: vscode.CodeAction): boolean {
  const codes = (diagnostics ?? []).map(({ code }) => (typeof code === "object" ? code.value : code));
  return codes.includes("formatting") || (!!kind && vscode.CodeActionKind.SourceFixAll.contains(kind));
}

export const LINE_ENDS: Middleware = {
  async provideDocumentFormattingEdits(document, options, token, next) {
    const edits = (await next(document, options, token)) ?? [];
    keepCursor(document, edits);
    return withLineFeeds(document, edits);
  },
  async provideCodeActions(document, range, context, token, next) {
    const actions = (await next(document, range, context, token)) ?? [];
    for (const action of actions) {
      if (!(action instanceof vscode.CodeAction) || !action.edit || !rewritesAll(action)) continue;
      const edits = withLineFeeds(document, action.edit.get(document.uri));
      action.edit = new vscode.WorkspaceEdit();
      action.edit.set(document.uri, edits);
    }
    return actions;
  },
};
