import path from "node:path";
import { memoize } from "../../base/memo.js";
import type { Task } from "../../engine/engine.js";
import type { FileSystem } from "../../files/file-system.js";
import type { Job, Outcome, Processor } from "../processor.js";
import type { Inputs, InputTracker, StoredScript } from "./inputs.js";
import type { Store } from "./store.js";

interface CacheEntry extends Pick<Outcome, "findings" | "evaluations"> {
  readonly inputs: Inputs;
}

/** The entries of one directory, by file name. */
interface Shard {
  readonly key: readonly unknown[];
  readonly entries: Map<string, CacheEntry>;
  readonly scripts: Map<string, StoredScript>;
}

type StoredShard = [[string, CacheEntry][], [string, StoredScript][]];

/** Outcomes of earlier runs, stored together for each checked directory. */
export class Cache {
  private readonly changed = new Map<string, Shard>();

  private constructor(
    private readonly store: Store,
    private readonly job: Job,
    private readonly tracker: InputTracker,
  ) {}

  static open(store: Store, job: Job, processor: Processor): Cache | undefined {
    if (!processor.tracker) return undefined;
    const cache = new Cache(store, job, processor.tracker);
    processor.storedScript = (file) => cache.shardOf(path.dirname(file)).scripts.get(path.basename(file));
    return cache;
  }

  /** The outcome of each task that needs no work. */
  recall(tasks: readonly Task[]): (Outcome | undefined)[] {
    const { mode, unsafeFixes } = this.job;
    const entries = tasks.map(({ file }) => this.shardOf(path.dirname(file)).entries.get(path.basename(file)));
    const unchanged = this.tracker.areUnchanged(
      tasks,
      entries.map((entry) => entry?.inputs),
    );
    return entries.map((entry, index) => {
      if (!entry || !unchanged[index]) return undefined;
      const { findings, evaluations } = entry;
      if (mode === "check") return { findings, evaluations };
      const needsFixing = findings.some(({ fix }) => fix && (fix.safe || unsafeFixes));
      // Fixing evaluates nothing, since other files are about to change.
      return needsFixing ? undefined : { findings: findings.filter(({ isEvaluated }) => !isEvaluated) };
    });
  }

  remember({ file }: Task, { findings, evaluations, inputs, scripts = [] }: Outcome): void {
    if (inputs) this.shardToChange(file).entries.set(path.basename(file), { findings, evaluations, inputs });
    this.rememberScripts(scripts);
  }

  rememberScripts(scripts: readonly StoredScript[]): void {
    for (const script of scripts) this.shardToChange(script.file).scripts.set(path.basename(script.file), script);
  }

  private shardToChange(file: string): Shard {
    const shard = this.shardOf(path.dirname(file));
    this.changed.set(path.dirname(file), shard);
    return shard;
  }

  /** Drops the entries of files that are gone. */
  save(files: FileSystem): void {
    for (const [directory, { key, entries, scripts }] of this.changed) {
      const present = files.list(directory);
      this.store.write(
        key,
        [entries, scripts].map((map) => [...map].filter(([name]) => present?.has(name))),
      );
    }
    this.store.trim();
  }

  private readonly shardOf = memoize((directory: string): Shard => {
    const { withAdvice, detail, evaluation, packages } = this.job;
    // Node's options set the size of the heap, which can stop evaluation.
    const limits = [evaluation?.maxSteps, process.env.NODE_OPTIONS, process.execArgv];
    const key = ["outcomes", directory, withAdvice, detail, limits, evaluation?.withUsage, packages];
    const [entries, scripts] = this.store.read<StoredShard>(key) ?? [];
    return { key, entries: new Map(entries), scripts: new Map(scripts) };
  });
}
