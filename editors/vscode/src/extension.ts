import * as vscode from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
} from "vscode-languageclient/node.js";
import { LINE_ENDS } from "./line-ends.js";
import { programFor } from "./program.js";
import { taskProvider } from "./tasks.js";

const MAX_RESTARTS = 2;
let client: LanguageClient | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("lucifmt");
  const restart = async (): Promise<void> => {
    await deactivate();
    await start(programFor(context), output);
  };
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("lucifmt.restart", restart),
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

async function start(program: string, outputChannel: vscode.OutputChannel): Promise<void> {
  let [restarts, hasTold] = [0, false];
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
      documentSelector: [
        { language: "starlark" },
        { pattern: "**/*.star" },
        { language: "lucicfgfmtrc" },
        { pattern: "**/.lucifmt.json" },
      ],
      // A task whose problem matcher has this owner replaces the server's entries, and does not repeat them.
      diagnosticCollectionName: "lucifmt",
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      middleware: LINE_ENDS,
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
  await client.start().catch(() => void tell());
}
