import type { Worker } from "node:worker_threads";
import { startThread } from "../../base/packages.js";
import type { Question } from "./answers.js";
import type { FromThread, Job, JobResult } from "./messages.js";
import type { FindingsByFile } from "./project-check.js";

/** The server's end of one thread. It is started at its first job, and anew after a fault. */
export class CheckThread {
  readonly isCancelled = new Int32Array(new SharedArrayBuffer(4));
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly questions = new Map<number, (text: string) => void>();
  private asked = 0;

  /** Settles when the jobs that it has been given have ended. */
  get idle(): Promise<unknown> {
    return this.queue;
  }

  run(job: Job, onEarly?: (findings: FindingsByFile) => void): Promise<JobResult> {
    const result = this.queue.then(() => {
      const worker = (this.worker ??= this.start());
      return new Promise<JobResult>((resolve, reject) => {
        const onMessage = (message: FromThread): void => {
          if (message.kind === "early") onEarly?.(message.findings);
          if (message.kind !== "done") return;
          worker.off("message", onMessage).off("error", reject);
          resolve(message.result);
        };
        worker
          .on("message", onMessage)
          .once("error", reject)
          .postMessage({ ...job, isCancelled: this.isCancelled });
      });
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** It does not wait for a job. The answer is empty if there is no thread. */
  ask(question: Question): Promise<string> {
    return new Promise((resolve) => {
      if (!this.worker) return resolve("");
      this.questions.set(++this.asked, resolve);
      this.worker.postMessage({ kind: "question", id: this.asked, question });
    });
  }

  stop(): void {
    void this.worker?.terminate();
  }

  private start(): Worker {
    return startThread("project-check", { resourceLimits: { stackSizeMb: 8 } })
      .on("message", (message: FromThread) => {
        if (message.kind !== "answer") return;
        this.questions.get(message.id)?.(message.text);
        this.questions.delete(message.id);
      })
      .on("error", () => {
        this.worker = undefined;
        for (const resolve of this.questions.values()) resolve("");
        this.questions.clear();
      });
  }
}
