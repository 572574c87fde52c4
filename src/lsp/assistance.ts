// Hover, completion and signature help. They answer from the last project check, and never wait for the next.
import type * as Lsp from "vscode-languageserver";
import { CompletionItemKind as Kind } from "vscode-languageserver/node.js";
import { completionsAt } from "../ide/completion.js";
import { stringAround } from "../ide/cursor.js";
import { hoverAt } from "../ide/hover.js";
import { signatureHelpAt } from "../ide/signature-help.js";
import type { Suggested } from "../ide/suggestion.js";
import { markupOf, type Client } from "./client.js";
import type { Session, Subject } from "./session.js";

const KINDS: Readonly<Record<Suggested["kind"], Lsp.CompletionItemKind>> = {
  function: Kind.Function,
  variable: Kind.Variable,
  member: Kind.Field,
  namespace: Kind.Module,
  parameter: Kind.Property,
  keyword: Kind.Keyword,
  file: Kind.File,
  directory: Kind.Folder,
  declared: Kind.Reference,
};

/** An editor that lists no kinds knows those up to `Reference`, and of ours only `Folder` is later. */
function knownKind(kind: Lsp.CompletionItemKind, { text }: Client): Lsp.CompletionItemKind {
  return kind === Kind.Folder && !text.completion?.completionItemKind?.valueSet ? Kind.File : kind;
}

export class Assistance {
  constructor(private readonly session: Session) {}

  async hover(params: Lsp.HoverParams, token: Lsp.CancellationToken): Promise<Lsp.Hover | null> {
    const { documents, client, checker } = this.session;
    const cursor = this.cursor(params, token);
    const found = cursor && hoverAt(cursor.names, cursor.document, cursor.offset);
    if (!cursor || !found) return null;
    const { declared } = found;
    const details =
      declared &&
      (await checker.ask({ asks: "arguments", rule: declared.rule, name: declared.name, file: declared.place.file }));
    return {
      contents: markupOf(
        { ...found, code: [found.code, details].filter(Boolean).join("\n") },
        client.text.hover?.contentFormat,
      ),
      range: documents.rangeAt(cursor.document.source, found),
    };
  }

  completion(params: Lsp.CompletionParams, token: Lsp.CancellationToken): Lsp.CompletionList | null {
    const { documents, client } = this.session;
    const cursor = this.cursor(params, token);
    if (!cursor) return null;
    const { names, document, offset } = cursor;
    const found = completionsAt(names, document, offset, this.session.checker.lastIntact.result.loadable);
    // A quote or a slash also triggers this where it ends a string, or divides.
    if (/["'/]/.test(params.context?.triggerCharacter ?? "") && !stringAround(document, offset)) return null;
    const { snippetSupport, documentationFormat, tagSupport, insertReplaceSupport } =
      client.text.completion?.completionItem ?? {};
    const range = documents.rangeAt(document.source, found);
    const replace = documents.rangeAt(document.source, { start: found.start, end: found.replaceEnd });
    const mayCall =
      snippetSupport &&
      !found.wantsFunction &&
      !stringAround(document, offset) &&
      !/^\w*\(/.test(document.source.text.slice(offset, offset + 100));
    const items = found.items.map(
      ({ label, kind, text = label, detail, description, isDeprecated, load }, index): Lsp.CompletionItem => {
        const isSnippet = mayCall && kind === "function";
        return {
          label,
          kind: knownKind(KINDS[kind], client),
          detail,
          documentation: description && markupOf(description, documentationFormat),
          sortText: String(index).padStart(6, "0"),
          textEdit: {
            ...(insertReplaceSupport ? { insert: range, replace } : { range }),
            newText: isSnippet ? `${text}($0)` : text,
          },
          ...(load && {
            additionalTextEdits: [{ range: documents.rangeAt(document.source, load), newText: load.text }],
          }),
          ...(isSnippet &&
            client.hasCodeCommands && {
              command: { title: "Show the signature", command: "editor.action.triggerParameterHints" },
            }),
          ...(isSnippet && { insertTextFormat: 2 }),
          ...(isDeprecated && tagSupport && { tags: [1] }),
        };
      },
    );
    return { isIncomplete: !!found.isIncomplete, items };
  }

  signatureHelp(params: Lsp.SignatureHelpParams, token: Lsp.CancellationToken): Lsp.SignatureHelp | null {
    const cursor = this.cursor(params, token);
    const help = cursor && signatureHelpAt(cursor.names, cursor.document, cursor.offset);
    if (!help) return null;
    const { documentationFormat, parameterInformation } =
      this.session.client.text.signatureHelp?.signatureInformation ?? {};
    const { label, description, parameters, active } = help;
    const signature: Lsp.SignatureInformation = {
      label,
      documentation: markupOf({ ...description, code: undefined }, documentationFormat),
      // The protocol cannot say that no parameter is active, so then none is listed.
      parameters: (active === undefined ? [] : parameters).map(({ start, end, description: own }) => ({
        label: parameterInformation?.labelOffsetSupport ? [start, end] : label.slice(start, end),
        documentation: markupOf({ ...own, code: own.notes && own.code }, documentationFormat),
      })),
    };

    return { signatures: [signature], activeSignature: 0, activeParameter: active };
  }

  private cursor(
    { textDocument, position }: Lsp.TextDocumentPositionParams,
    token: Lsp.CancellationToken,
  ): (Subject & { offset: number }) | undefined {
    const { session } = this;
    const subject = session.subject(textDocument.uri, token);
    if (!subject) return undefined;
    const { source } = subject.document;
    return {
      ...subject,
      offset: session.documents.offsetOf(source, position),
    };
  }
}
