import path from "node:path";
import type { KeptFiles } from "../../analysis/modules/source-file.js";
import { catching } from "../../base/catching.js";
import { digest } from "../../base/digest.js";
import { diskFiles } from "../../files/disk.js";
import type { Content, FileSystem } from "../../files/file-system.js";
import { inside } from "../../files/paths.js";
import type { Workbench } from "../workbench.js";
import { waitUntil } from "./wait-until.js";

/** The disk as one run has seen it: all that it read, listed, or found missing. */
export class WatchedFiles implements FileSystem, Workbench {
  private now = diskFiles();
  readonly realPath = (file: string): string => this.now.realPath(file);
  private readonly seen = {
    kind: new Map<string, string>(),
    list: new Map<string, string>(),
    read: new Map<string, string>(),
  };

  /** The directories in which the run has made or deleted something. */
  private readonly restocked = new Set<string>();
  private readonly followed = new Map<() => string, string>();

  readonly kind: FileSystem["kind"] = (file) => this.noted("kind", file).kind(file);
  readonly list: FileSystem["list"] = (directory) => this.noted("list", directory).list(directory);
  readonly read: FileSystem["read"] = (file) => {
    const content = catching(Error, () => this.now.read(file));
    if (!this.seen.read.has(file)) this.seen.read.set(file, stateOfContent(content));
    if (content instanceof Error) throw content;
    return content;
  };

  /** @param kept The parsed files that all runs share. */
  constructor(readonly kept: KeptFiles) {}

  disk(): FileSystem {
    this.now = diskFiles();
    for (const directory of this.restocked) this.seen.list.set(directory, stateOf(this.now, "list", directory));
    this.restocked.clear();
    return this;
  }

  /** What the run has written or deleted itself is no reason for another run. */
  onWritten(file: string, content: Content | undefined): void {
    const { kind, list, read } = this.seen;
    const state = content === undefined ? UNREADABLE : digest(content);
    // A source may have been read through a link. A generated file is never written through one.
    const isNewOrGone = content === undefined || read.get(file) === UNREADABLE;
    const paths =
      typeof content === "string"
        ? [...read.keys()].filter((each) => this.realPath(each) === this.realPath(file))
        : [file];
    for (const each of paths) read.set(each, state);
    if (!isNewOrGone) return;
    kind.set(file, content === undefined ? "missing" : "file");
    for (let each = path.dirname(file); ; each = path.dirname(each)) {
      if (list.has(each)) this.restocked.add(each);
      if (kind.has(each)) kind.set(each, "directory");
      if (each === path.dirname(each)) break;
    }
  }

  /** Watches something that is no file, too. It is polled, so a change is seen within seconds. */
  follow(stateNow: () => string): void {
    this.followed.set(stateNow, stateNow());
  }

  /** Ends when any of it is no longer as it was. */
  changed(): Promise<void> {
    const { now: disk, realPath, seen } = this;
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
    // An edit is the likeliest change. A listing then answers most questions about the kind of its entries.
    return (["read", "list", "kind"] as const).every((how) =>
      [...this.seen[how]].every(([file, state]) => stateOf(now, how, file) === state),
    );
  }

  private noted(how: Access, file: string): FileSystem {
    if (!this.seen[how].has(file)) this.seen[how].set(file, stateOf(this.now, how, file));
    return this.now;
  }
}

const UNREADABLE = "unreadable";

type Access = "kind" | "list" | "read";

/** The temporary files of editors and of lucifmt come and go. */
const TEMPORARY = /(?:\.sw\w|\.tmp|~)$|^\.#/;

function stateOf(files: FileSystem, how: Access, file: string): string {
  if (how === "kind") return files.kind(file);
  if (how === "list") return [...(files.list(file) ?? [])].filter(([name]) => !TEMPORARY.test(name)).join("\0");
  return stateOfContent(catching(Error, () => files.read(file)));
}

function stateOfContent(content: Content | Error): string {
  return content instanceof Error ? UNREADABLE : digest(content);
}
