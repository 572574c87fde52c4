import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { cacheDirectory, fetchedDirectory, lucicfgCacheDirectory } from "../files/cache-directories.js";
import { isWithin, relativePath } from "../files/paths.js";
import { Source } from "../syntax/text/source.js";

// An editor cannot open a file inside a zip or a commit, so it is given a read-only copy in lucifmt's cache.

/** Each cache of packages, with the directory of its copies. */
function caches(): { cache: string; copies: string }[] {
  const own = cacheDirectory();
  return Object.entries({ lucicfg: lucicfgCacheDirectory(), fetched: fetchedDirectory() }).flatMap(([name, cache]) =>
    own === undefined || cache === undefined ? [] : [{ cache, copies: path.join(own, "copies", name) }],
  );
}

/** The path under which an editor can open a file. */
export function openablePathOf(file: string, source: () => Source | undefined): string {
  const home = caches().find(({ cache }) => isWithin(cache, file));
  if (!home) return file;
  const copy = path.join(home.copies, relativePath(home.cache, file));
  // If it cannot be written, the editor says that it cannot be opened.
  catching(Error, () => {
    fs.mkdirSync(path.dirname(copy), { recursive: true, mode: 0o700 });
    const content = fs.existsSync(copy) ? undefined : source()?.stored;
    if (content !== undefined) fs.writeFileSync(copy, content, { mode: 0o444, flag: "wx" });
  });
  return copy;
}

/** The file in a cache of which this is a copy, if it is one. */
export function originalOf(copy: string): string | undefined {
  const home = caches().find(({ copies }) => isWithin(copies, copy));
  return home && path.join(home.cache, relativePath(home.copies, copy));
}
