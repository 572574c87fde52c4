import type * as Lsp from "vscode-languageserver";
import { ErrorCodes, ResponseError, TextDocumentSyncKind, WorkspaceEdit } from "vscode-languageserver/node.js";
import { VERSION } from "../base/build-info.js";
import { Assistance } from "./assistance.js";
import { APPLY, Changes, FIX_ALL } from "./changes.js";
import type { Client } from "./client.js";
import { fileOf } from "./documents.js";
import { FETCH, Generated, REGENERATE } from "./generated.js";
import { Navigation } from "./navigation.js";
import { Renaming } from "./renaming.js";
import { Session } from "./session.js";

export function serve(connection: Lsp.Connection): void {
  let isInitialized = false;
  connection.onRequest((method: string) => {
    if (!isInitialized) throw new ResponseError(ErrorCodes.ServerNotInitialized, "Send `initialize` first.");
    throw new ResponseError(ErrorCodes.MethodNotFound, `lucifmt has no request ${method}.`);
  });
  connection.onInitialize((params) => {
    isInitialized = true;
    const session = new Session(connection, params);
    followChanges(session, params.initializationOptions);
    answerRequests(session);
    return { serverInfo: { name: "lucifmt", version: VERSION }, capabilities: capabilitiesFor(session.client) };
  });
  connection.listen();
}

function capabilitiesFor({ encoding, text }: Client): Lsp.ServerCapabilities {
  return {
    positionEncoding: encoding,
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    documentFormattingProvider: true,
    codeActionProvider: text.codeAction?.codeActionLiteralSupport ? { codeActionKinds: ["quickfix", FIX_ALL] } : true,
    executeCommandProvider: { commands: [REGENERATE, FETCH, APPLY] },
    definitionProvider: true,
    referencesProvider: true,
    documentHighlightProvider: true,
    renameProvider: text.rename?.prepareSupport ? { prepareProvider: true } : true,
    hoverProvider: true,
    completionProvider: { triggerCharacters: [".", '"', "'", "/"] },
    signatureHelpProvider: { triggerCharacters: ["(", ","], retriggerCharacters: ["="] },
    documentSymbolProvider: true,
    workspaceSymbolProvider: true,
    workspace: {
      workspaceFolders: { supported: true, changeNotifications: true },
      fileOperations: { willRename: { filters: [{ scheme: "file", pattern: { glob: "**/*" } }] } },
    },
  };
}

function followChanges(session: Session, settings: unknown): void {
  const { connection, documents, watcher } = session;
  connection.onInitialized(() => {
    watcher.start();
    session.configure(settings);
  });
  connection.onNotification("workspace/didChangeWorkspaceFolders", ({ event }: Lsp.DidChangeWorkspaceFoldersParams) => {
    const [added, removed] = [event.added, event.removed].map((folders) =>
      folders.flatMap(({ uri }) => fileOf(uri) ?? []),
    );
    session.folders = [...session.folders.filter((folder) => !removed?.includes(folder)), ...(added ?? [])];
    session.filesChanged();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.length === 0 || changes.some((change) => watcher.mayMatter(change))) session.filesChanged();
  });
  connection.onDidChangeConfiguration((change) => session.configure(change.settings));
  connection.onDidSaveTextDocument(() => session.filesChanged());
  connection.onDidOpenTextDocument(({ textDocument }) => {
    documents.add(textDocument);
    if (documents.get(textDocument.uri)) session.edited(textDocument.uri);
  });
  connection.onDidChangeTextDocument((params) => {
    documents.change(params);
    session.edited(params.textDocument.uri);
  });
  connection.onDidCloseTextDocument(({ textDocument: { uri } }) => {
    documents.remove(uri);
    session.diagnostics.closed(uri);
    session.edited(uri);
  });
}

function answerRequests(session: Session): void {
  const { connection } = session;
  const navigation = new Navigation(session);
  const renaming = new Renaming(session);
  const assistance = new Assistance(session);
  const generated = new Generated(session);
  const changes = new Changes(session, generated);
  let hasShutDown = false;
  const untilShutdown =
    <Params, Result>(handler: (params: Params, token: Lsp.CancellationToken) => Result) =>
    (params: Params, token: Lsp.CancellationToken): Result => {
      if (hasShutDown) throw new ResponseError(ErrorCodes.InvalidRequest, "The server has been shut down.");
      return handler(params, token);
    };
  connection.onShutdown(() => void (hasShutDown = true));
  connection.onDocumentFormatting(untilShutdown(({ textDocument }) => changes.rewrite(textDocument.uri, "format")));
  connection.onCodeAction(untilShutdown((params) => changes.codeActions(params)));
  connection.onDefinition(untilShutdown((params, token) => navigation.definition(params, token)));
  connection.onReferences(untilShutdown((params, token) => navigation.references(params, token)));
  connection.onDocumentHighlight(untilShutdown((params, token) => navigation.highlights(params, token)));
  connection.onDocumentSymbol(untilShutdown((params, token) => navigation.outline(params, token)));
  connection.onWorkspaceSymbol(untilShutdown((params, token) => navigation.symbols(params, token)));
  connection.onPrepareRename(untilShutdown((params, token) => renaming.prepare(params, token)));
  connection.onRenameRequest(untilShutdown((params, token) => renaming.rename(params, token)));
  connection.workspace.onWillRenameFiles(untilShutdown((params) => renaming.moveFiles(params)));
  connection.onRequest(
    "lucifmt/generated",
    untilShutdown((params: Lsp.TextDocumentPositionParams, token) => generated.at(params, token)),
  );
  connection.onRequest(
    "lucifmt/changes",
    untilShutdown((params: { uri?: string }) => generated.changes(params)),
  );
  connection.onExecuteCommand(
    untilShutdown(({ command, arguments: [first] = [] }: Lsp.ExecuteCommandParams) => {
      if (command === REGENERATE || command === FETCH)
        return generated.execute(command, typeof first === "string" ? first : undefined);
      if (command === APPLY && WorkspaceEdit.is(first))
        return connection.workspace.applyEdit(first).then(() => undefined);
      throw new ResponseError(ErrorCodes.InvalidParams, `lucifmt has no command ${command} with these arguments.`);
    }),
  );
  connection.onHover(untilShutdown((params, token) => assistance.hover(params, token)));
  connection.onCompletion(untilShutdown((params, token) => assistance.completion(params, token)));
  connection.onSignatureHelp(untilShutdown((params, token) => assistance.signatureHelp(params, token)));
}
