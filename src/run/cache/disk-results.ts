import path from "node:path";
import type { Derive } from "../../base/derive.js";
import { memoize } from "../../base/memo.js";
import type { Results, Shelf, StoredFile, StoredScript } from "../../engine/results.js";
import type { SnapshotOptions } from "../../engine/snapshot.js";
import type { FileSystem } from "../../files/file-system.js";
import type { Store } from "./store.js";

/** The results for the files of one directory, by file name. */
interface Shard {
  readonly key: readonly unknown[];
  readonly files: Map<string, StoredFile>;
  readonly scripts: Map<string, StoredScript>;
}

type StoredShard = [[string, StoredFile][], [string, StoredScript][]];

/** The results of earlier runs, stored together for each checked directory. */
export class DiskResults implements Results {
  readonly files = this.shelf((shard) => shard.files);
  readonly scripts = this.shelf((shard) => shard.scripts);
  readonly derive: Derive;
  private readonly changed = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly options: SnapshotOptions,
  ) {
    this.derive = store.derive;
  }

  /** Drops the entries of files that are gone. */
  save(disk: FileSystem): void {
    for (const directory of this.changed) {
      const { key, files, scripts } = this.shardOf(directory);
      const present = disk.list(directory);
      this.store.write(
        key,
        [files, scripts].map((map) => [...map].filter(([name]) => present?.has(name))),
      );
    }
    this.changed.clear();
    this.store.trim();
  }

  private shelf<Item>(itemsOf: (shard: Shard) => Map<string, Item>): Shelf<Item> {
    const beside = (file: string): Map<string, Item> => itemsOf(this.shardOf(path.dirname(file)));
    return {
      get: (file) => beside(file).get(path.basename(file)),
      set: (file, item) => {
        this.changed.add(path.dirname(file));
        // A copy holds no slices of its file's text, which would keep all of that in memory.
        beside(file).set(path.basename(file), structuredClone(item));
      },
    };
  }

  private readonly shardOf = memoize((directory: string): Shard => {
    const { withAdvice, detail, evaluation, packages } = this.options;
    // Node's options set the size of the heap, which can stop evaluation.
    const limits = [evaluation?.maxSteps, process.env.NODE_OPTIONS, process.execArgv];
    const key = ["results", directory, withAdvice, detail, limits, evaluation?.withUsage, packages];
    const [files, scripts] = this.store.read<StoredShard>(key) ?? [];
    return { key, files: new Map(files), scripts: new Map(scripts) };
  });
}
