import path from "node:path";
import { Worker } from "node:worker_threads";
import { memoize } from "../../base/memo.js";
import { shippedFile } from "../../base/packages.js";
import type { Finding } from "../../findings/finding.js";
import type { RunIndex } from "../../lucicfg/run-index.js";
import { Declared } from "../declared.js";
import type { SurveyRequest, SurveyResult } from "./survey.js";

const parseFindings: (json: string) => Finding[] = JSON.parse;
const parseIndex: (json: string) => RunIndex = JSON.parse;

/** What a survey has found, and the texts that it saw. */
export class Surveyed {
  constructor(
    readonly texts: ReadonlyMap<string, string>,
    readonly result: SurveyResult,
  ) {}

  findingsIn(file: string): Finding[] {
    return parseFindings(this.result.findings.get(file) ?? "[]");
  }

  /** What the scripts that may reach a file have declared, or without a file all scripts. */
  declaredAround(file?: string): Declared {
    const { scripts, runs } = this.result;
    const reaching = file === undefined ? [...runs.keys()] : (scripts.get(path.dirname(file)) ?? []);
    return new Declared(reaching.map(this.indexOf));
  }

  private readonly indexOf = memoize((script: string) => parseIndex(this.result.runs.get(script) ?? ""));
}

const PAUSE_MS = 10;
const NOTHING: SurveyResult = { findings: new Map(), files: [], runs: new Map(), scripts: new Map() };

/** Runs surveys in a thread, one at a time, so that typing never waits for evaluation. */
export class Surveyor {
  latest = new Surveyed(new Map(), NOTHING);
  private worker: Worker | undefined;
  private running: Promise<void> | undefined;
  private isStale = false;

  /** @param done Called after each survey, with the fault if it has failed. */
  constructor(
    private readonly request: () => SurveyRequest,
    private readonly done: (fault?: unknown) => void,
  ) {}

  /** Something has changed. Changes during a survey lead to one more. */
  renew(): void {
    this.isStale = true;
    this.running ??= this.catchUp();
  }

  /** The survey of things as they are now. */
  async current(): Promise<Surveyed> {
    await this.running;
    return this.latest;
  }

  private async catchUp(): Promise<void> {
    while (this.isStale) {
      // The messages that have already arrived, and the diagnostics of the edited file, come first.
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
      this.isStale = false;
      const request = this.request();
      try {
        this.latest = new Surveyed(request.texts, await this.ask(request));
        this.done();
      } catch (error) {
        [this.worker, this.latest] = [undefined, new Surveyed(new Map(), NOTHING)];
        this.done(error);
      }
    }
    this.running = undefined;
  }

  private ask(request: SurveyRequest): Promise<SurveyResult> {
    const worker = (this.worker ??= new Worker(shippedFile("./dist/survey.js"), {
      resourceLimits: { stackSizeMb: 8 },
    }));
    return new Promise<SurveyResult>((resolve, reject) => {
      worker.once("message", resolve).once("error", reject).postMessage(request);
    }).finally(() => worker.removeAllListeners("error"));
  }
}
