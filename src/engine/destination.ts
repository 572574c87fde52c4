import path from "node:path";
import { compareBytewise } from "../base/order.js";
import { type FileSystem } from "../files/file-system.js";
import { absolutePath, inside, relativePath } from "../files/paths.js";
import { coversFile } from "../lucicfg/file-patterns.js";
import { isTracked, type OutputFile, type Outputs } from "../lucicfg/output/outputs.js";
import { type EntryPoint } from "../lucicfg/script.js";
import { LOCK_FILE } from "../lucicfg/stamps.js";
import { Doubt } from "../starlark/errors.js";

// Where the outputs of an entry script go on disk.

/** The flags of `generate` that take the place of `lucicfg.config`. */
export interface Redirection {
  /** Absolute. */
  readonly directory?: string | undefined;
  readonly tracked?: readonly string[] | undefined;
}

/** The files that lucicfg would look after. Those outside `tracked_files` are not among them. */
export interface Destination<File = OutputFile> {
  /** Absolute. */
  readonly directory: string;
  readonly tracked: readonly string[];
  /** By absolute path, with the lock last. */
  readonly files: readonly (readonly [file: string, content: File])[];
  /** The lock, and the files that are not known. They are never left over. */
  readonly spared: readonly string[];
  /** Why some are not known, as sentences. */
  readonly whyUnknown: string | undefined;
}

export function destinationOf({ root }: EntryPoint, outputs: Outputs, redirection: Redirection = {}): Destination {
  const { directory = absolutePath(root, `./${outputs.configDir}`), tracked = outputs.tracked } = redirection;
  const lock = inside(root, LOCK_FILE);
  const all = [...outputs.files]
    .filter(([name]) => isTracked(tracked, name))
    .map(([name, each]) => [path.join(directory, name), each] as const);
  if (outputs.lock) all.push([lock, outputs.lock]);
  const unknown = all.flatMap(([file, each]) => (each instanceof Doubt ? [{ file, doubt: each }] : []));
  const [first] = unknown;
  return {
    directory,
    tracked,
    files: all.flatMap(([file, each]) => (each instanceof Doubt ? [] : [[file, each] as const])),
    spared: [lock, ...unknown.map(({ file }) => file)],
    whyUnknown:
      first && `${relativePath(root, first.file)} is not known. ${first.doubt.message} ${first.doubt.remedy}`.trim(),
  };
}

/** The regular files that `tracked_files` covers, and that nothing generates. No link is followed. */
export function leftOverIn({ directory, tracked, files, spared }: Destination<unknown>, disk: FileSystem): string[] {
  const generated = new Set([...files.map(([file]) => file), ...spared]);
  const isDeep = tracked.some((each) => /^\*\*\/|\[/.test(each)) || tracked.every((each) => each.startsWith("!"));
  const depth = isDeep ? Infinity : Math.max(...tracked.map((each) => each.split("/").length));
  const below = (parent: string, levels: number): string[] =>
    [...(disk.list(parent) ?? [])].flatMap(([name, kind]) => {
      const file = inside(parent, name);
      if (kind === "directory") return levels > 1 ? below(file, levels - 1) : [];
      return kind === "file" && !generated.has(file) && coversFile(tracked, relativePath(directory, file))
        ? [file]
        : [];
    });
  return tracked.length === 0 ? [] : below(directory, depth).sort(compareBytewise);
}

export function bufferOf({ bytes }: OutputFile): Buffer {
  return Buffer.from(bytes, "latin1");
}
