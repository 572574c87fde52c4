import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { digest } from "../base/digest.js";
import { diskFiles } from "../files/disk.js";
import type { FileSystem } from "../files/file-system.js";

/** A save is often several events. */
const SETTLE_MS = 60;
/** For a directory that cannot be watched, or whose events get lost, as on a network disk. */
const POLL_MS = 2000;

/** The disk as one run has seen it: all that it read, listed, or found missing. */
export class WatchedFiles implements FileSystem {
  private readonly disk = diskFiles();
  readonly realPath = this.disk.realPath;
  private readonly seen = {
    kind: new Map<string, string>(),
    list: new Map<string, string>(),
    read: new Map<string, string>(),
  };

  readonly kind: FileSystem["kind"] = (file) => this.noted("kind", file).kind(file);
  readonly list: FileSystem["list"] = (directory) => this.noted("list", directory).list(directory);
  readonly read: FileSystem["read"] = (file) => this.noted("read", file).read(file);

  /** A text that the run has written itself is no reason for another run. */
  expect(file: string, text: string): void {
    for (const each of this.seen.read.keys())
      if (this.realPath(each) === this.realPath(file)) this.seen.read.set(each, digest(text));
  }

  /** Ends when any of it is no longer as it was. */
  async changed(): Promise<void> {
    const { kind, list, read } = this.seen;
    const directories = new Set([
      ...list.keys(),
      ...[...kind.keys(), ...read.keys()].map((file) => path.dirname(this.realPath(file))),
    ]);
    let wake = (): void => undefined;
    const watchers = [...directories].map((each) =>
      catching(Error, () => fs.watch(each, () => wake()).on("error", () => wake())),
    );
    while (this.isCurrent()) {
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, POLL_MS);
      });
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    }
    for (const watcher of watchers) if (!(watcher instanceof Error)) watcher.close();
  }

  private isCurrent(): boolean {
    const now = diskFiles();
    return (["kind", "list", "read"] as const).every((how) =>
      [...this.seen[how]].every(([file, state]) => stateOf(now, how, file) === state),
    );
  }

  private noted(how: Question, file: string): FileSystem {
    if (!this.seen[how].has(file)) this.seen[how].set(file, stateOf(this.disk, how, file));
    return this.disk;
  }
}

type Question = "kind" | "list" | "read";

/** The temporary files of editors and of lucifmt come and go. */
const TEMPORARY = /(?:\.sw\w|\.tmp|~)$|^\.#/;

function stateOf(files: FileSystem, how: Question, file: string): string {
  if (how === "kind") return files.kind(file);
  if (how === "list") return [...(files.list(file) ?? [])].filter(([name]) => !TEMPORARY.test(name)).join("\0");
  const content = catching(Error, () => files.read(file));
  return content instanceof Error ? "unreadable" : digest(content);
}
