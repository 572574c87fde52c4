// The two versions of buildifier that are development dependencies. 6.0.0 behaves as lucicfg's library does.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const PROJECT = path.resolve(import.meta.dirname, "..");
export const LUCIFMT = path.join(PROJECT, "bin", "lucifmt.js");

/** For `node --import`: prints the peak memory, in kilobytes, at exit. */
export const PRINT_PEAK =
  "data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

export function buildifier(major: 6 | 8): string {
  const system = process.platform === "win32" ? "windows" : process.platform;
  const name = `buildifier-${system}_${process.arch === "x64" ? "amd64" : process.arch}${system === "windows" ? ".exe" : ""}`;
  return path.join(PROJECT, "node_modules", `buildifier-${major}`, name);
}

/** Returns the standard output, whatever the exit status. */
export function outputOf(program: string, args: readonly string[], cwd: string): string {
  const { stdout, error } = spawnSync(program, args, { cwd, encoding: "utf8", maxBuffer: Infinity });
  if (error) throw error;
  return stdout;
}

/** The paths of the `*.star` files under a directory, relative to it. */
export function starFilesIn(directory: string): string[] {
  const names = fs.readdirSync(directory, { recursive: true, encoding: "utf8" });
  return names.filter((name) => name.endsWith(".star") && fs.lstatSync(path.join(directory, name)).isFile()).sort();
}

export function writeFile(file: string, content: string | Uint8Array): void {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
}

/** Numbers from 0 up to `limit` that are the same for the same seed. */
export function randomSource(seed: number): (limit: number) => number {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}
