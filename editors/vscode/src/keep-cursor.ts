// VS Code joins many edits into one, and the cursor then lands at the end of that. This puts it back.

import * as vscode from "vscode";

const MANY_EDITS = 50;
/** Edits that have not been applied by then never will be. */
const PATIENCE_MS = 5000;

/** Where a position is after some edits. One inside an edit keeps its distance from the edit's start, if it can. */
function positionAfter({ line, character }: vscode.Position, edits: readonly vscode.TextEdit[]): vscode.Position {
  let position = new vscode.Position(line, character);
  for (const { range, newText } of edits.toSorted((a, b) => b.range.start.compareTo(a.range.start))) {
    if (range.start.isAfterOrEqual(position)) continue;
    const lines = newText.split("\n");
    const width = (lines.at(-1)?.length ?? 0) + (lines.length > 1 ? 0 : range.start.character);
    const end = new vscode.Position(range.start.line + lines.length - 1, width);
    if (position.isBefore(range.end)) position = position.isBefore(end) ? position : end;
    else if (position.line === range.end.line) position = end.translate(0, position.character - range.end.character);
    else position = position.translate(end.line - range.end.line);
  }
  return position;
}

export function keepCursor(document: vscode.TextDocument, edits: readonly vscode.TextEdit[]): void {
  const editor = vscode.window.visibleTextEditors.find((each) => each.document === document);
  if (
    !editor ||
    (edits.length < MANY_EDITS && edits.every(({ range }) => range.end.line - range.start.line < MANY_EDITS))
  )
    return;
  const selections = editor.selections.map(
    ({ anchor, active }) => new vscode.Selection(positionAfter(anchor, edits), positionAfter(active, edits)),
  );
  const listener = vscode.workspace.onDidChangeTextDocument((event) => {
    if (event.document !== document || event.contentChanges.length === 0) return;
    listener.dispose();
    const [change, second] = event.contentChanges;
    // A keystroke has come first, and VS Code drops the edits.
    if (!second && change?.range.isSingleLine) return;
    editor.selections = selections;
    if (selections[0]) editor.revealRange(selections[0], vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  });
  setTimeout(() => void listener.dispose(), PATIENCE_MS);
}
