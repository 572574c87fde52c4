import path from "node:path";
import { memoize } from "../../base/memo.js";
import type { Results, Shelf, StoredFile, StoredScript } from "../../engine/results.js";
import type { SnapshotOptions } from "../../engine/snapshot.js";
import type { FileSystem } from "../../files/file-system.js";
import { deriveWith, type Derived } from "./derived.js";
import type { Store } from "./store.js";

/** The results of earlier runs. */
export class DiskResults implements Results {
  readonly files: DiskShelf<StoredFile>;
  readonly scripts: DiskShelf<StoredScript>;
  private readonly derived = new Map<string, DiskShelf<Derived>>();

  /** @param checks Those of the command line. Commands that differ in them share only what scripts have given. */
  constructor(
    private readonly store: Store,
    { withAdvice, detail, evaluation, packages }: SnapshotOptions,
    checks: readonly string[] = [],
  ) {
    // Node's options set the size of the heap, which can stop evaluation.
    const limits = [evaluation?.maxSteps, process.env.NODE_OPTIONS, process.execArgv];
    const key = [withAdvice, detail, limits, evaluation?.withUsage, packages];
    this.files = new DiskShelf(store, ["files", key, checks]);
    this.scripts = new DiskShelf(store, ["scripts", key]);
  }

  /** A run needs these for hundreds of files, so they too are stored by directory. */
  readonly derive = deriveWith((topic) => {
    const shelf = this.derived.get(topic) ?? new DiskShelf(this.store, ["derived", topic]);
    this.derived.set(topic, shelf);
    return shelf;
  });

  save(disk: FileSystem): void {
    for (const shelf of [this.files, this.scripts, ...this.derived.values()]) shelf.save(disk);
    this.store.trim();
  }
}

/** The items for the files of one directory are stored together. */
class DiskShelf<Item> implements Shelf<Item> {
  private readonly changed = new Set<string>();

  constructor(
    private readonly store: Store,
    private readonly key: readonly unknown[],
  ) {}

  get(file: string): Item | undefined {
    return this.itemsIn(path.dirname(file)).get(path.basename(file));
  }

  set(file: string, item: Item): void {
    this.changed.add(path.dirname(file));
    // A copy holds no slices of its file's text, which would keep all of that in memory.
    this.itemsIn(path.dirname(file)).set(path.basename(file), structuredClone(item));
  }

  /** Drops the items of files that are gone. */
  save(disk: FileSystem): void {
    for (const directory of this.changed) {
      const present = disk.list(directory);
      const items = [...this.itemsIn(directory)].filter(([name]) => present?.has(name));
      this.store.write([...this.key, directory], items);
    }
    this.changed.clear();
  }

  private readonly itemsIn = memoize(
    (directory: string) => new Map(this.store.read<[string, Item][]>([...this.key, directory])),
  );
}
