import * as vscode from "vscode";

/** One item of the server's notification `lucifmt/evaluations`. */
export interface Evaluation {
  readonly uri: string;
  readonly complete: boolean;
  readonly builders: number;
  readonly causes: readonly string[];
  /** How many of its generated files are stale. An older server does not say. */
  readonly stale?: number;
}

/** Shows in the status bar how much of the workspace was evaluated, and whether its generated files are up to date. */
export function showEvaluations(item: vscode.StatusBarItem, evaluations: readonly Evaluation[]): void {
  if (evaluations.length === 0) return item.hide();
  const isWhole = evaluations.every(({ complete }) => complete);
  const builders = evaluations.reduce((sum, each) => sum + each.builders, 0);
  const stale = evaluations.reduce((sum, each) => sum + (each.stale ?? 0), 0);

  item.text = `$(check) lucifmt: ${count(builders, "builder")}`;
  item.command = "workbench.actions.view.problems";
  if (!isWhole) item.text = "$(warning) lucifmt: not evaluated whole";
  else if (stale > 0) {
    item.text = `$(sync) lucifmt: ${count(builders, "builder")}, ${count(stale, "stale file")}`;
    item.command = "lucifmt.regenerateAll";
  }
  item.backgroundColor = isWhole ? undefined : new vscode.ThemeColor("statusBarItem.warningBackground");
  item.tooltip = evaluations.flatMap(linesFor).join("\n");
  item.show();
}

function linesFor({ uri, complete, builders, causes, stale = 0 }: Evaluation): string[] {
  const name = vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
  const state = `${complete ? "evaluated whole" : "not evaluated whole"}, builders seen: ${builders}`;
  const staleness =
    stale > 0 ? [`${count(stale, "generated file")} to regenerate. Click to save all and do that.`] : [];
  return [`${name}: ${state}`, ...causes, ...(complete ? staleness : [])];
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
