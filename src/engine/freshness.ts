import { catching } from "../base/catching.js";
import { digest, digestOfAll } from "../base/digest.js";
import { memoize, memoizeWeakly } from "../base/memo.js";
import { shortened } from "../base/wording.js";
import { changesIn, textChanges } from "../changes/compare.js";
import { describeChanges } from "../changes/describe.js";
import { branchOf, documentOf } from "../changes/document.js";
import type { Content, FileSystem } from "../files/file-system.js";
import { isWithin, relativePath } from "../files/paths.js";
import type { Freshness, StaleFile } from "../findings/outcome.js";
import type { OutputFile } from "../lucicfg/output/outputs.js";
import { meanTheSame } from "../proto/contents.js";
import type { Message } from "../proto/message.js";
import { readJsonFormat } from "../proto/read-json.js";
import { readTextFormat } from "../proto/read-text.js";
import { UNCOUNTED } from "../starlark/budget.js";
import { str } from "../starlark/values/make.js";
import { bufferOf, leftOverIn, type Destination } from "./destination.js";

// Compares the outputs of a run with the files on disk, as `lucicfg validate` does.

/** What is kept of a run's outputs. It is plain data. */
export interface KeptOutputs {
  /** Without the contents of the files. */
  readonly destination: Destination<null>;
  /** The digest of those contents. */
  readonly contents: string;
  /** The last comparison, and the state of the disk for which it holds. */
  readonly compared: { readonly disk: string; readonly freshness: Freshness };
}

const PREVIEW_LINES = 14;
/** The preview is made from no more files than this. */
const PREVIEW_FILES = 5;

/** The content of a generated file on disk, with one byte in each character. */
export function storedAt(file: string, disk: FileSystem): string | Error | undefined {
  if (disk.kind(file) === "missing") return undefined;
  const content = catching(Error, () => disk.read(file));
  return content instanceof Error ? content : Buffer.from(content).toString("latin1");
}

export function keptOutputsOf(destination: Destination, root: string, files: FileSystem): KeptOutputs {
  // The fingerprint and the comparison must be of the same contents, even if a file changes meanwhile.
  const disk = { ...files, read: memoize(files.read) };
  const kept = {
    destination: { ...destination, files: destination.files.map(([file]) => [file, null] as const) },
    contents: digestOfFiles(destination.files.map(([, each]) => bufferOf(each))),
  };
  const { fingerprint, isIdentical } = stateOf(kept, disk);
  const freshness = isIdentical ? allFresh(destination) : compare(destination, root, disk);
  return { ...kept, compared: { disk: fingerprint, freshness } };
}

/** Undefined if the outputs themselves are needed to tell. */
export function knownFreshness(kept: KeptOutputs, disk: FileSystem): Freshness | undefined {
  const { fingerprint, isIdentical } = stateOf(kept, disk);
  if (isIdentical) return allFresh(kept.destination);
  return fingerprint === kept.compared.disk ? kept.compared.freshness : undefined;
}

function allFresh({ whyUnknown, files }: Destination<unknown>): Freshness {
  return { stale: [], preview: [], whyUnknown, isUngenerated: files.length === 0 };
}

function stateOf(
  { destination, contents }: Omit<KeptOutputs, "compared">,
  disk: FileSystem,
): { fingerprint: string; isIdentical: boolean } {
  // This lists the directories, which spares the disk two questions about each file that is read.
  const leftOver = leftOverIn(destination, disk);
  const stored = digestOfFiles(destination.files.map(([file]) => catching(Error, () => disk.read(file))));
  return {
    fingerprint: digest(JSON.stringify([stored, leftOver])),
    isIdentical: leftOver.length === 0 && stored === contents,
  };
}

/** The sizes come first, so that text cannot move from one file to the next unnoticed. */
function digestOfFiles(files: readonly (Content | Error)[]): string {
  const sizes = files.map((each) => (each instanceof Error ? each.message : Buffer.byteLength(each)));
  return digestOfAll([JSON.stringify(sizes), ...files.flatMap((each) => (each instanceof Error ? [] : [each]))]);
}

export function compare(destination: Destination, root: string, disk: FileSystem): Freshness {
  const all = destination.files.map(([file, output]) => {
    const stored = storedAt(file, disk);
    return { file, output, stored, how: staleness(output, stored) };
  });
  const stale = all.flatMap((each) => (each.how ? [{ ...each, how: each.how }] : []));
  const changes = stale
    .filter(({ how }) => how === "differs")
    .slice(0, PREVIEW_FILES)
    .flatMap(({ file, output, stored }) => {
      const name = relativePath(isWithin(destination.directory, file) ? destination.directory : root, file);
      const text = typeof stored === "string" ? stored : "";
      const parsed = messageIn(output)(text);
      const found =
        output.message && !parsed ? [] : changesIn(name, parsed ? branchOf(parsed) : text, documentOf(output));
      return found.length > 0 ? found : textChanges(name, text, output.bytes);
    });
  const [unread] = all.flatMap(({ file, stored }) =>
    stored instanceof Error ? `${relativePath(root, file)}: ${stored.message}` : [],
  );
  const lines = describeChanges(changes)
    .flat()
    .map((line) => shortened(line, 300));
  return {
    stale: [
      ...stale.map(({ file, how }) => ({ file, how })),
      ...leftOverIn(destination, disk).map((file) => ({ file, how: "is no longer generated" as const })),
    ],
    preview: lines.length > PREVIEW_LINES ? [...lines.slice(0, PREVIEW_LINES - 1), "..."] : lines,
    whyUnknown: destination.whyUnknown ?? unread,
    isUngenerated: all.every(({ stored }) => stored === undefined),
  };
}

/**
 * What a file on disk holds, if its output is a message and it parses as one. Comparing, the preview and the plan for
 * writing all ask, so the answer is kept.
 */
const messageIn = memoizeWeakly(({ message, bytes }: OutputFile) =>
  memoize((stored: string): Message | undefined => {
    if (!message) return undefined;
    const read = bytes.startsWith("{") ? readJsonFormat : readTextFormat;
    const parsed = catching(Error, () => read(message.schema, str(stored), { dropsUnknown: false }, UNCOUNTED));
    return parsed instanceof Error ? undefined : parsed;
  }),
);

/** Undefined if the file is fresh, or cannot be read. */
export function staleness(output: OutputFile, stored: string | Error | undefined): StaleFile["how"] | undefined {
  if (stored === undefined) return "is missing";
  if (stored instanceof Error || stored === output.bytes) return undefined;
  const parsed = messageIn(output)(stored);
  if (parsed && output.message && meanTheSame(parsed, output.message, UNCOUNTED)) return undefined;
  const withLineFeeds = (text: string): string => text.replaceAll("\r\n", "\n");
  return withLineFeeds(stored) === withLineFeeds(output.bytes) ? "differs only in its line ends" : "differs";
}
