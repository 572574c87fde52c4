import path from "node:path";
import { catching } from "../../base/catching.js";
import { digest } from "../../base/digest.js";
import { diskFiles } from "../../files/disk.js";
import type { FileSystem } from "../../files/file-system.js";
import { inside } from "../../files/paths.js";
import { waitUntil } from "./wait-until.js";

/** The disk as one run has seen it: all that it read, listed, or found missing. */
export class WatchedFiles implements FileSystem {
  private readonly disk = diskFiles();
  readonly realPath = this.disk.realPath;
  private readonly seen = {
    kind: new Map<string, string>(),
    list: new Map<string, string>(),
    read: new Map<string, string>(),
  };

  private readonly followed = new Map<() => string, string>();

  readonly kind: FileSystem["kind"] = (file) => this.noted("kind", file).kind(file);
  readonly list: FileSystem["list"] = (directory) => this.noted("list", directory).list(directory);
  readonly read: FileSystem["read"] = (file) => this.noted("read", file).read(file);

  /** A text that the run has written itself is no reason for another run. */
  expect(file: string, text: string): void {
    for (const each of this.seen.read.keys())
      if (this.realPath(each) === this.realPath(file)) this.seen.read.set(each, digest(text));
  }

  /** Watches something that is no file, too. It is polled, so a change is seen within seconds. */
  follow(stateNow: () => string): void {
    this.followed.set(stateNow, stateNow());
  }

  /** Ends when any of it is no longer as it was. */
  changed(): Promise<void> {
    const { disk, realPath, seen } = this;
    // A link can change in itself, or in what it points to.
    const entries = new Set(
      [...seen.kind.keys(), ...seen.read.keys()].flatMap((file) => [
        inside(realPath(path.dirname(file)), path.basename(file)),
        realPath(file),
      ]),
    );
    const listings = new Map([...seen.list.keys()].map((directory) => [realPath(directory), disk.list(directory)]));
    const directories = [...listings.keys(), ...[...entries].map((entry) => path.dirname(entry))];
    return waitUntil(
      () => !this.isCurrent(),
      new Set(directories.filter((each) => disk.kind(each) === "directory")),
      (entry) => entries.has(entry) || listings.get(path.dirname(entry))?.has(path.basename(entry)) === false,
    );
  }

  private isCurrent(): boolean {
    if ([...this.followed].some(([stateNow, state]) => stateNow() !== state)) return false;
    const now = diskFiles();
    return (["kind", "list", "read"] as const).every((how) =>
      [...this.seen[how]].every(([file, state]) => stateOf(now, how, file) === state),
    );
  }

  private noted(how: Access, file: string): FileSystem {
    if (!this.seen[how].has(file)) this.seen[how].set(file, stateOf(this.disk, how, file));
    return this.disk;
  }
}

type Access = "kind" | "list" | "read";

/** The temporary files of editors and of lucifmt come and go. */
const TEMPORARY = /(?:\.sw\w|\.tmp|~)$|^\.#/;

function stateOf(files: FileSystem, how: Access, file: string): string {
  if (how === "kind") return files.kind(file);
  if (how === "list") return [...(files.list(file) ?? [])].filter(([name]) => !TEMPORARY.test(name)).join("\0");
  const content = catching(Error, () => files.read(file));
  return content instanceof Error ? "unreadable" : digest(content);
}
