// Starts a bundle of dist/, from V8's code cache if the build has left one that is safe to use here.
import { createHash } from "node:crypto";
import fs from "node:fs";
import vm from "node:vm";
import { requireFromPackage, scriptOf } from "../base/shipped.js";

const SEAL_LENGTH = 32;

export function start(name: "cli" | "lsp"): { saveCodeCache: () => void } {
  const filename = scriptOf(name);
  const source = fs.readFileSync(filename);
  const cachedData = readCodeCache(`${filename}.cache`, source);
  const script = new vm.Script(source.toString(), { filename, cachedData });
  // eslint-disable-next-line @typescript-eslint/no-unsafe-call -- scripts/build.ts makes the script a function.
  script.runInThisContext()(requireFromPackage, filename);
  return {
    saveCodeCache() {
      const data = script.createCachedData();
      fs.writeFileSync(`${filename}.cache`, Buffer.concat([seal(source, data), data]));
    },
  };
}

function readCodeCache(file: string, source: Buffer): Buffer | undefined {
  try {
    const stored = fs.readFileSync(file);
    const data = stored.subarray(SEAL_LENGTH);
    return seal(source, data).equals(stored.subarray(0, SEAL_LENGTH)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/**
 * A digest of the cache, its source, and the Node that runs them. V8 checks too little of this itself: it accepts a
 * damaged cache, or one from another release of Node 20, and then crashes. Two builds of one release differ in size.
 */
function seal(source: Buffer, data: Buffer): Buffer {
  const { versions, platform, arch, execPath, execArgv, env } = process;
  const node = [versions, platform, arch, fs.statSync(execPath).size, execArgv, env.NODE_OPTIONS ?? ""];
  return createHash("sha256").update(JSON.stringify(node)).update(source).update(data).digest();
}
