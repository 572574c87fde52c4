// Definitions, references, renaming and symbols.
import type * as Lsp from "vscode-languageserver";
import { LSPErrorCodes, ResponseError, SymbolKind } from "vscode-languageserver/node.js";
import { catching } from "../base/catching.js";
import { addTo } from "../base/multimap.js";
import { Declared } from "../ide/declared.js";
import type { Passage } from "../ide/document.js";
import { definitionsAt, isPath, referencesAt, stringAt } from "../ide/navigation.js";
import { type OutlineItem, outlineOf, symbolsMatching } from "../ide/outline.js";
import { rename, RenameRefusal, renameTargetAt } from "../ide/rename.js";
import { fileOf } from "./documents.js";
import type { Session, Subject } from "./session.js";

const SYMBOL_KINDS: Readonly<Record<OutlineItem["kind"], Lsp.SymbolKind>> = {
  function: SymbolKind.Function,
  variable: SymbolKind.Variable,
  field: SymbolKind.Field,
  declared: SymbolKind.Class,
};

export class Navigation {
  constructor(private readonly session: Session) {}

  async definition(params: Lsp.DefinitionParams, token: Lsp.CancellationToken): Promise<Lsp.Location[]> {
    const cursor = await this.cursor(params, token, "for a string");
    const places = cursor ? definitionsAt(cursor.names, cursor.declared, cursor.document, cursor.offset) : [];
    return places.map((place) => this.locationOf(place, cursor, params));
  }

  async references(params: Lsp.ReferenceParams, token: Lsp.CancellationToken): Promise<Lsp.Location[]> {
    const cursor = await this.cursor(params, token, "always");
    const found = cursor
      ? referencesAt(cursor.names, cursor.declared, cursor.document, cursor.offset, cursor.files)
      : [];
    return found
      .filter(({ isDefinition }) => params.context.includeDeclaration || !isDefinition)
      .map((place) => this.locationOf(place, cursor, params));
  }

  async highlights(
    params: Lsp.DocumentHighlightParams,
    token: Lsp.CancellationToken,
  ): Promise<Lsp.DocumentHighlight[]> {
    const cursor = await this.cursor(params, token, "for a string");
    const found = cursor
      ? referencesAt(cursor.names, cursor.declared, cursor.document, cursor.offset, [cursor.document.file])
      : [];
    return found.map((each) => ({
      range: this.session.documents.rangeAt(each.document.source, each),
      kind: each.isDefinition ? 3 : 2,
    }));
  }

  async prepareRename(params: Lsp.PrepareRenameParams, token: Lsp.CancellationToken): Promise<Lsp.Range | null> {
    const cursor = await this.cursor(params, token, "for a string");
    if (!cursor) return null;
    const [occurrence] = unlessRefused(() => renameTargetAt(cursor.names, cursor.document, cursor.offset));
    return this.session.documents.rangeAt(cursor.document.source, occurrence);
  }

  async rename(params: Lsp.RenameParams, token: Lsp.CancellationToken): Promise<Lsp.WorkspaceEdit | null> {
    // A file that has come unnoticed must not be missed.
    this.session.filesChanged();
    const cursor = await this.cursor(params, token, "always");
    if (!cursor) return null;
    const { newName } = params;
    const changes = new Map<string, Lsp.TextEdit[]>();
    for (const place of unlessRefused(() =>
      rename(cursor.names, cursor.document, cursor.offset, newName, cursor.files),
    )) {
      const { uri, range } = this.locationOf(place, cursor, params);
      addTo(changes, uri, { range, newText: newName });
    }
    return { changes: Object.fromEntries(changes) };
  }

  async outline(
    { textDocument }: Lsp.DocumentSymbolParams,
    token: Lsp.CancellationToken,
  ): Promise<Lsp.DocumentSymbol[] | Lsp.SymbolInformation[]> {
    const { session } = this;
    const survey = await session.currentSurvey(token);
    const document = session.subject(textDocument.uri, token)?.document;
    const items = document ? outlineOf(document, survey.declaredAround(document.file).all) : [];
    const nested = ({ name, kind, detail, whole, head, children }: OutlineItem): Lsp.DocumentSymbol => ({
      name,
      detail,
      kind: SYMBOL_KINDS[kind],
      range: session.documents.rangeAt(whole.document.source, whole),
      selectionRange: session.documents.rangeAt(whole.document.source, head),
      children: children.map(nested),
    });
    if (session.client.text.documentSymbol?.hierarchicalDocumentSymbolSupport) return items.map(nested);
    return items.flatMap((item) => [item, ...item.children]).map((item) => this.symbolOf(item));
  }

  async symbols({ query }: Lsp.WorkspaceSymbolParams, token: Lsp.CancellationToken): Promise<Lsp.SymbolInformation[]> {
    const survey = await this.session.currentSurvey(token);
    const workspace = this.session.documents.workspace();
    return symbolsMatching(workspace, survey.declaredAround(), survey.result.files, query).map((item) =>
      this.symbolOf(item),
    );
  }

  private symbolOf({ name, kind, detail, whole, head }: OutlineItem): Lsp.SymbolInformation {
    const location = this.session.documents.locationOf(whole.document.place(head));
    return { name, kind: SYMBOL_KINDS[kind], location, containerName: detail };
  }

  private locationOf(
    place: Passage,
    cursor: Subject | undefined,
    { textDocument }: Lsp.TextDocumentPositionParams,
  ): Lsp.Location {
    const location = this.session.documents.locationOf(place);
    return place.document === cursor?.document ? { ...location, uri: textDocument.uri } : location;
  }

  /** @param waits When to wait for the survey. Only it knows what a string names, and which files there are. */
  private async cursor(
    { textDocument: { uri }, position }: Lsp.TextDocumentPositionParams,
    token: Lsp.CancellationToken,
    waits: "always" | "for a string",
  ): Promise<(Subject & { offset: number; declared: Declared; files: string[] }) | undefined> {
    const { session } = this;
    let subject = session.subject(uri, token);
    if (!subject) return undefined;
    const literal = stringAt(subject.document, session.documents.offsetOf(subject.document.source, position));
    if (waits === "always" || (literal && !isPath(subject.document, literal))) {
      await session.currentSurvey(token);
      subject = session.subject(uri, token) ?? subject;
    }
    const { document } = subject;
    const { latest } = session.surveyor;
    const files = fileOf(uri) === undefined ? [document.file] : [...new Set([document.file, ...latest.result.files])];
    const declared = literal ? latest.declaredAround(document.file) : new Declared([]);
    return { ...subject, offset: session.documents.offsetOf(document.source, position), declared, files };
  }
}

function unlessRefused<Result>(action: () => Result): Result {
  const result = catching(RenameRefusal, action);
  if (result instanceof RenameRefusal) throw new ResponseError(LSPErrorCodes.RequestFailed, result.message);
  return result;
}
