import type * as Lsp from "vscode-languageserver";
import {
  DidChangeWatchedFilesNotification,
  ErrorCodes,
  ResponseError,
  TextDocumentSyncKind,
} from "vscode-languageserver/node.js";
import { VERSION } from "../base/build-info.js";
import { isWithin } from "../files/paths.js";
import { Assistance } from "./assistance.js";
import { Changes, FIX_ALL } from "./changes.js";
import { type Client, packagesIn } from "./client.js";
import { fileOf } from "./documents.js";
import { Navigation } from "./navigation.js";
import { Renaming } from "./renaming.js";
import { Session } from "./session.js";

/**
 * All files are watched: a configuration can read any kind, and a deleted directory is reported only by its own name.
 */
const WATCHED = "**/*";

export function serve(connection: Lsp.Connection): void {
  connection.onInitialize((params) => {
    const session = new Session(connection, params);
    followChanges(session);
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
    codeActionProvider: { codeActionKinds: ["quickfix", FIX_ALL] },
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

function followChanges(session: Session): void {
  const { connection, documents, client } = session;
  connection.onInitialized(() => {
    // Without a watcher, a change on disk is noticed at the next edit, and a new file at the next save.
    if (client.canWatch)
      connection.client
        .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
        .catch(() => undefined);
    session.filesChanged();
  });
  connection.onNotification("workspace/didChangeWorkspaceFolders", ({ event }: Lsp.DidChangeWorkspaceFoldersParams) => {
    const [added, removed] = [event.added, event.removed].map((folders) =>
      folders.flatMap(({ uri }) => fileOf(uri) ?? []),
    );
    session.folders = [...session.folders.filter((folder) => !removed?.includes(folder)), ...(added ?? [])];
    session.filesChanged();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => {
    if (changes.length === 0 || changes.some((change) => mayMatter(session, change))) session.filesChanged();
  });
  connection.onDidChangeConfiguration(({ settings }) => {
    documents.packages = packagesIn(settings) ?? documents.packages;
    session.filesChanged();
  });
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

/** A build elsewhere in a large checkout changes files all the time, and must not start project checks. */
function mayMatter({ checker }: Session, { uri }: Lsp.FileEvent): boolean {
  const file = fileOf(uri) ?? "";
  if (/(?:\.star|\.json|\.lucicfgfmtrc|\.gitignore)$/.test(file)) return true;
  const directories = [...checker.latest.result.scripts.keys()];
  const isNearStarlark = directories.some((each) => isWithin(each, file) || isWithin(file, each));
  return isNearStarlark && !/[\\/](?:\.git|node_modules)[\\/]/.test(file);
}

function answerRequests(session: Session): void {
  const { connection } = session;
  const navigation = new Navigation(session);
  const renaming = new Renaming(session);
  const assistance = new Assistance(session);
  const changes = new Changes(session);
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
  connection.onHover(untilShutdown((params, token) => assistance.hover(params, token)));
  connection.onCompletion(untilShutdown((params, token) => assistance.completion(params, token)));
  connection.onSignatureHelp(untilShutdown((params, token) => assistance.signatureHelp(params, token)));
}
