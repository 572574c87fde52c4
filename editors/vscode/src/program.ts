import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";

/** The command of the project's lucifmt, or of the bundled one. Only a workspace that is trusted may supply code. */
export function programFor(
  { extensionPath }: vscode.ExtensionContext,
  folder = vscode.workspace.workspaceFolders?.[0],
): string {
  const commandIn = (...directory: string[]): string => path.join(...directory, "lucifmt", "bin", "lucifmt.js");
  const own = folder && vscode.workspace.isTrusted ? commandIn(folder.uri.fsPath, "node_modules") : undefined;
  return own !== undefined && fs.existsSync(own) ? own : commandIn(extensionPath);
}

/** The user's checkouts of remote packages, by name. */
export function configuredPackages(): Record<string, string> {
  return vscode.workspace.getConfiguration("lucifmt").get("packages", {});
}
