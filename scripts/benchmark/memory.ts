import fs from "node:fs";

/** Linux only. */
export function residentMegabytes(pid: number | undefined): number {
  if (process.platform !== "linux") return NaN;
  return Number(/VmRSS:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024;
}
