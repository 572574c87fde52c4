import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { KeptFiles } from "../analysis/modules/source-file.js";
import { catching } from "../base/catching.js";
import { absolutePath } from "../files/paths.js";
import { type FileRange, type Point, type Range, rangeOf } from "../findings/finding.js";
import type { Passage } from "../ide/document.js";
import { Workspace } from "../ide/workspace.js";
import type { Source } from "../syntax/text/source.js";
import type { Span } from "../syntax/tree.js";
import type { PositionEncoding } from "./client.js";
import { openablePathOf, originalOf } from "./package-copies.js";

export function fileOf(uri: string): string | undefined {
  const file = catching(Error, () => fileURLToPath(uri));
  return file instanceof Error || file.includes("\0") ? undefined : absolutePath(file, file);
}

/** The open documents, and the way between the editor's positions and ours. */
export class Documents {
  private readonly open = new Map<string, TextDocument>();

  private readonly kept: KeptFiles = new Map();

  /** The open documents that have been seen to exist as files. */
  private readonly saved = new Set<string>();
  /** Grows with each change to an open document. */
  edition = 0;
  /** The user's own directories of remote packages, by name. */
  packages: Readonly<Record<string, string>> = {};

  constructor(private readonly encoding: PositionEncoding) {}

  get(uri: string): TextDocument | undefined {
    return this.open.get(uri);
  }

  get uris(): string[] {
    return [...this.open.keys()];
  }

  /** Of those that are files, by path. */
  get texts(): Map<string, string> {
    const entries = [...this.open].flatMap(([uri, document]) => {
      const file = this.fileBehind(uri);
      return file === undefined ? [] : [[file, document.getText()] as const];
    });
    return new Map(entries);
  }

  /** Whether a document gets findings. A revision, a copy from a package and the tab of a deleted file get none. */
  isChecked(uri: string): boolean {
    return uri.startsWith("untitled:") || this.fileBehind(uri) !== undefined;
  }

  /** A document that has never been saved stands for its file. One whose file has been deleted does not. */
  private fileBehind(uri: string): string | undefined {
    const file = fileOf(uri);
    if (file === undefined || originalOf(file) !== undefined) return undefined;
    if (!fs.existsSync(file)) return this.saved.has(uri) ? undefined : file;
    if (this.open.has(uri)) this.saved.add(uri);
    return file;
  }

  /** The project as it is now. */
  workspace(): Workspace {
    return new Workspace(this.texts, { kept: this.kept, packages: this.packages });
  }

  /** Editors spell URIs in their own ways, so an open document keeps the one that it came with. */
  uriOf(file: string): string {
    return this.uris.find((uri) => fileOf(uri) === file) ?? pathToFileURL(file).href;
  }

  add({ uri, languageId, version, text }: Lsp.TextDocumentItem): void {
    if (typeof uri === "string" && typeof text === "string")
      this.open.set(uri, TextDocument.create(uri, languageId, version, text));
    this.fileBehind(uri);
  }

  remove(uri: string): void {
    this.open.delete(uri);
    this.saved.delete(uri);
    this.edition++;
  }

  change({ textDocument: { uri, version }, contentChanges }: Lsp.DidChangeTextDocumentParams): void {
    const document = this.open.get(uri);
    this.edition++;
    for (const change of contentChanges) {
      if (!document) return;
      const range = "range" in change && {
        start: this.decode(document, change.range.start),
        end: this.decode(document, change.range.end),
      };
      TextDocument.update(document, [range ? { range, text: change.text } : change], version);
    }
  }

  /** A document that is no file, such as the old side of a diff, is taken as if nothing lay around it. */
  locate(uri: string, shared?: Workspace): { workspace: Workspace; file: string } {
    const file = this.fileBehind(uri) ?? originalOf(fileOf(uri) ?? "");
    if (file === undefined) return Workspace.around(this.get(uri)?.getText() ?? "");
    return { workspace: shared ?? this.workspace(), file };
  }

  offsetOf(source: Source, { line, character }: Lsp.Position): number {
    const mark = line === 0 && source.stored.startsWith("\ufeff") ? "\ufeff" : "";
    const start = source.lineStart(line + 1);
    const units = this.unitsIn(mark + source.text.slice(start, source.lineEnd(line + 1)), character);
    return Math.min(start + Math.max(0, units - mark.length), source.text.length);
  }

  /** @param source Needed only for UTF-8. */
  rangeOf({ start, end }: Range, source: () => Source | undefined): Lsp.Range {
    const position = ({ line, character, column, index, offset }: Point): Lsp.Position => {
      const text = this.encoding === "utf-16" ? undefined : source();
      if (!text) return { line: line - 1, character };
      const lineStart = text.lineStart(line);
      const hasMark = character > index - lineStart;
      const bytes =
        text.encoding === "UTF-8"
          ? offset - (hasMark ? 0 : text.locate(lineStart).offset)
          : Buffer.byteLength(text.text.slice(lineStart, index));
      return { line: line - 1, character: this.encoding === "utf-8" ? bytes : column - 1 + Number(hasMark) };
    };
    return { start: position(start), end: position(end) };
  }

  rangeAt(source: Source, span: Span): Lsp.Range {
    return this.rangeOf(rangeOf(source, span), () => source);
  }

  locationOf(place: Passage): Lsp.Location {
    const { file, source } = place.document;
    return this.locationIn({ file, ...rangeOf(source, place) }, () => source);
  }

  /** @param source Needed only for UTF-8, and for a file in lucicfg's cache. */
  locationIn(place: FileRange, source: () => Source | undefined): Lsp.Location {
    return { uri: this.uriOf(openablePathOf(place.file, source)), range: this.rangeOf(place, source) };
  }

  private decode(document: TextDocument, { line, character }: Lsp.Position): Lsp.Position {
    if (this.encoding === "utf-16") return { line, character };
    const text = document.getText({ start: { line, character: 0 }, end: { line: line + 1, character: 0 } });
    return { line, character: this.unitsIn(text, character) };
  }

  /** How many UTF-16 units of a line make up so many of the editor's. */
  private unitsIn(line: string, count: number): number {
    if (this.encoding === "utf-16") return Math.min(count, line.length);
    const head =
      this.encoding === "utf-8" ? Buffer.from(line).toString("utf8", 0, count) : [...line].slice(0, count).join("");
    return head.length;
  }
}
