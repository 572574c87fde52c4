import path from "node:path";
import { loadPackage } from "../base/packages.js";
import { absolutePath } from "./paths.js";

/** lucifmt's own. Undefined if the user has no cache directory. */
export function cacheDirectory(): string | undefined {
  const { LUCIFMT_CACHE_DIR } = process.env;
  if (LUCIFMT_CACHE_DIR) return absolutePath(".", LUCIFMT_CACHE_DIR);
  try {
    const { cache } = loadPackage("env-paths")("lucifmt", { suffix: "" });
    // A relative one would put the cache into the user's project.
    return path.isAbsolute(cache) ? cache : undefined;
  } catch {
    return undefined;
  }
}

/** Where `--fetch` keeps packages. It is laid out as lucicfg's cache is. */
export function fetchedDirectory(): string | undefined {
  const cache = cacheDirectory();
  return cache && absolutePath(cache, "packages");
}

/** As Go's `os.UserCacheDir` finds it. */
export function lucicfgCacheDirectory(): string | undefined {
  const { LUCICFG_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME, HOME } = process.env;
  if (LUCICFG_CACHE_DIR) return absolutePath(".", LUCICFG_CACHE_DIR);
  const usual =
    process.platform === "darwin" ? HOME && `${HOME}/Library/Caches` : XDG_CACHE_HOME || (HOME && `${HOME}/.cache`);
  const base = process.platform === "win32" ? LOCALAPPDATA : usual;
  return base && path.isAbsolute(base) ? absolutePath(base, "lucicfg") : undefined;
}
