// Renaming names and files.

import type * as Lsp from "vscode-languageserver";
import { LSPErrorCodes, MessageType, ResponseError } from "vscode-languageserver/node.js";
import { catching } from "../base/catching.js";
import { shortened } from "../base/wording.js";
import { isWithin } from "../files/paths.js";
import { applyEdits } from "../findings/edits.js";
import type { Document, Passage } from "../ide/document.js";
import type { RenameTrial } from "../ide/project-check/compare-runs.js";
import { declaredTargetAt, renameDeclared, type RenamePlan } from "../ide/rename-declared.js";
import { editsForMoves, type PathEdit } from "../ide/rename-files.js";
import { RenameRefusal, whereIs } from "../ide/rename-refusal.js";
import { rename, renameTargetAt } from "../ide/rename.js";
import { stringAt } from "../ide/strings.js";
import type { Workspace } from "../ide/workspace.js";
import { itemAt } from "../starlark/values/indexing.js";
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
      literal ? declaredTargetAt(names, document, literal) : renameTargetAt(names, document, offset),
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
    const { certain, attempts } = unlessRefused(() => {
      const plan: RenamePlan = literal
        ? renameDeclared(names, document, literal, newName, files)
        : { certain: rename(names, document, offset, newName, files), attempts: [[]] };
      const foreign = plan.certain.find((place) => workspace.isRemote(place.document.file));
      if (foreign) throw new RenameRefusal(`It is also used in another package, at ${whereIs(foreign)}.`);
      const { unproved } = plan;
      if (unproved && !this.canConfirm)
        throw new RenameRefusal(
          `${whereIs(unproved)} has this text too, in code that has not run, and lucifmt cannot tell whether it is a use.`,
        );
      return {
        ...plan,
        attempts: plan.attempts.map((each) => each.filter((place) => !workspace.isRemote(place.document.file))),
      };
    });

    const editsOf = (places: readonly Passage[], isGuess = false): RenameEdit[] =>
      places.map((place) => ({ ...place, text: newName, isGuess }));
    const choices = attempts.map((guesses) => byRealFile([...editsOf(certain), ...editsOf(guesses, true)]));
    const [first] = certain;
    const isTried = first && fileOf(params.textDocument.uri) !== undefined;
    const change = { oldName: first?.document.textOf(first) ?? "", newName, isDeclared: !!literal };
    const verdict = isTried ? await session.checker.tryRename(this.trialOf(choices, change), isCurrent) : 0;
    requireCurrent();
    if (typeof verdict === "string") throw new ResponseError(LSPErrorCodes.RequestFailed, verdict);
    await this.confirm(itemAt(attempts, verdict));
    requireCurrent();
    return this.workspaceEdit(itemAt(choices, verdict), (each) =>
      each === document ? params.textDocument.uri : session.documents.uriOf(each.file),
    );
  }

  private trialOf(
    choices: readonly Map<string, FileEdits>[],
    change: Pick<RenameTrial, "oldName" | "newName" | "isDeclared">,
  ): RenameTrial {
    const { documents, checker } = this.session;
    const before = documents.texts;
    const textsOf = (edits: Map<string, FileEdits>): [string, string][] =>
      Array.from(edits.values(), ({ document: { file, source }, own }) => [file, applyEdits(source.text, own)]);
    const touched = new Set(choices.flatMap((edits) => [...edits.values()].flatMap(({ paths }) => [...paths])));
    const scripts = checker.latest.scriptsAround().filter(({ files }) => files.some((file) => touched.has(file)));
    const attempts = choices.map((edits) => new Map([...before, ...textsOf(edits)]));
    return { ...change, scripts: scripts.map(({ file, root }) => ({ file, root })), before, attempts };
  }

  private get canAnnotate(): boolean {
    const { documentChanges, changeAnnotationSupport } =
      this.session.client.capabilities.workspace?.workspaceEdit ?? {};
    return !!documentChanges && !!changeAnnotationSupport;
  }

  private get canConfirm(): boolean {
    return this.canAnnotate || !!this.session.client.capabilities.window?.showMessage;
  }

  /** An editor that takes annotations asks the user itself. One that cannot ask at all is at least told. */
  private async confirm(guesses: readonly Passage[]): Promise<void> {
    if (guesses.length === 0 || this.canAnnotate) return;
    const message = `The rename also changes strings that only have the same text, at ${shortened(guesses.map(whereIs).join(", "), 300)}.`;
    if (!this.canConfirm) return this.session.tell(MessageType.Warning, message);
    const choice = await this.session.connection.window.showWarningMessage(
      message,
      { title: "Rename" },
      { title: "Cancel" },
    );
    if (choice?.title !== "Rename")
      throw new ResponseError(LSPErrorCodes.RequestFailed, "The rename was not confirmed.");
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
      edits: own.map((edit) => ({
        range: documents.rangeAt(document.source, edit),
        newText: edit.text,
        ...(edit.isGuess && this.canAnnotate && { annotationId: "sameText" }),
      })),
    }));
    if (changes.some((each) => each.edits.some(({ annotationId }) => annotationId)))
      return { documentChanges: changes, changeAnnotations: { sameText: SAME_TEXT } };
    if (client.capabilities.workspace?.workspaceEdit?.documentChanges) return { documentChanges: changes };
    return { changes: Object.fromEntries(changes.map(({ textDocument, edits: own }) => [textDocument.uri, own])) };
  }
}

const SAME_TEXT: Lsp.ChangeAnnotation = {
  label: "Strings with the same text",
  description: "Evaluation has not seen these name it. Tick those that do.",
  needsConfirmation: true,
};

interface RenameEdit extends PathEdit {
  /** Set if the user is to confirm it. */
  readonly isGuess?: boolean;
}

interface FileEdits {
  readonly document: Document;
  readonly paths: Set<string>;
  readonly own: RenameEdit[];
}

/** A file that is reached under several paths is edited once, under the first. */
function byRealFile(edits: readonly RenameEdit[]): Map<string, FileEdits> {
  const files = new Map<string, FileEdits>();
  for (const edit of edits) {
    const { document } = edit;
    const known = files.get(document.realFile) ?? { document, paths: new Set<string>(), own: [] };
    known.paths.add(document.file);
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
