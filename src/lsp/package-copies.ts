// An editor cannot open a file inside a zip or a commit, so it is given a read-only copy in lucifmt's cache.

import fs from "node:fs";
import path from "node:path";
import { catching } from "../base/catching.js";
import { lucicfgCacheDirectory } from "../files/package-cache.js";
import { isWithin, relativePath } from "../files/paths.js";
import { cacheDirectory } from "../run/cache/store.js";
import type { Source } from "../syntax/text/source.js";

function copiesDirectory(): string | undefined {
  const own = cacheDirectory();
  return own && path.join(own, "packages");
}

/** The path under which an editor can open a file. */
export function openablePathOf(file: string, source: () => Source | undefined): string {
  const cache = lucicfgCacheDirectory();
  const copies = copiesDirectory();
  if (cache === undefined || copies === undefined || !isWithin(cache, file)) return file;
  const copy = path.join(copies, relativePath(cache, file));
  // If it cannot be written, the editor says that it cannot be opened.
  catching(Error, () => {
    fs.mkdirSync(path.dirname(copy), { recursive: true, mode: 0o700 });
    const content = fs.existsSync(copy) ? undefined : source()?.stored;
    if (content !== undefined) fs.writeFileSync(copy, content, { mode: 0o444, flag: "wx" });
  });
  return copy;
}

/** The file in lucicfg's cache of which this is a copy, if it is one. */
export function originalOf(copy: string): string | undefined {
  const cache = lucicfgCacheDirectory();
  const copies = copiesDirectory();
  return cache !== undefined && copies !== undefined && isWithin(copies, copy)
    ? path.join(cache, relativePath(copies, copy))
    : undefined;
}
