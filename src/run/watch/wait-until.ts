import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { loadPackage } from "../../base/packages.js";

/** A save is often several events. chokidar drops those that follow within 50 ms, so the condition is tested again then. */
const SETTLE_MS = [15, 45];
/**
 * Events get lost on a network disk, or at the system's limit on watches. So the condition is tested now and then
 * anyway.
 */
const POLL_MS = 2000;
/** On a large tree that test is costly, so the pause is this many times as long as it took. */
const POLL_FACTOR = 50;

/**
 * Ends when a condition holds, which is tested whenever a relevant entry of one of the directories changes.
 * @param directories Real paths. What lies deeper in them is not watched.
 */
export async function waitUntil(
  condition: () => boolean,
  directories: ReadonlySet<string>,
  isRelevant: (entry: string) => boolean,
): Promise<void> {
  let wake = (): void => undefined;
  // chokidar stops watching everything if it is given the root of a volume.
  const watched = [...directories].filter((directory) => path.dirname(directory) !== directory);
  const watcher = loadPackage("chokidar")
    .watch(watched, {
      depth: 0,
      ignoreInitial: true,
      ignorePermissionErrors: true,
      followSymlinks: false,
      // chokidar spells paths with `/` on every system.
      ignored: (entry) => !directories.has(path.normalize(entry)) && !isRelevant(path.normalize(entry)),
    })
    // Something may have changed before the watching began.
    .on("ready", () => wake())
    .on("all", () => wake())
    .on("error", () => undefined);
  let [isMet, pause] = [false, POLL_MS];
  while (!isMet) {
    await new Promise<void>((resolve) => {
      const timer = setTimeout(resolve, pause);
      wake = () => resolve(clearTimeout(timer));
    });
    for (const delay of SETTLE_MS) {
      await sleep(delay);
      const start = Date.now();
      isMet = condition();
      pause = Math.max(POLL_MS, POLL_FACTOR * (Date.now() - start));
      if (isMet) break;
    }
  }
  await watcher.close();
}
