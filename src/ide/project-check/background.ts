import type { Question } from "./answers.js";
import { CheckThread } from "./check-thread.js";
import type { RenameTrial, Verdict } from "./compare-runs.js";
import type { CheckRequest } from "./project-check.js";
import { NO_REPORT, ProjectReport } from "./project-report.js";

export interface CheckListener {
  readonly request: () => CheckRequest;
  /** Called when a run of project checks starts, and when things are up to date again. */
  readonly onBusy: (isBusy: boolean) => void;
  /** Called when findings have come ahead of the end of a project check. */
  readonly onEarly: () => void;
  /** Called after each project check, with the fault if it has failed. */
  readonly onDone: (fault?: unknown) => void;
}

const PAUSE_MS = 10;

/** Runs project checks in a thread, one at a time, so that typing never waits for evaluation. */
export class BackgroundChecker {
  latest = NO_REPORT;
  /** `latest`, with the findings that have come since. Only its findings are of use. */
  newestFindings = NO_REPORT;
  /** The last project check in which all open files parsed. Completion needs its declarations while a file is half typed. */
  lastIntact = NO_REPORT;
  private readonly thread = new CheckThread();
  private running: Promise<void> | undefined;
  private isStale = false;

  constructor(private readonly listener: CheckListener) {}

  /** Something has changed, so whatever the thread is doing is given up. */
  renew(): void {
    this.isStale = true;
    Atomics.store(this.thread.isCancelled, 0, 1);
    this.running ??= this.catchUp();
  }

  get isCurrent(): boolean {
    return !this.running;
  }

  /** The project check of things as they are now. */
  async current(): Promise<ProjectReport> {
    await this.running;
    return this.latest;
  }

  ask(question: Question): Promise<string> {
    return this.thread.ask(question);
  }

  /** It starts again if something other than a text has changed meanwhile. */
  async tryRename(trial: RenameTrial, isWanted: () => boolean): Promise<Verdict> {
    for (;;) {
      await this.running;
      if (!isWanted()) return "The text has changed.";
      const { verdict } = await this.thread.run({ kind: "trial", request: this.listener.request(), trial });
      if (verdict !== undefined) return verdict;
    }
  }

  private async catchUp(): Promise<void> {
    const { request: requestNow, onBusy, onEarly, onDone } = this.listener;
    onBusy(true);
    while (this.isStale) {
      // The messages that have already arrived, and the diagnostics of the edited file, come first.
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      await this.thread.idle;
      this.isStale = false;
      Atomics.store(this.thread.isCancelled, 0, 0);
      const request = requestNow();
      try {
        const { check } = await this.thread.run({ kind: "check", request }, (findings) => {
          if (findings.size === 0) return;
          this.newestFindings = this.newestFindings.amendedBy(findings, request.texts);
          onEarly();
        });
        if (!check) continue;
        this.latest = this.newestFindings = new ProjectReport(request.texts, check);
        if (!this.latest.isHalfTyped || this.lastIntact === NO_REPORT) this.lastIntact = this.latest;
        onDone();
      } catch (error) {
        this.latest = this.newestFindings = this.lastIntact = NO_REPORT;
        onDone(error);
      }
    }
    this.running = undefined;
    onBusy(false);
  }
}
