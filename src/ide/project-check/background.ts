import path from "node:path";
import type { Worker } from "node:worker_threads";
import { memoize } from "../../base/memo.js";
import { startThread } from "../../base/packages.js";
import type { Finding } from "../../findings/finding.js";
import { Source } from "../../syntax/text/source.js";
import { Declared } from "../declared.js";
import { TextShift } from "../text-shift.js";
import type { RenameTrial } from "./compare-runs.js";
import type { CheckedScript, CheckRequest, CheckResult } from "./project-check.js";
import type { RunIndex } from "./run-index.js";

const parseFindings: (json: string) => Finding[] = JSON.parse;
const parseIndex: (json: string) => RunIndex = JSON.parse;

export interface ThreadRequest {
  readonly request: CheckRequest;
  /** A rename to check, in place of a project check. */
  readonly trial?: RenameTrial | undefined;
  /** Shared with the thread, which gives up when this becomes 1. */
  readonly isCancelled: Int32Array;
}

export interface ThreadAnswer {
  readonly result?: CheckResult;
  readonly objection?: string | undefined;
  readonly isCancelled?: true;
}

/** What a project check has found, and the texts that it saw. */
export class ProjectReport {
  constructor(
    readonly texts: ReadonlyMap<string, string>,
    readonly result: CheckResult,
  ) {}

  findingsIn(file: string): Finding[] {
    return parseFindings(this.result.findings.get(file) ?? "[]");
  }

  /** The scripts that may reach a file, or without a file all. */
  scriptsAround(file?: string): CheckedScript[] {
    const all = [...this.result.runs.values()];
    const reaching = file === undefined ? undefined : (this.result.scripts.get(path.dirname(file)) ?? []);
    return all.filter(
      (script) => !reaching || reaching.includes(script.file) || script.files.some((each) => each === file),
    );
  }

  /** What those have declared. @param texts The open documents as they are now. */
  declaredAround(texts: ReadonlyMap<string, string>, file?: string): Declared {
    const scripts = this.scriptsAround(file);
    const shifts = memoize((each: string) => {
      const before = this.texts.get(each);
      const now = texts.get(each);
      return before === undefined || now === undefined || before === now
        ? undefined
        : new TextShift(Source.of(before).text, Source.of(now).text);
    });
    // A mistake leaves the other declarations known, so names can be completed and renamed beside one.
    const seesAll = scripts.length > 0 && scripts.every(({ outcome }) => outcome.gaps.length === 0);
    return new Declared(scripts.map(this.indexOf), seesAll, shifts);
  }

  /** Whether some open file does not parse. */
  get isHalfTyped(): boolean {
    return [...this.texts.keys()].some((file) => this.findingsIn(file).some(({ category }) => category === "syntax"));
  }

  private readonly indexOf = memoize(({ index }: CheckedScript) => parseIndex(index));
}

export interface CheckListener {
  readonly request: () => CheckRequest;
  /** Called when a run of project checks starts, and when things are up to date again. */
  readonly onBusy: (isBusy: boolean) => void;
  /** Called after each project check, with the fault if it has failed. */
  readonly onDone: (fault?: unknown) => void;
}

const PAUSE_MS = 10;
const NOTHING = new ProjectReport(new Map(), {
  findings: new Map(),
  files: [],
  runs: new Map(),
  scripts: new Map(),
  loadable: new Map(),
});

/** Runs project checks in a thread, one at a time, so that typing never waits for evaluation. */
export class BackgroundChecker {
  latest = NOTHING;
  /**
   * The last project check in which all open files parsed. Completion needs its declarations while a file is half
   * typed.
   */
  lastIntact = NOTHING;
  private worker: Worker | undefined;
  private running: Promise<void> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private isStale = false;
  private readonly isCancelled = new Int32Array(new SharedArrayBuffer(4));

  constructor(private readonly listener: CheckListener) {}

  /** Something has changed, so whatever the thread is doing is given up. */
  renew(): void {
    this.isStale = true;
    Atomics.store(this.isCancelled, 0, 1);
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

  /** The thread's verdict on a rename. It starts again if something other than a text has changed meanwhile. */
  async tryRename(trial: RenameTrial, isWanted: () => boolean): Promise<string | undefined> {
    for (;;) {
      await this.running;
      if (!isWanted()) return "The text has changed.";
      const { isCancelled, objection } = await this.ask(this.listener.request(), trial);
      if (!isCancelled) return objection;
    }
  }

  private async catchUp(): Promise<void> {
    const { request: requestNow, onBusy, onDone } = this.listener;
    onBusy(true);
    while (this.isStale) {
      // The messages that have already arrived, and the diagnostics of the edited file, come first.
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      await this.queue;
      this.isStale = false;
      Atomics.store(this.isCancelled, 0, 0);
      const request = requestNow();
      try {
        const { result } = await this.ask(request);
        if (!result) continue;
        this.latest = new ProjectReport(request.texts, result);
        if (!this.latest.isHalfTyped || this.lastIntact === NOTHING) this.lastIntact = this.latest;
        onDone();
      } catch (error) {
        this.latest = NOTHING;
        this.lastIntact = NOTHING;
        onDone(error);
      }
    }
    this.running = undefined;
    onBusy(false);
  }

  /** The thread gets one message at a time. */
  private ask(request: CheckRequest, trial?: RenameTrial): Promise<ThreadAnswer> {
    const answer = this.queue.then(() => {
      const worker = (this.worker ??= startThread("project-check", {
        resourceLimits: { stackSizeMb: 8 },
      }));
      return new Promise<ThreadAnswer>((resolve, reject) => {
        worker
          .once("message", resolve)
          .once("error", reject)
          .postMessage({ request, trial, isCancelled: this.isCancelled });
      }).finally(() => worker.removeAllListeners("error"));
    });
    this.queue = answer.catch(() => (this.worker = undefined));
    return answer;
  }
}
