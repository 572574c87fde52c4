import { catching } from "../base/catching.js";
import type { FileSystem } from "../files/file-system.js";
import { Source } from "../syntax/text/source.js";

/** The first of some open files whose text is not the one on disk. */
export function firstUnsaved(texts: ReadonlyMap<string, string>, disk: FileSystem): string | undefined {
  const isSaved = (file: string, text: string): boolean =>
    catching(Error, () => Source.of(disk.read(file)).text === Source.of(text).text) === true;
  return [...texts].find(([file, text]) => !isSaved(file, text))?.[0];
}
