import type * as Lsp from "vscode-languageserver";
import { LSPErrorCodes, ResponseError } from "vscode-languageserver/node.js";
import { faultReport } from "../base/wording.js";
import { absolutePath } from "../files/paths.js";
import type { Document } from "../ide/document.js";
import { Names } from "../ide/names.js";
import { type Surveyed, Surveyor } from "../ide/survey/surveyor.js";
import { Client } from "./client.js";
import { Diagnostics } from "./diagnostics.js";
import { Documents, fileOf } from "./documents.js";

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
  readonly surveyor: Surveyor;
  folders: readonly string[];
  private generation = 0;
  private hasFailed = false;

  constructor(
    readonly connection: Lsp.Connection,
    { capabilities, workspaceFolders, rootUri, rootPath }: Lsp.InitializeParams,
  ) {
    this.client = new Client(capabilities);
    this.documents = new Documents(this.client.encoding);
    const uris = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [rootUri ?? []].flat();
    this.folders =
      uris.length === 0 && rootPath ? [absolutePath(rootPath, rootPath)] : uris.flatMap((uri) => fileOf(uri) ?? []);
    this.surveyor = new Surveyor(
      () => ({ folders: this.folders, texts: this.documents.texts, generation: this.generation }),
      (fault) => this.surveyed(fault),
    );
  }

  /** The text of a document has changed. */
  edited(uri: string): void {
    this.diagnostics.refresh([uri]);
    if (uri.endsWith(".star")) this.surveyor.renew();
    else this.filesChanged();
  }

  /** Files may have come or gone, or a configuration may have changed. */
  filesChanged(): void {
    this.generation++;
    this.diagnostics.refresh(this.documents.uris);
    this.surveyor.renew();
  }

  /** Undefined for a document that is no Starlark. */
  subject(uri: string, token: Lsp.CancellationToken): Subject | undefined {
    if (token.isCancellationRequested) throw cancelled();
    const { workspace, file } = this.documents.locate(uri);
    const document = workspace.isStarlark(file) ? workspace.document(file) : undefined;
    return document && { names: new Names(workspace), document };
  }

  /** Waits for the survey of the present texts, unless the editor gives up first. */
  currentSurvey(token: Lsp.CancellationToken): Promise<Surveyed> {
    return new Promise((resolve, reject) => {
      if (token.isCancellationRequested) reject(cancelled());
      token.onCancellationRequested(() => reject(cancelled()));
      void this.surveyor.current().then(resolve);
    });
  }

  private surveyed(fault: unknown): void {
    if (fault && !this.hasFailed)
      void this.connection.sendNotification("window/showMessage", {
        type: 1,
        message: `lucifmt cannot check the whole project, so only open files are checked, and not evaluated: ${faultReport(fault)}`,
      });
    this.hasFailed = !!fault;
    this.diagnostics.surveyed();
  }
}

function cancelled(): Error {
  return new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled.");
}
