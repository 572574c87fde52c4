// Definitions, references, renaming and symbols.
import type * as Lsp from "vscode-languageserver";
import { SymbolKind } from "vscode-languageserver/node.js";
import type { Passage } from "../ide/document.js";
import { definitionsAt, referencesAt } from "../ide/navigation.js";
import { type OutlineItem, outlineOf, symbolsMatching } from "../ide/outline.js";
import { Guesser } from "../ide/project-check/guesses.js";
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
    const cursor = await this.session.cursor(params, token, "for a string");
    const places = cursor ? definitionsAt(cursor.names, cursor.document, cursor.offset) : [];
    return places.map((place) => this.locationOf(place, cursor, params));
  }

  async references(params: Lsp.ReferenceParams, token: Lsp.CancellationToken): Promise<Lsp.Location[]> {
    const cursor = await this.session.cursor(params, token, "always");
    const found = cursor ? referencesAt(cursor.names, cursor.document, cursor.offset, cursor.files) : [];
    return found
      .filter(({ isDefinition }) => params.context.includeDeclaration || !isDefinition)
      .map((place) => this.locationOf(place, cursor, params));
  }

  async highlights(
    params: Lsp.DocumentHighlightParams,
    token: Lsp.CancellationToken,
  ): Promise<Lsp.DocumentHighlight[]> {
    const cursor = await this.session.cursor(params, token, "for a string");
    const found = cursor ? referencesAt(cursor.names, cursor.document, cursor.offset, [cursor.document.file]) : [];
    return found.map((each) => ({
      range: this.session.documents.rangeAt(each.document.source, each),
      kind: each.isDefinition ? 3 : 2,
    }));
  }

  /** It answers at once. What evaluation has not seen yet is taken from the text. */
  outline(
    { textDocument }: Lsp.DocumentSymbolParams,
    token: Lsp.CancellationToken,
  ): Lsp.DocumentSymbol[] | Lsp.SymbolInformation[] {
    const { session } = this;
    const subject = session.subject(textDocument.uri, token);
    if (!subject) return [];
    const {
      document,
      names: { declared },
    } = subject;
    const isEvaluated = session.checker.isCurrent && declared.isWhole;
    const known = declared.all.filter(({ place }) => place.file === document.file);
    const guessed = isEvaluated ? [] : new Guesser(known).declarationsIn(document.file, document.module);
    const items = outlineOf(document, [...known, ...guessed]);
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
    const { checker, documents } = this.session;
    await this.session.currentReport(token);
    const snapshot = checker.lastIntact;
    const workspace = this.session.documents.workspace();
    return symbolsMatching(workspace, snapshot.declaredAround(documents.texts), snapshot.result.files, query).map(
      (item) => this.symbolOf(item),
    );
  }

  private symbolOf({ name, kind, detail, whole, head }: OutlineItem): Lsp.SymbolInformation {
    const location = this.session.documents.locationOf(whole.document.place(head));
    return { name, kind: SYMBOL_KINDS[kind], location, containerName: detail || undefined };
  }

  private locationOf(
    place: Passage,
    cursor: Subject | undefined,
    { textDocument }: Lsp.TextDocumentPositionParams,
  ): Lsp.Location {
    const location = this.session.documents.locationOf(place);
    return place.document === cursor?.document ? { ...location, uri: textDocument.uri } : location;
  }
}
