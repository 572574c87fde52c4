import path from "node:path";
import { pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver";
import { checksPage } from "../base/shipped.js";
import { diskFiles } from "../files/disk.js";
import { absolutePath, withHome } from "../files/paths.js";
import type { Description } from "../ide/descriptions.js";
import { PACKAGE_FILE } from "../lucicfg/package/manifest.js";

const ENCODINGS = ["utf-16", "utf-8", "utf-32"] as const;
export type PositionEncoding = (typeof ENCODINGS)[number];

/** What the editor has said that it can do. */
export class Client {
  readonly encoding: PositionEncoding;
  readonly canWatch: boolean;
  readonly text: Lsp.TextDocumentClientCapabilities;

  readonly capabilities: Lsp.ClientCapabilities;
  /** Whether it has asked for the notification `lucifmt/evaluations`. */
  readonly wantsStatus: boolean;
  /** Whether it may know the command of VS Code that opens signature help. No capability tells. */
  readonly hasCodeCommands: boolean;

  /** False if the editor says that the user does not trust the workspace. Then nothing is written, and git is not run. */
  readonly isTrusted: boolean;

  constructor({ capabilities, clientInfo, initializationOptions }: Lsp.InitializeParams) {
    this.isTrusted = memberOf(initializationOptions, "isTrusted") !== false;
    this.capabilities = capabilities;
    this.wantsStatus = memberOf(capabilities.experimental, "lucifmtEvaluations") === true;
    this.hasCodeCommands = this.wantsStatus || !clientInfo;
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
  const parts = [...notes, fenced(code, "python"), fenced(docstring, "text")];
  return { kind: isMarkdown ? "markdown" : "plaintext", value: parts.filter(Boolean).join("\n\n") };
}

/** The place of a check in the manual that ships with lucifmt. */
export function linkTo(check: string): string | undefined {
  const page = checksPage();
  return page && `${pathToFileURL(page).href}#${check}`;
}

function memberOf(object: unknown, name: string): unknown {
  return typeof object === "object" && object !== null
    ? Object.entries(object).find(([key]) => key === name)?.[1]
    : undefined;
}

/** The setting `lucifmt.packages` among an editor's settings, if it is there, and what cannot be used of it. */
export function packagesIn(settings: unknown): { packages: Record<string, string>; faults: string[] } | undefined {
  const table = memberOf(memberOf(settings, "lucifmt") ?? settings, "packages");
  if (typeof table !== "object" || table === null) return undefined;
  const packages = new Map<string, string>();
  const faults: string[] = [];
  for (const [name, written] of Object.entries(table)) {
    const directory = typeof written === "string" ? withHome(written) : "";
    const ignored = `The setting \`lucifmt.packages\` is ignored for ${name}`;
    if (!path.isAbsolute(directory)) faults.push(`${ignored}: its directory must be absolute, or start with \`~\`.`);
    else if (diskFiles().kind(path.join(directory, PACKAGE_FILE)) !== "file")
      faults.push(`${ignored}: there is no ${PACKAGE_FILE} in ${directory}.`);
    else packages.set(name, absolutePath(directory, directory));
  }
  return { packages: Object.fromEntries(packages), faults };
}
