// Tells the editor that the project is being evaluated, and afterwards whether that was done whole.

import { pathToFileURL } from "node:url";
import type * as Lsp from "vscode-languageserver";
import { isWhole } from "../findings/outcome.js";
import type { Unchecked } from "../ide/project-check/coverage.js";
import type { CheckedScript } from "../ide/project-check/project-check.js";
import type { Client } from "./client.js";

/** A project check that ends sooner shows no progress, which would only flicker. */
const PROGRESS_AFTER_MS = 300;

export class Status {
  private timer: NodeJS.Timeout | undefined;
  private progress: Promise<{ done(): void } | undefined> | undefined;

  constructor(
    private readonly connection: Lsp.Connection,
    private readonly client: Client,
  ) {}

  setBusy(isBusy: boolean): void {
    clearTimeout(this.timer);
    void this.progress?.then((progress) => progress?.done());
    this.progress = undefined;
    if (isBusy && this.client.capabilities.window?.workDoneProgress)
      this.timer = setTimeout(() => void (this.progress = this.begin().catch(() => undefined)), PROGRESS_AFTER_MS);
  }

  /** The protocol has no message for this, so it goes only to an editor that has asked for it. */
  tell(scripts: readonly CheckedScript[], unchecked: readonly Unchecked[]): void {
    const evaluations = scripts.map(({ outcome }) => ({
      uri: pathToFileURL(outcome.file).href,
      complete: isWhole(outcome),
      builders: outcome.builders,
      causes: [outcome.refusal ?? [], outcome.gaps].flat().map(({ message }) => message),
      stale: outcome.freshness?.isUngenerated ? 0 : (outcome.freshness?.stale.length ?? 0),
    }));
    for (const { file, cause } of unchecked)
      evaluations.push({ uri: pathToFileURL(file).href, complete: false, builders: 0, causes: [cause], stale: 0 });
    if (this.client.wantsStatus) void this.connection.sendNotification("lucifmt/evaluations", evaluations);
  }

  private async begin(): Promise<{ done(): void }> {
    const progress = await this.connection.window.createWorkDoneProgress();
    progress.begin("lucifmt", undefined, "evaluating the project");
    return progress;
  }
}
