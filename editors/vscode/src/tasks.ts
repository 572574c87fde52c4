import * as vscode from "vscode";
import { configuredPackages, programFor } from "./program.js";

/** The tasks run on the editor's own Node. They have no problem matcher, since the server lists all findings already. */
export function taskProvider(context: vscode.ExtensionContext): vscode.TaskProvider {
  const taskOf = (definition: vscode.TaskDefinition, folder: vscode.WorkspaceFolder): vscode.Task => {
    const mode = definition.mode === "fix" ? "fix" : "check";
    const packages = Object.entries(configuredPackages()).map(([name, directory]) => `--package=${name}=${directory}`);
    const options = { cwd: folder.uri.fsPath, env: { ELECTRON_RUN_AS_NODE: "1" } };
    const execution = new vscode.ProcessExecution(
      process.execPath,
      [programFor(context, folder), `--${mode}`, ...packages],
      options,
    );
    const task = new vscode.Task(definition, folder, mode, "lucifmt", execution, []);
    task.group = mode === "fix" ? vscode.TaskGroup.Build : vscode.TaskGroup.Test;
    return task;
  };
  return {
    provideTasks: () =>
      (vscode.workspace.workspaceFolders ?? []).flatMap((folder) =>
        ["check", "fix"].map((mode) => taskOf({ type: "lucifmt", mode }, folder)),
      ),
    resolveTask: ({ definition, scope }) => (typeof scope === "object" ? taskOf(definition, scope) : undefined),
  };
}
