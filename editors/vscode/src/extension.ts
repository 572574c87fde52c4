import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
} from "vscode-languageclient/node.js";
import { LINE_ENDS } from "./line-ends.js";
import { configuredPackages, programFor } from "./program.js";
import { type Evaluation, showEvaluations } from "./status.js";
import { taskProvider } from "./tasks.js";
import { Views } from "./views.js";

const MAX_RESTARTS = 2;
let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("lucifmt");
  const status = vscode.window.createStatusBarItem("lucifmt.evaluations", vscode.StatusBarAlignment.Left);
  status.name = "lucifmt";
  const views = new Views(() => client);
  const restart = async (): Promise<void> => {
    await deactivate();
    status.hide();
    await start(programFor(context), output, (evaluations) => {
      showEvaluations(status, evaluations);
      views.refresh();
    });
  };
  context.subscriptions.push(
    output,
    status,
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("lucifmt") && restart()),
    vscode.commands.registerCommand("lucifmt.restart", restart),
    vscode.commands.registerCommand("lucifmt.regenerateAll", () =>
      vscode.commands.executeCommand("lucifmt.regenerate"),
    ),
    vscode.commands.registerCommand("lucifmt.fetchAll", () => vscode.commands.executeCommand("lucifmt.fetch")),
    ...views.register(),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.tasks.registerTaskProvider("lucifmt", taskProvider(context)),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  // A server that has failed cannot be stopped.
  await client?.dispose().catch(() => undefined);
  client = undefined;
}

async function start(
  program: string,
  outputChannel: vscode.OutputChannel,
  onEvaluated: (evaluations: Evaluation[]) => void,
): Promise<void> {
  let restarts = 0;
  let hasTold = false;
  const tell = async (): Promise<void> => {
    if (hasTold) return;
    hasTold = true;
    const message = `lucifmt's server has stopped, so Starlark files are not checked. It was started from ${program}.`;
    const choice = await vscode.window.showErrorMessage(message, "Show why", "Restart");
    if (choice === "Show why") outputChannel.show();
    if (choice === "Restart") await vscode.commands.executeCommand("lucifmt.restart");
  };
  outputChannel.appendLine(`Starting ${program}`);
  client = new LanguageClient(
    "lucifmt",
    { module: program, args: ["lsp"], transport: TransportKind.stdio },
    {
      // Bazel's files have the language `starlark`, so ours has an id of its own. Revisions have other schemes.
      documentSelector: [
        { scheme: "untitled", language: "lucicfg" },
        { scheme: "file", language: "lucicfg" },
        { scheme: "file", pattern: "**/*.star" },
        { scheme: "file", language: "lucicfgfmtrc" },
        { scheme: "file", pattern: "**/.lucifmt.json" },
      ],
      initializationOptions: { packages: configuredPackages(), isTrusted: vscode.workspace.isTrusted },
      // A task whose problem matcher has this owner replaces the server's entries, and does not repeat them.
      diagnosticCollectionName: "lucifmt",
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: {
        ...LINE_ENDS,
        // The server's commands work on the saved files.
        async executeCommand(command, args, next): Promise<unknown> {
          if (await vscode.workspace.saveAll())
            await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "lucifmt" }, () =>
              Promise.resolve(next(command, args)),
            );
          return undefined;
        },
      },
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed() {
          const retries = restarts++ < MAX_RESTARTS;
          if (!retries) void tell();
          return { action: retries ? CloseAction.Restart : CloseAction.DoNotRestart, handled: true };
        },
      },
    },
  );
  client.registerFeature({
    fillClientCapabilities: (capabilities) => void (capabilities.experimental = { lucifmtEvaluations: true }),
    initialize: () => undefined,
    getState: () => ({ kind: "static" }),
    clear: () => undefined,
  });
  client.onNotification("lucifmt/evaluations", onEvaluated);
  await client.start().catch(() => void tell());
}
