import path from "node:path";
import { fileURLToPath } from "node:url";
import type * as Lsp from "vscode-languageserver";
import { DidChangeWatchedFilesNotification, TextDocuments, TextDocumentSyncKind } from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { ModuleSummary } from "../analysis/modules/summary.js";
import { VERSION } from "../build-info.js";
import { wholeFileFinding } from "../run/finding.js";
import { diagnosticOf, quickFixes } from "./code-actions.js";
import { rewriteEdits } from "./edits.js";
import { type Diagnosis, Workspace } from "./workspace.js";
import { messageOf } from "../analysis/wording.js";

const FIX_ALL = "source.fixAll.lucifmt";
const WATCHED = "**/{*.star,*.json,.lucicfgfmtrc}";
/** The other open documents may depend on an edit, but can wait until typing pauses. */
const OTHERS_AFTER_MS = 200;

export class Server {
  private readonly documents = new TextDocuments(TextDocument);
  private readonly summaries = new Map<string, ModuleSummary | undefined>();
  private readonly stale = new Set<string>();
  private othersTimer: NodeJS.Timeout | undefined;

  constructor(private readonly connection: Lsp.Connection) {}

  listen(): void {
    const { connection, documents } = this;
    let canWatch = false;
    connection.onInitialize(({ capabilities }) => {
      canWatch = !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
      return {
        serverInfo: { name: "lucifmt", version: VERSION },
        capabilities: {
          textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
          documentFormattingProvider: true,
          codeActionProvider: { codeActionKinds: ["quickfix", FIX_ALL] },
        },
      };
    });
    connection.onInitialized(() => {
      // Without a watcher, a change of configuration is noticed at the next edit or save.
      if (canWatch)
        connection.client
          .register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: WATCHED }] })
          .catch(() => undefined);
    });
    connection.onDidChangeWatchedFiles(() => this.refresh(documents.keys()));
    connection.onDidChangeConfiguration(() => this.refresh(documents.keys()));
    documents.onDidSave(() => this.refresh(documents.keys()));
    documents.onDidChangeContent(({ document }) => this.changed(document.uri));
    documents.onDidClose(({ document }) => {
      void connection.sendDiagnostics({ uri: document.uri, diagnostics: [] });
      this.changed(document.uri);
    });
    connection.onDocumentFormatting(({ textDocument }) => this.rewrite(textDocument.uri, "format"));
    connection.onCodeAction((params) => this.codeActions(params));
    documents.listen(connection);
    connection.listen();
  }

  private changed(uri: string): void {
    this.refresh([uri]);
    clearTimeout(this.othersTimer);
    this.othersTimer = setTimeout(
      () => this.refresh(this.documents.keys().filter((other) => other !== uri)),
      OTHERS_AFTER_MS,
    );
  }

  /** Waits for the messages that have already arrived, so that a burst of edits is checked once. */
  private refresh(uris: readonly string[]): void {
    if (this.stale.size === 0 && uris.length > 0) setImmediate(() => setImmediate(() => this.publish()));
    for (const uri of uris) this.stale.add(uri);
  }

  private publish(): void {
    const workspace = this.workspace();
    for (const uri of this.stale) {
      const version = this.documents.get(uri)?.version;
      if (version !== undefined)
        void this.connection.sendDiagnostics({
          uri,
          version,
          diagnostics: diagnose(workspace, uri).findings.map(diagnosticOf),
        });
    }
    this.stale.clear();
  }

  private codeActions({ textDocument: { uri }, range, context: { only } }: Lsp.CodeActionParams): Lsp.CodeAction[] {
    const wants = (kind: string): boolean => only?.some((prefix) => `${kind}.`.startsWith(`${prefix}.`)) ?? true;
    const { examination } = this.documents.get(uri) ? diagnose(this.workspace(), uri) : {};
    if (!examination) return [];
    const edits = wants(FIX_ALL) && examination.problems.some(({ fix }) => fix?.safe) ? this.rewrite(uri, "fix") : [];
    const fixAll = { title: "Apply all safe fixes and format", kind: FIX_ALL, edit: { changes: { [uri]: edits } } };
    return [...(wants("quickfix") ? quickFixes(uri, examination, range) : []), ...(edits.length > 0 ? [fixAll] : [])];
  }

  private rewrite(uri: string, what: "format" | "fix"): Lsp.TextEdit[] {
    const result =
      this.documents.get(uri) && !isConfigFile(uri) ? this.workspace().rewrite(fileOf(uri), what) : undefined;
    return result ? rewriteEdits(result.source, result.text) : [];
  }

  private workspace(): Workspace {
    return new Workspace(
      new Map(this.documents.all().map((document) => [fileOf(document.uri), document.getText()])),
      this.summaries,
    );
  }
}

function diagnose(workspace: Workspace, uri: string): Diagnosis {
  try {
    return isConfigFile(uri) ? { findings: workspace.remarksOn(fileOf(uri)) } : workspace.diagnose(fileOf(uri));
  } catch (error) {
    return {
      findings: [wholeFileFinding("internal", `lucifmt failed on this file: ${messageOf(error)}. Please report this.`)],
    };
  }
}

/** An editor may send these too. They count as unsaved configuration, and are no Starlark. */
function isConfigFile(uri: string): boolean {
  return uri.endsWith("/.lucicfgfmtrc") || uri.endsWith("/.lucifmt.json");
}

/** A document that is no file, such as an untitled one, is checked as if it lay in the working directory. */
function fileOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return path.resolve(encodeURIComponent(uri));
  }
}
