// Renaming names and files.

import type * as Lsp from "vscode-languageserver";
import { LSPErrorCodes, ResponseError } from "vscode-languageserver/node.js";
import { catching } from "../base/catching.js";
import { isWithin } from "../files/paths.js";
import { applyEdits } from "../findings/edits.js";
import type { Document } from "../ide/document.js";
import { stringAt } from "../ide/navigation.js";
import { declaredTargetAt, renameDeclared } from "../ide/rename-declared.js";
import { editsForMoves, type PathEdit } from "../ide/rename-files.js";
import { RenameRefusal, whereIs } from "../ide/rename-refusal.js";
import { rename, renameTargetAt } from "../ide/rename.js";
import type { Workspace } from "../ide/workspace.js";
import { fileOf } from "./documents.js";
import type { Session } from "./session.js";

export class Renaming {
  constructor(private readonly session: Session) {}

  async prepare(
    { textDocument: { uri }, position }: Lsp.PrepareRenameParams,
    token: Lsp.CancellationToken,
  ): Promise<Lsp.Range | null> {
    const { session } = this;
    const found = await session.cursor({ textDocument: { uri }, position }, token, "for a string");
    if (!found) return null;
    const { names, document, offset } = found;
    const literal = stringAt(document, offset);
    const [part] = unlessRefused(() =>
      literal ? declaredTargetAt(names.declared, document, literal) : renameTargetAt(names, document, offset),
    );
    return session.documents.rangeAt(document.source, part);
  }

  async rename(params: Lsp.RenameParams, token: Lsp.CancellationToken): Promise<Lsp.WorkspaceEdit | null> {
    const { session } = this;
    const { newName } = params;
    const edition = session.documents.edition;
    const isCurrent = (): boolean => session.documents.edition === edition;
    const requireCurrent = (): void => {
      if (!isCurrent())
        throw new ResponseError(LSPErrorCodes.ContentModified, "The text has changed meanwhile. Rename again.");
    };
    // A file that has come unnoticed must not be missed.
    session.filesChanged();
    const cursor = await session.cursor(params, token, "always");
    requireCurrent();
    if (!cursor) return null;
    const { names, document, offset } = cursor;
    const { workspace } = names;
    const literal = stringAt(document, offset);
    const files =
      fileOf(params.textDocument.uri) === undefined ? [document.file] : this.projectFiles(workspace, document.file);
    const places = unlessRefused(() => {
      const found = literal
        ? renameDeclared(names, document, literal, newName)
        : rename(names, document, offset, newName, files);
      const foreign = found.find((place) => workspace.isRemote(place.document.file));
      if (foreign) throw new RenameRefusal(`It is also used in another package, at ${whereIs(foreign)}.`);
      return found;
    });
    const edits = byRealFile(places.map((place) => ({ ...place, text: newName })));
    const [first] = places;
    if (first && fileOf(params.textDocument.uri) !== undefined) {
      const before = session.documents.texts;
      const changed = Array.from(
        edits.values(),
        ({ document: { file, source }, own }) => [file, applyEdits(source.text, own)] as const,
      );
      const touched = new Set(places.map((place) => place.document.file));
      const scripts = session.checker.latest
        .scriptsAround()
        .filter((script) => script.files.some((file) => touched.has(file)));
      const trial = {
        scripts: scripts.map(({ file, root }) => ({ file, root })),
        before,
        after: new Map([...before, ...changed]),
        oldName: first.document.textOf(first),
        newName,
        isDeclared: !!literal,
      };
      const objection = await session.checker.tryRename(trial, isCurrent);
      requireCurrent();
      if (objection !== undefined) throw new ResponseError(LSPErrorCodes.RequestFailed, objection);
    }
    return this.workspaceEdit(edits, (each) =>
      each === document ? params.textDocument.uri : session.documents.uriOf(each.file),
    );
  }

  /** An editor gives this little time, so it does not wait for a project check. */
  moveFiles({ files }: Lsp.RenameFilesParams): Lsp.WorkspaceEdit | null {
    const { documents } = this.session;
    const workspace = documents.workspace();
    const moves = files.flatMap(({ oldUri, newUri }) => {
      const from = fileOf(oldUri);
      const to = fileOf(newUri);
      return from !== undefined && to !== undefined ? [{ from, to }] : [];
    });
    const around = new Set(moves.flatMap(({ from }) => this.projectFiles(workspace, from)));
    const edits = editsForMoves(
      workspace,
      moves,
      [...around].filter((file) => !workspace.isRemote(file)),
    );
    return edits.length > 0 ? this.workspaceEdit(byRealFile(edits), ({ file }) => documents.uriOf(file)) : null;
  }

  /**
   * The files of the open folders, and all that the project around a file has or runs: also what is excluded or
   * ignored.
   */
  private projectFiles(workspace: Workspace, file: string): string[] {
    const { result } = this.session.checker.latest;
    const scripts = [...result.runs.values()];
    const roots = new Set(
      [workspace.rootOf(file) ?? [], scripts.map(({ root }) => root).filter((root) => isWithin(root, file))].flat(),
    );
    const own = workspace.isStarlark(file) && file.endsWith(".star") ? [file] : [];
    return [
      ...new Set([
        ...own,
        ...result.files,
        ...scripts.flatMap(({ files }) => files),
        ...workspace.allStarlarkIn([...roots]),
      ]),
    ];
  }

  private workspaceEdit(
    edits: ReadonlyMap<string, FileEdits>,
    uriOf: (document: Document) => string,
  ): Lsp.WorkspaceEdit {
    const { documents, client } = this.session;
    const changes = Array.from(edits.values(), ({ document, own }) => ({
      textDocument: { uri: uriOf(document), version: documents.get(uriOf(document))?.version ?? null },
      edits: own.map((edit) => ({ range: documents.rangeAt(document.source, edit), newText: edit.text })),
    }));
    if (client.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: changes };
    return { changes: Object.fromEntries(changes.map(({ textDocument, edits: own }) => [textDocument.uri, own])) };
  }
}

interface FileEdits {
  readonly document: Document;
  readonly own: PathEdit[];
}

/** A file that is reached under several paths is edited once, under the first. */
function byRealFile(edits: readonly PathEdit[]): Map<string, FileEdits> {
  const files = new Map<string, FileEdits>();
  for (const edit of edits) {
    const { document } = edit;
    const known = files.get(document.realFile) ?? { document, own: [] };
    if (!known.own.some(({ start }) => start === edit.start)) known.own.push(edit);
    files.set(document.realFile, known);
  }
  return files;
}

function unlessRefused<Result>(action: () => Result): Result {
  const result = catching(RenameRefusal, action);
  if (result instanceof RenameRefusal) throw new ResponseError(LSPErrorCodes.RequestFailed, result.message);
  return result;
}
