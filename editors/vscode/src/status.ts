import * as vscode from "vscode";

/** One item of the server's notification `lucifmt/evaluations`. */
export interface Evaluation {
  readonly uri: string;
  readonly complete: boolean;
  readonly builders: number;
  readonly causes: readonly string[];
}

/** Shows in the status bar how much of the project was evaluated. */
export function showEvaluations(item: vscode.StatusBarItem, evaluations: readonly Evaluation[]): void {
  if (evaluations.length === 0) return item.hide();
  const isWhole = evaluations.every(({ complete }) => complete);
  const total = evaluations.reduce((sum, { builders }) => sum + builders, 0);
  const lines = evaluations.flatMap(({ uri, complete, builders, causes }) => [
    `${vscode.workspace.asRelativePath(vscode.Uri.parse(uri))}: ${complete ? "evaluated whole" : "not evaluated whole"}, builders seen: ${builders}`,
    ...causes,
  ]);
  item.text = isWhole
    ? `$(check) lucifmt: ${total} builder${total === 1 ? "" : "s"}`
    : "$(warning) lucifmt: not evaluated whole";
  item.backgroundColor = isWhole ? undefined : new vscode.ThemeColor("statusBarItem.warningBackground");
  item.tooltip = lines.join("\n");
  item.command = "workbench.actions.view.problems";
  item.show();
}
