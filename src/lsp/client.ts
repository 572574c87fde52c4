import { pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver";
import { shippedFile } from "../base/packages.js";
import type { Description } from "../ide/descriptions.js";

const ENCODINGS = ["utf-16", "utf-8", "utf-32"] as const;
export type PositionEncoding = (typeof ENCODINGS)[number];

/** What the editor has said that it can do. */
export class Client {
  readonly encoding: PositionEncoding;
  readonly canWatch: boolean;
  readonly text: Lsp.TextDocumentClientCapabilities;

  constructor(readonly capabilities: Lsp.ClientCapabilities) {
    const offered = capabilities.general?.positionEncodings ?? [];
    this.encoding = offered.flatMap((each) => ENCODINGS.filter((known) => known === each))[0] ?? "utf-16";
    this.canWatch = !!capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration;
    this.text = capabilities.textDocument ?? {};
  }
}

/** In Markdown if the editor takes that. The user's text goes into a fence, so that it stays text. */
export function markupOf(
  { code, docstring, notes = [] }: Partial<Description>,
  formats: readonly string[] = [],
): Lsp.MarkupContent {
  const isMarkdown = formats.includes("markdown");
  const fenced = (text: string | undefined, language: string): string | undefined => {
    const fence = "`".repeat(Math.max(3, ...(text?.match(/`+/g) ?? []).map(({ length }) => length + 1)));
    return text && isMarkdown ? `${fence}${language}\n${text}\n${fence}` : text;
  };
  const parts = [...notes, fenced(code, "starlark"), fenced(docstring, "text")];
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.filter(Boolean).join("\n\n") };
}

/** The place of a check in the manual that ships with lucifmt. */
export function linkTo(check: string): string {
  return `${pathToFileURL(shippedFile("./docs/checks.md")).href}#${check}`;
}
