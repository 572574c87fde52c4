// Generated files and remote packages: showing what is generated, and the commands that write or download.

import path from "node:path";
import type * as Lsp from "vscode-languageserver";
import { MessageType } from "vscode-languageserver/node.js";
import { diskFiles } from "../files/disk.js";
import { INCOMPLETE, STALE_OUTPUT } from "../findings/categories.js";
import type { Finding } from "../findings/finding.js";
import { namedBy } from "../ide/named.js";
import { CheckThread } from "../ide/project-check/check-thread.js";
import type { Errand, ErrandResult } from "../ide/project-check/errands.js";
import { stringAt } from "../ide/strings.js";
import { firstUnsaved } from "../ide/unsaved.js";
import { fileOf } from "./documents.js";
import type { Session } from "./session.js";

export const REGENERATE = "lucifmt.regenerate";
export const FETCH = "lucifmt.fetch";

export class Generated {
  constructor(private readonly session: Session) {}

  /** `lucifmt/generated`: what the declaration at a position, or the one that a string there names, generates. */
  async at(params: Lsp.TextDocumentPositionParams, token: Lsp.CancellationToken): Promise<string> {
    const cursor = await this.session.cursor(params, token, "always");
    if (!cursor) return "";
    const { names, document, offset } = cursor;
    const literal = stringAt(document, offset);
    const [named] = literal ? namedBy(names, document, literal) : [];
    const { file, start } = named?.place ?? { file: document.file, start: offset };
    return this.session.checker.ask({ asks: "outputs", file, offset: start });
  }

  /** `lucifmt/changes`: what `--show-changes` would print if everything were saved. */
  async changes({ uri }: { uri?: string }): Promise<string> {
    return (await this.run("show changes", uri)).text;
  }

  /** @param uri A file of the project that is meant. Without one, all are. */
  async execute(command: typeof REGENERATE | typeof FETCH, uri: string | undefined): Promise<void> {
    const { text, hasFailed } = await this.run(command === FETCH ? "fetch" : "regenerate", uri);
    this.session.tell(hasFailed ? MessageType.Error : MessageType.Info, text);
    this.session.filesChanged();
  }

  /** The command that deals with a finding, if there is one. */
  commandFor({ category, message }: Finding, uri: string): Lsp.Command | undefined {
    if (!this.session.client.isTrusted) return undefined;
    if (category === STALE_OUTPUT && message.includes("`lucifmt generate"))
      return { title: "Regenerate the files", command: REGENERATE, arguments: [uri] };
    const isOfPackage = category === INCOMPLETE && message.includes("`lucifmt --fetch`");
    return isOfPackage ? { title: "Fetch the missing packages with git", command: FETCH, arguments: [uri] } : undefined;
  }

  /** It has a thread of its own, so that findings go on meanwhile. */
  private async run(does: Errand["does"], uri: string | undefined): Promise<ErrandResult> {
    const { client, checker, documents } = this.session;
    if (!client.isTrusted) return { text: "This needs a workspace that you trust.", hasFailed: true };
    const report = await checker.current();
    const around = report.scriptsAround(fileOf(uri ?? ""));
    const scripts = (around.length > 0 ? around : report.scriptsAround()).map(({ file, root }) => ({ file, root }));
    const { texts, packages } = documents;
    const unsaved = does === "show changes" ? undefined : firstUnsaved(texts, diskFiles());
    if (unsaved !== undefined) return { text: `Save ${path.basename(unsaved)} first.`, hasFailed: true };

    const thread = new CheckThread();
    try {
      const { errand } = await thread.run({ kind: "errand", errand: { does, scripts, texts, packages } });
      return errand ?? { text: "It was cancelled.", hasFailed: true };
    } finally {
      thread.stop();
    }
  }
}
