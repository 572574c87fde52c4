import type * as Lsp from "vscode-languageserver";
import { LSPErrorCodes, MessageType, ResponseError } from "vscode-languageserver/node.js";
import { faultReport } from "../base/wording.js";
import { absolutePath } from "../files/paths.js";
import type { Document } from "../ide/document.js";
import { namedBy } from "../ide/named.js";
import { Names } from "../ide/names.js";
import { BackgroundChecker } from "../ide/project-check/background.js";
import type { ProjectReport } from "../ide/project-check/project-report.js";
import { isPath, stringAt } from "../ide/strings.js";
import { Client, packagesIn } from "./client.js";
import { Diagnostics } from "./diagnostics.js";
import { Documents, fileOf } from "./documents.js";
import { Status } from "./status.js";
import { Watcher } from "./watcher.js";

/** A document, and the means to tell what its names stand for. */
export interface Subject {
  readonly names: Names;
  readonly document: Document;
}

/** All that is known of one editor, from its `initialize` on. */
export class Session {
  readonly client: Client;
  readonly documents: Documents;
  readonly diagnostics = new Diagnostics(this);
  readonly checker: BackgroundChecker;
  folders: readonly string[];
  readonly watcher: Watcher;
  private readonly status: Status;
  private generation = 0;
  private hasFailed = false;

  constructor(
    readonly connection: Lsp.Connection,
    params: Lsp.InitializeParams,
  ) {
    const { workspaceFolders, rootUri, rootPath } = params;
    this.client = new Client(params);
    this.status = new Status(connection, this.client);
    this.documents = new Documents(this.client.encoding);
    this.watcher = new Watcher(this);
    const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [rootUri ?? []].flat();
    this.folders =
      uris.length === 0 && rootPath ? [absolutePath(rootPath, rootPath)] : uris.flatMap((uri) => fileOf(uri) ?? []);
    this.checker = new BackgroundChecker({
      request: () => ({
        folders: this.folders,
        texts: this.documents.texts,
        generation: this.generation,
        packages: this.documents.packages,
      }),
      onBusy: (isBusy) => this.status.setBusy(isBusy),
      onEarly: () => this.diagnostics.onChecked(),
      onDone: (fault) => this.onChecked(fault),
    });
  }

  /** Takes over the editor's settings, if they are there. */
  configure(settings: unknown): void {
    const { packages = this.documents.packages, faults = [] } = packagesIn(settings) ?? {};
    this.documents.packages = packages;
    for (const fault of faults) this.tell(MessageType.Warning, fault);
    this.filesChanged();
  }

  tell(type: Lsp.MessageType, message: string): void {
    void this.connection.sendNotification("window/showMessage", { type, message });
  }

  /** The text of a document has changed. */
  edited(uri: string): void {
    this.diagnostics.refresh([uri]);
    if (fileOf(uri) === undefined) return;
    if (uri.endsWith(".star")) this.checker.renew();
    else this.filesChanged();
  }

  /** Files may have come or gone, or a configuration may have changed. */
  filesChanged(): void {
    this.generation++;
    this.diagnostics.refresh(this.documents.uris);
    this.checker.renew();
  }

  /** Undefined for a document that is no Starlark. */
  subject(uri: string, token: Lsp.CancellationToken): Subject | undefined {
    if (token.isCancellationRequested) throw cancelled();
    const { workspace, file } = this.documents.locate(uri);
    const document = workspace.isStarlark(file) ? workspace.document(file) : undefined;
    return (
      document && {
        names: new Names(workspace, this.checker.lastIntact.declaredAround(this.documents.texts, file)),
        document,
      }
    );
  }

  /**
   * @param waits Whether to wait for the project check, which is needed for what a new string names and for the list of
   * files.
   */
  async cursor(
    { textDocument: { uri }, position }: Lsp.TextDocumentPositionParams,
    token: Lsp.CancellationToken,
    waits: "always" | "for a string",
  ): Promise<(Subject & { offset: number; files: string[] }) | undefined> {
    let subject = this.subject(uri, token);
    if (!subject) return undefined;
    const literal = stringAt(subject.document, this.documents.offsetOf(subject.document.source, position));
    const isUnseen =
      literal && !isPath(subject.document, literal) && namedBy(subject.names, subject.document, literal).length === 0;
    if (waits === "always" || isUnseen) {
      await this.currentReport(token);
      subject = this.subject(uri, token) ?? subject;
    }
    const { document } = subject;
    const { latest } = this.checker;
    const around =
      fileOf(uri) === undefined
        ? []
        : [...latest.result.files, ...latest.scriptsAround(document.file).flatMap(({ files }) => files)];
    return {
      ...subject,
      offset: this.documents.offsetOf(document.source, position),
      files: [...new Set([document.file, ...around])],
    };
  }

  /** Waits for the project check of the present texts, unless the editor gives up first. */
  currentReport(token: Lsp.CancellationToken): Promise<ProjectReport> {
    return new Promise((resolve, reject) => {
      if (token.isCancellationRequested) reject(cancelled());
      token.onCancellationRequested(() => reject(cancelled()));
      void this.checker.current().then(resolve);
    });
  }

  private onChecked(fault: unknown): void {
    if (fault && !this.hasFailed)
      this.tell(
        MessageType.Error,
        `lucifmt cannot check the whole project, so only open files are checked, and not evaluated: ${faultReport(fault)}`,
      );
    this.hasFailed = !!fault;
    const failed = fault
      ? this.folders.map((file) => ({ file, cause: "lucifmt has failed to check the project." }))
      : [];
    this.status.tell(this.checker.latest.scriptsAround(), [...this.checker.latest.result.unchecked, ...failed]);
    this.watcher.follow(this.checker.latest);
    this.diagnostics.onChecked();
  }
}

function cancelled(): Error {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}
