import fs from "node:fs";
import path from "node:path";
import { catching } from "../../base/catching.js";
import { bufferOf, leftOverIn, type Destination } from "../../engine/destination.js";
import { staleness, storedAt } from "../../engine/freshness.js";
import type { Ancestry } from "../../files/ancestry.js";
import { diskFiles, statsOf } from "../../files/disk.js";
import { type FileSystem } from "../../files/file-system.js";
import { inside, isWithin, relativePath } from "../../files/paths.js";
import { type EntryPoint } from "../../lucicfg/script.js";
import { LOCK_FILE } from "../../lucicfg/stamps.js";

// Decides what regenerating writes and deletes, and refuses what it must not touch. Nothing is written here.

export interface WritePlan {
  /** The output directory. */
  readonly directory: string;
  readonly writes: readonly { readonly file: string; readonly content: Buffer }[];
  readonly deletions: readonly string[];
  readonly unchanged: readonly string[];
}

/** Nothing may be written. The message is the cause, as sentences. */
export class WriteRefusal extends Error {}

export interface WriteBounds {
  readonly entry: EntryPoint;
  /** The files that the script has run or read. */
  readonly sources: readonly string[];
  /** What nothing may lead out of: the repository, or else the directory that the user has named. */
  readonly boundary: string;
  /** Whether files are compared by their bytes, and not by their meaning. */
  readonly force?: boolean | undefined;
}

/** The root of the repository. Outside one, the working directory if it holds the script, or else the script's root. */
export function boundaryOf({ root }: EntryPoint, ancestry: Ancestry, cwd: string): string {
  return ancestry.repositoryRoot(root) ?? (isWithin(cwd, root) ? cwd : root);
}

/** As in lucicfg, nothing is written unless some file differs in meaning, and then all that differ in bytes. @throws WriteRefusal */
export function planWrites(destination: Destination, disk: FileSystem, bounds: WriteBounds): WritePlan {
  const { directory, whyUnknown } = destination;
  const { entry, boundary, force } = bounds;
  if (whyUnknown !== undefined) throw new WriteRefusal(whyUnknown);
  if (!isWithin(boundary, directory))
    throw new WriteRefusal(
      `\`config_dir\` leads to ${directory}, outside ${boundary}. Only \`-config-dir\` may lead there.`,
    );
  const lock = inside(entry.root, LOCK_FILE);
  const states = destination.files.map(([file, output]) => {
    const stored = storedAt(file, disk);
    const differs = stored !== output.bytes;
    return {
      file,
      output,
      differs,
      isStale: differs && (force || stored instanceof Error || staleness(output, stored) !== undefined),
    };
  });
  const isAnyStale = states.some(({ file, isStale }) => isStale && file !== lock);
  const isWritten = ({ file, differs, isStale }: (typeof states)[number]): boolean =>
    file === lock ? isStale : differs && isAnyStale;
  const plan = {
    directory,
    writes: states.filter(isWritten).map(({ file, output }) => ({ file, content: bufferOf(output) })),
    deletions: leftOverIn(destination, disk),
    unchanged: states.filter((each) => !isWritten(each)).map(({ file }) => file),
  };
  refuseUnsafe(plan, disk, bounds);
  return plan;
}

function refuseUnsafe(
  { writes, deletions, unchanged }: WritePlan,
  disk: FileSystem,
  { entry, sources, boundary }: WriteBounds,
): void {
  const real = new Set(sources.map((file) => disk.realPath(file)));
  const gone = new Set(deletions);
  const outputs = new Set([...writes.map(({ file }) => file), ...unchanged]);
  const whyProtected = (file: string): string | undefined => {
    if (/(?:^|\/)\.git(?:\/|$)/i.test(relativePath(boundary, file))) return "it belongs to git";
    if (/\.star$/i.test(file) || real.has(disk.realPath(file))) return "it is a source";
    const link = stepsTo(file, entry, boundary).find((each) => statsOf(each)?.isSymbolicLink());
    return link && `${relativePath(entry.root, link)} is a link`;
  };
  for (const file of deletions) {
    const cause = whyProtected(file) ?? whyReadOnly(path.dirname(file));
    if (cause)
      throw new WriteRefusal(
        `It would delete ${relativePath(entry.root, file)}, but ${cause}. Narrow \`tracked_files\`, or choose another \`config_dir\`.`,
      );
  }
  for (const { file } of writes) {
    const steps = stepsTo(file, entry, boundary);
    const blocker = steps
      .slice(0, -1)
      .find((each) => outputs.has(each) || (!gone.has(each) && statsOf(each)?.isDirectory() === false));
    const cause =
      whyProtected(file) ?? (blocker && `${relativePath(entry.root, blocker)} is a file`) ?? whyUnwritable(file);
    if (cause) throw new WriteRefusal(`It would write ${relativePath(entry.root, file) || "."}, but ${cause}.`);
  }
}

/** The file and the directories above it, as far as the user has not named them by naming the script or `-config-dir`. */
function stepsTo(file: string, entry: EntryPoint, boundary: string): string[] {
  const isNamed = file === boundary || isWithin(file, entry.root) || file === path.dirname(file);
  return isNamed ? [] : [...stepsTo(path.dirname(file), entry, boundary), file];
}

function whyUnwritable(file: string): string | undefined {
  if (file.includes("\0") || file.split(path.sep).some((name) => Buffer.byteLength(name) > 255))
    return "no file can have that name";
  const stats = statsOf(file);
  if (stats && !stats.isFile()) return "it is not a regular file";
  let directory = path.dirname(file);
  while (diskFiles().kind(directory) !== "directory" && directory !== path.dirname(directory))
    directory = path.dirname(directory);
  return (stats && whyReadOnly(file)) ?? whyReadOnly(directory);
}

/** The superuser is never refused, so the mode counts too. */
function whyReadOnly(file: string): string | undefined {
  const isRefused = catching(Error, () => fs.accessSync(file, fs.constants.W_OK)) instanceof Error;
  return isRefused || (fs.statSync(file).mode & 0o222) === 0 ? `${path.basename(file)} is read-only` : undefined;
}
